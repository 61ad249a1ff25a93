// Guesses whether the user's own TeX still works inside a box. TeX that may not is left without a fill.

import type { Node } from "../../bridge/pandoc-tree/pandoc-nodes.js";

/** Commands that act on the text after them, on the line or on the page. */
const REACHES_OUT = new RegExp(
  String.raw`\\(?:\\|(?:begin|end|par|item|newline|linebreak|(?:no)?break|(?:new|clear)page|pagebreak|noindent|centering` +
    String.raw`|ragged(?:left|right)|[hv]fill?|dotfill|hrulefill|vspace|(?:small|med|big)skip|marginpar|todo|and|pause` +
    String.raw`|(?:re)?newcommand|def|let|setlength|selectlanguage|[be]group|(?:begin|end)group)(?![a-z]))`,
  "i",
);
const DECLARATION = new RegExp(
  String.raw`^\\(?:tiny|(?:script|footnote|normal)size|small|large|huge|\w\w(?:series|shape|family)` +
    String.raw`|bf|it|em|sc|tt|sf|rm|normalfont|fontsize|selectfont|color)(?![a-z])`,
  "i",
);
const NOTE = /^\\(?:footnote(?:mark)?|sidenote|endnote|thanks)(?![a-z])/i;
const DISPLAY_ONLY =
  /\\begin\s*\{(?:equation|(?:fl|x+)?align(?:at)?|gather|multline|eqnarray|split|dmath)\*?\}|\\(?:l?eqno|tag)(?![a-z])/;

function isBalanced(tex: string): boolean {
  let depth = 0;
  for (const [token] of tex.matchAll(/\\.|[{}%&]/gs)) {
    if (token === "{") depth++;
    if (token === "}") depth--;
    if (depth < 0 || token === "%" || token === "&") return false;
  }
  return depth === 0;
}

export function texOf(node: Node | undefined): string | undefined {
  return node?.t === "RawInline" && /^(?:la)?tex$/i.test(node.c[0]) ? node.c[1] : undefined;
}

/** Of a note, only the mark is boxed. */
export function isNoteTex(tex: string): boolean {
  return NOTE.test(tex) && isBalanced(tex.replaceAll("&", ""));
}

export function isBoxableTex(tex: string): boolean {
  return isBalanced(tex) && !NOTE.test(tex) && !REACHES_OUT.test(tex) && !DECLARATION.test(tex.trim());
}

export function isBoxableDisplay(formula: string): boolean {
  return !DISPLAY_ONLY.test(formula);
}
