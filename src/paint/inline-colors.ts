import { parseCssColor } from "../color/css-color.js";
import { hexOf } from "../color/rgba.js";
import { quoteString } from "../sheets/escape.js";
import { postcssList, valueParser } from "../sheets/libraries.js";
import { type Declaration, isPaint, selector, type StyleRule } from "../sheets/rule.js";
import type { PrintedRule } from "./print.js";

/** The distinct values of the attributes with which a page colours itself. */
export type InlineColors = Record<"style" | "color" | "bgcolor", string[]>;

/** A longer attribute or value, such as an embedded image, is not copied whole into the CSS. */
const MAX_COPIED = 2000;
const NO_COLOR = /^(?:inherit|initial|unset|revert|none|transparent|currentcolor|auto)$/i;

/**
 * Rules that select the page's inline colours by their attributes, so that no element has to change.
 *
 *     [style="color: red"] { color: red }
 */
export function inlineRules({ style, color, bgcolor }: InlineColors): PrintedRule[] {
  const fromAttributes = [
    ...color.flatMap((value) => legacyRule("font[color", "color", value)),
    ...bgcolor.flatMap((value) => legacyRule("[bgcolor", "background-color", value)),
  ];
  return [
    ...style.flatMap(styleRule).map((rule): PrintedRule => ({ rule, layer: "hh-inline" })),
    ...fromAttributes.map((rule): PrintedRule => ({ rule, layer: "hh-attributes" })),
  ];
}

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
    .flatMap((written) => {
      if (written.length > MAX_COPIED) return [];
      const [, property, value] = /^([\w-]+)\s*:(.*)$/s.exec(written) ?? [];
      if (property === undefined || value === undefined) return [];
      const plain = value.replace(/!\s*important\s*$/i, "");
      const declaration = {
        property: property.toLowerCase(),
        value: plain.trim(),
        important: plain !== value,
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

function styleRule(style: string): StyleRule[] {
  const declarations = parseInlineStyle(style);
  const colors = declarations.filter(
    ({ property, value }) =>
      /^(?:color|background(?:-color|-image)?)$/.test(property) && !NO_COLOR.test(value),
  );
  if (colors.length === 0) return [];
  const element =
    style.length <= MAX_COPIED
      ? `[style=${quoteString(style)}]`
      : `[style^=${quoteString(style.slice(0, 200))}]${colors.map(({ value }) => `[style*=${quoteString(value)}]`).join("")}`;
  return [{ selectors: [selector(element)], conditions: [], declarations }];
}

function legacyRule(opening: string, property: string, value: string): StyleRule[] {
  const written = value.trim().replace(/^[\da-f]{6}$/i, "#$&");
  // HTML reads any other text as some colour too, but never as the one its author meant.
  const color = /^(?:#[\da-f]{3}|#[\da-f]{6}|[a-z]+)$/i.test(written) ? parseCssColor(written) : undefined;
  if (!color?.a) return [];
  const element = `${opening}=${quoteString(value)}]`;
  return [
    { selectors: [selector(element)], conditions: [], declarations: [{ property, value: hexOf(color) }] },
  ];
}
