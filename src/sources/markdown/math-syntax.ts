import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";

/** Bounds the search for an end, so that many lone dollar signs cost little. */
const LONGEST_FORMULA = 20_000;
const MOST_LINES = 200;
const DISPLAY = /^\$\$((?:\\[^]|[^\\$]|\$(?!\$))+?)\$\$/;
/**
 * No space inside either sign, and no digit after the second. A backtick belongs to code.
 * https://pandoc.org/MANUAL.html#extension-tex_math_dollars
 */
const INLINE = /^\$(?!\s)((?:\\text\{[^{}]*\}|\\(?!text\{[^{}]*\})[^]|[^\\$`])+)(?<!(?<!\\)\s)\$(?!\d)/;

/** Environments that need no dollar signs, as in LaTeX. */
const ENVIRONMENT = /^(\\begin\{((?:equation|align|alignat|gather|multline|eqnarray)\*?)\}[^]*?\\end\{\2\})/;
const ENVIRONMENT_EDGE = /\\(?:begin|end)\{(?:equation|align|alignat|gather|multline|eqnarray)\*?\}/;
/** A paragraph of nothing but definitions: https://pandoc.org/MANUAL.html#latex-macros */
const MACROS = /^(?:\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator)\b.*\} *(?:\n|$))+$/;
const PATTERNS = { $$: DISPLAY, $: INLINE, "": ENVIRONMENT };

/** Where a `math` token stands in the text of its block. */
export interface MathPlace {
  block: string;
  offset: number;
}

/** Finds `$...$` and `$$...$$`, and leaves `math` tokens with the TeX as their content. */
export function mathSyntax(markdown: MarkdownIt): void {
  markdown.inline.ruler.before("escape", "math", formula);
  markdown.block.ruler.before("table", "display_math", displayParagraph, { alt: ["paragraph"] });
}

export function isFormulaEnvironment(tex: string): boolean {
  return ENVIRONMENT.test(tex);
}

function formula(state: StateInline, isSilent: boolean): boolean {
  const isMacros = state.pos === 0 && MACROS.test(state.src);
  if (!isMacros && state.src[state.pos] !== "$" && !state.src.startsWith("\\begin{", state.pos)) return false;
  const rest = state.src.slice(state.pos, Math.min(state.posMax, state.pos + LONGEST_FORMULA));
  const markup = rest.startsWith("$$") ? "$$" : rest.startsWith("$") ? "$" : "";
  const [whole, tex] = isMacros ? [state.src, state.src] : (PATTERNS[markup].exec(rest) ?? []);
  if (whole === undefined || !tex?.trim()) return false;
  if (!isSilent) {
    const meta: MathPlace = { block: state.src, offset: state.pos };
    Object.assign(state.push("math", "math", 0), { content: tex, markup, meta });
  }
  state.pos += whole.length;
  return true;
}

/** Keeps the lines of a displayed formula together, though one may start like a list item or underline a heading. */
function displayParagraph(state: StateBlock, first: number, end: number, isSilent: boolean): boolean {
  const textOf = (line: number): string =>
    state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]);
  const edge = textOf(first).startsWith("$$") ? "$$" : ENVIRONMENT_EDGE;
  const togglesFormula = (line: number): boolean => textOf(line).split(edge).length % 2 === 0;
  const isIndentedCode = (state.sCount[first] ?? 0) - state.blkIndent >= 4;
  if (isIndentedCode || !/^(?:\$\$|\\begin\{)/.test(textOf(first)) || !togglesFormula(first)) return false;
  // Within a paragraph, these signs may end a formula that began in the middle of a line.
  let isInFormula = false;
  const earliest = Math.max(0, first - MOST_LINES);
  for (let line = first - 1; isSilent && line >= earliest && !state.isEmpty(line); line--) {
    if (textOf(line).split("$$").length % 2 === 0) isInFormula = !isInFormula;
  }
  if (isInFormula) return false;

  let last = first + 1;
  const isInReach = (): boolean => last < Math.min(end, first + MOST_LINES) && !state.isEmpty(last);
  while (isInReach() && !togglesFormula(last)) last++;
  if (!isInReach()) return false;
  if (isSilent) return true;
  state.line = last + 1;
  const map: [number, number] = [first, state.line];
  const content = state.getLines(first, state.line, state.blkIndent, false).trim();
  state.push("paragraph_open", "p", 1).map = map;
  Object.assign(state.push("inline", "", 0), { content, map, children: [] });
  state.push("paragraph_close", "p", -1);
  return true;
}
