import { rangeOfSlides, SLIDES_END, SLIDES_START } from "../../highlights/prose/markdown-signs.js";
import type { Draft } from "../../page/draft.js";
import { replacement } from "../../page/edits.js";
import { attributeOf, type PageElement } from "../../page/element.js";
import { findElement } from "../../page/scan.js";
import { decodeText, escapeHtmlText } from "../../page/text.js";
import { Scaffold } from "./scaffold.js";

/** remark, and so xaringan, keeps its slides as Markdown in `<textarea id="source">`. */
export function mayHoldSlides(text: string): boolean {
  // A search is quickest when its first letter is rare. Our own block names the element too, in a selector.
  let at = text.indexOf("xtarea");
  while (at >= 0 && text[at - "<te".length] !== "<") at = text.indexOf("xtarea", at + 1);
  return at >= 0 && /\bremark\b/.test(text);
}

/**
 * Shows the Markdown of remark's slides to the stages as markup, and returns the step that turns it back.
 * remark passes spans and tables through, so the stages' results work there as they are.
 */
export function unfoldSlides(draft: Draft): (() => void) | undefined {
  const holder = findElement(draft, holdsSlides);
  if (!holder?.hasEndTag || holder.isSkipped || holder.parent?.isProtected) return undefined;
  const { start, contentStart, contentEnd, end } = holder;
  const [startTag, endTag] = [draft.text.slice(start, contentStart), draft.text.slice(contentEnd, end)];
  const content = draft.text.slice(contentStart, contentEnd);
  // xaringan escapes the whole source. In slides that are written by hand, nothing is escaped.
  const isEscaped = /&(?:lt|gt|amp);/.test(content) && !/[<>]|&(?!(?:lt|gt|amp);)/.test(content);
  const unescapes = [...(isEscaped ? content.matchAll(/&\w+;/g) : [])].map(({ 0: entity, index }) =>
    replacement(
      { start: contentStart + index, end: contentStart + index + entity.length },
      decodeText(entity),
    ),
  );
  draft.apply([
    replacement(holder.startTag, SLIDES_START),
    ...unescapes,
    replacement(holder.endTag, SLIDES_END),
  ]);

  const scaffold = new Scaffold();
  draft.apply(scaffold.putUp(draft.text, rangeOfSlides(draft.text)));
  return () => {
    const range = rangeOfSlides(draft.text);
    // An edition may have removed the slides.
    if (range.end < 0) return;
    const markdown = scaffold.takeDown(draft.text.slice(range.start, range.end));
    const shell = { start: range.start - SLIDES_START.length, end: range.end + SLIDES_END.length };
    draft.apply([replacement(shell, startTag + (isEscaped ? escapeHtmlText(markdown) : markdown) + endTag)]);
  };
}

function holdsSlides(element: PageElement): boolean {
  return element.kind.name === "textarea" && attributeOf(element, "id") === "source";
}
