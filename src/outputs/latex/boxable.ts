// Guesses whether the user's own TeX still works inside a box. TeX that may not is left without a fill.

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

export function isBoxableTex(tex: string): boolean {
  return isBalanced(tex) && !REACHES_OUT.test(tex) && !DECLARATION.test(tex.trim());
}

export function isBoxableDisplay(formula: string): boolean {
  return !DISPLAY_ONLY.test(formula);
}
