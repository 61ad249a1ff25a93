/*
 * `{{< meta key >}}` as it is typed, and as a renderer writes it into text or into an address.
 * The syntax is Quarto's: https://quarto.org/docs/authoring/variables.html#meta
 */

const [LEFT, RIGHT] = [String.raw`(?:\{|%7B)`, String.raw`(?:\}|%7D)`];
const SPACE = String.raw`(?:\s|%20)`;
const QUOTE = String.raw`(?:["'“”‘’]|&quot;|&#39;|%22)`;
const KEY = String.raw`${QUOTE}([^{}<>\n]{1,200}?)${QUOTE}|([^\s{}<>]{1,200}?)`;
const PLACEHOLDER = new RegExp(
  `(${LEFT})?${LEFT}{2}(?:<|&lt;|%3C)${SPACE}*meta${SPACE}+(?:${KEY})${SPACE}*(?:>|&gt;|%3E)${RIGHT}{2}(${RIGHT})?`,
  "g",
);

export interface Placeholder {
  start: number;
  end: number;
  key: string;
  /** Written with three braces, which show the placeholder itself. */
  isEscaped: boolean;
}

export function findPlaceholders(text: string): Placeholder[] {
  return Array.from(text.matchAll(PLACEHOLDER), (match) => {
    const { 0: whole, 1: left, 2: quoted, 3: bare, 4: right, index } = match;
    const isEscaped = left !== undefined && right !== undefined;
    // A third brace on one side only belongs to a marker.
    const [before, after] = isEscaped ? [0, 0] : [left?.length ?? 0, right?.length ?? 0];
    return { start: index + before, end: index + whole.length - after, key: quoted ?? bare ?? "", isEscaped };
  });
}

export function spell(key: string): string {
  return `{{< meta ${key} >}}`;
}
