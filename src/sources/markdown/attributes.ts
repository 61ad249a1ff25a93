import type { Token } from "markdown-it";
import { decodeAttribute } from "../../page/text.js";

export type MarkdownAttributes = [name: string, value: string][];

const NAME = String.raw`[^\s{}"'=<>#]+`;
const WORD = String.raw`([#.])(${NAME})|([A-Za-z_][\w:.-]*)=(?:"([^"]*)"|'([^']*)'|([^\s{}"']+))`;
const GROUP = new RegExp(String.raw`\{\s*(?:(?:${WORD})(?:\s+|(?=\})))+\}`, "y");
const LONGEST_GROUP = 2000;

/** As in Pandoc, any other key gets `data-` in front. */
const HTML_KEYS =
  /^(?:id|class|lang|dir|title|style|role|hidden|translate|width|height|target|rel|loading|(?:data|aria)-.+)$/i;

/**
 * Reads `{#id .class key=value}` at `start`. Braces with any other word in them are a marker, or text.
 * https://pandoc.org/MANUAL.html#heading-identifiers
 */
export function parseAttributes(
  text: string,
  start: number,
): { attributes: MarkdownAttributes; end: number } | undefined {
  if (text[start] !== "{") return undefined;
  GROUP.lastIndex = 0;
  const group = GROUP.exec(text.slice(start, start + LONGEST_GROUP))?.[0];
  if (group === undefined) return undefined;
  const attributes = Array.from(
    group.matchAll(new RegExp(WORD, "g")),
    ([, sign, name = "", key = "", ...values]): [string, string] =>
      sign
        ? [sign === "#" ? "id" : "class", name]
        : [HTML_KEYS.test(key) ? key : `data-${key}`, decodeAttribute(values.join(""))],
  );
  return { attributes, end: start + group.length };
}

/** A browser would read the attribute `width="3in"` as 3 pixels. */
function isSize(name: string, value: string): boolean {
  return (name === "width" || name === "height") && /^[\d.]+(?:in|cm|mm|pt|r?em)$/.test(value);
}

export function giveAttributes(token: Token, attributes: MarkdownAttributes): void {
  const sizes: string[] = [];
  for (const [name, value] of attributes) {
    if (name === "class") token.attrJoin(name, value);
    else if (isSize(name, value)) sizes.push(`${name}: ${value}`);
    else token.attrSet(name, value);
  }
  if (sizes.length > 0) token.attrSet("style", [...sizes, token.attrGet("style") ?? []].flat().join("; "));
}
