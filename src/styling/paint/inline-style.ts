import { postcssList, valueParser } from "../sheets/css-libraries.js";
import { type Declaration, isPaint } from "../sheets/style-rule.js";

/** A longer attribute or value, such as an embedded image, is not copied whole into the CSS. */
export const MAX_COPIED = 2000;

/** The colour declarations of a `style` attribute. Like a browser, this skips what it cannot read. */
export function parseInlineStyle(style: string): Declaration[] {
  // An embedded image is cut short first: it is too long to copy anyway, and splitting it is slow.
  const short =
    style.length > MAX_COPIED
      ? style.replace(/[^\s;"'()]+/g, (word) => word.slice(0, MAX_COPIED + 1))
      : style;
  const uncommented = short.replace(/\/\*.*?(?:\*\/|$)/gs, " ");
  return postcssList()
    .split(uncommented, [";"], true)
    .flatMap((text) => {
      if (text.length > MAX_COPIED) return [];
      const [, property, value] = /^([\w-]+)\s*:(.*)$/s.exec(text) ?? [];
      if (property === undefined || value === undefined) return [];
      const bareValue = value.replace(/!\s*important\s*$/i, "");
      const declaration = {
        property: property.toLowerCase(),
        value: bareValue.trim(),
        important: bareValue !== value,
      };
      return isPaint(declaration) && isSelfContained(declaration.value) ? declaration : [];
    });
}

/** True if the value, copied into a rule, cannot end that rule or swallow the next. */
function isSelfContained(value: string): boolean {
  if (value === "" || /[{}[\]<>\\!]/.test(value)) return false;
  let isClosed = true;
  valueParser()(value).walk((node) => {
    const isBroken =
      node.type === "string"
        ? /[\n\r\f]/.test(node.value)
        : node.type === "word" && /[;()"']/.test(node.value);
    if (isBroken || ("unclosed" in node && node.unclosed)) isClosed = false;
  });
  return isClosed;
}
