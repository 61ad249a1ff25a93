import type { MarkdownIt, StateBlock } from "markdown-it";
import { load } from "../../base/lazy.js";

/** The line under a table's head, or a grid table's border. */
const TABLE_RULE = /^(?=.*-)(?=.*[|+]|-+ +-)[-|+: ]+$/;

/** https://pandoc.org/MANUAL.html#definition-lists */
export function definitionLists(markdown: MarkdownIt): void {
  const { ruler } = markdown.block;
  const others = ruler.getRules("");
  markdown.use(load("markdown-it-deflist") as (markdown: MarkdownIt) => void);
  const rule = ruler.getRules("").find((added) => !others.includes(added));
  ruler.at(
    "deflist",
    (state: StateBlock, line: number, end: number, isSilent: boolean) =>
      (isSilent || mayBeTerm(state, line)) && rule?.(state, line, end, isSilent) === true,
    { alt: ["paragraph", "reference", "blockquote"] },
  );
}

/** A line is no term if what follows is `~ 5 minutes`, a lone sign, or the caption of a table below. */
function mayBeTerm(state: StateBlock, term: number): boolean {
  const textOf = (line: number): string =>
    state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line] ?? 0).trim();
  const isLoose = textOf(term + 1) === "";
  let line = term + (isLoose ? 2 : 1);
  if (!/^(?::\s|~\s(?![$€£]?\d))/.test(textOf(line))) return false;
  if (!isLoose) return true;
  while (textOf(line) !== "") line++;
  return ![line + 1, line + 2].some((below) => TABLE_RULE.test(textOf(below)));
}
