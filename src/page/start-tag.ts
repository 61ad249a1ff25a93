import { type Edit, insertion, removal, replacement } from "./edits.js";
import { attributeOf, findAttribute, type PageElement } from "./element.js";
import { escapeHtml, isHtmlSpace } from "./text.js";

/**
 * Edits that give a start tag these attribute values; `undefined` removes one. An attribute that
 * already has its value is not touched, and a changed one keeps its place, name and quotes.
 */
export function setAttributes(
  source: string,
  element: PageElement,
  values: Record<string, string | undefined>,
): Edit[] {
  const edits: Edit[] = [];
  let added = "";
  for (const name in values) {
    const value = values[name];
    const attribute = findAttribute(element, name);
    if (!attribute) {
      if (value !== undefined) added += ` ${name}="${escapeHtml(value)}"`;
      continue;
    }
    const { start, end, raw } = attribute;
    const present = attributeOf(element, name) ?? "";
    if (value === undefined) {
      const hasOwnSpace = isHtmlSpace(source.charCodeAt(start - 1)) && /[\s/>]/.test(source.charAt(end));
      edits.push(removal({ start: hasOwnSpace ? start - 1 : start, end }));
    } else if (value !== present) {
      const quote = attribute.quote || '"';
      const canExtend = value.startsWith(present) && !raw.includes(quote);
      const escaped = canExtend ? raw + escapeHtml(value.slice(present.length)) : escapeHtml(value);
      edits.push(replacement({ start: start + name.length, end }, `=${quote}${escaped}${quote}`));
    }
  }
  if (added) edits.push(addAttributes(source, element, added));
  return edits;
}

/** `markup` is whole attributes that the element lacks, each after a space. */
export function addAttributes(source: string, element: PageElement, markup: string): Edit {
  return insertion(endOfAttributes(source, element), markup, 1);
}

function endOfAttributes(source: string, element: PageElement): number {
  const afterName = element.start + 1 + element.kind.name.length;
  const last = element.attributes.at(-1);
  // Behind a dangling `title=`, new text would become that attribute's value.
  const dangles = last && !last.quote && !last.raw && source.slice(last.start, last.end).includes("=");
  return last && !dangles ? last.end : afterName;
}
