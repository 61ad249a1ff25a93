import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { load } from "../../base/lazy.js";

const TASK = /^\[([ xX])\][ \t]+(?=\S)/;
const MARK = ":where(mark, .mark)";
export const MARK_COLORS = "background: #FFF3A3; color: #000";

/** The CSS for each class. It has no specificity, so that any rule of the user's wins. */
const STYLES: Record<string, string> = {
  mark: `${MARK} { ${MARK_COLORS}; -webkit-print-color-adjust: exact; print-color-adjust: exact }
${MARK} :is(a[href], code) { color: inherit; background: none }`,
  underline: ":where(.underline) { text-decoration: underline }",
  smallcaps: ":where(.smallcaps) { font-variant: small-caps }",
  task: ":where(ul > .task) { list-style: none }\n:where(ul > .task input) { margin: 0 0.3em 0 -1.4em }",
};

/** `==marked==` text, and task lists: https://github.github.com/gfm/#task-list-items-extension- */
export function marksAndTasks(markdown: MarkdownIt): void {
  markdown.use(load("markdown-it-mark") as (markdown: MarkdownIt) => void);
  markdown.core.ruler.after("inline", "keep_comparisons", keepComparisons);
  markdown.core.ruler.after("inline", "task_lists", taskLists);
}

function classesOf(token: Token): string[] {
  return token.type === "mark_open" ? ["mark"] : String(token.attrGet("class") ?? "").split(" ");
}

/** The rules for those of Pandoc's classes that the tokens use. */
export function stylesFor(tokens: readonly Token[]): string[] {
  const used = new Set(tokens.flatMap(classesOf));
  return Object.entries(STYLES).flatMap(([name, css]) => (used.has(name) ? css : []));
}

/** `a==1 and b==2` marks nothing. Only ASCII words count, since Chinese, for one, has no spaces around a mark. */
function keepComparisons({ tokens }: StateCore): void {
  for (const children of tokens.map((token) => token.children ?? [])) {
    const opened: number[] = [];
    children.forEach((closer, index) => {
      if (closer.type === "mark_open") opened.push(index);
      const start = closer.type === "mark_close" ? opened.pop() : undefined;
      const opener = start === undefined ? undefined : children[start];
      if (start === undefined || !opener) return;
      const before = children[start - 1]?.content.slice(-1) ?? "";
      const after = children[index + 1]?.content.charAt(0) ?? "";
      if (!/[\w)\]]/.test(before) || !/[\w"'-]/.test(after)) return;
      for (const sign of [opener, closer]) {
        Object.assign(sign, { type: "text", tag: "", nesting: 0, content: "==" });
      }
    });
  }
}

function taskLists({ tokens, Token }: StateCore): void {
  tokens.forEach((item, index) => {
    const isItem = item.type === "list_item_open" && tokens[index + 1]?.type === "paragraph_open";
    const inline = isItem ? tokens[index + 2] : undefined;
    const [checkbox, tick] = TASK.exec(inline?.content ?? "") ?? [];
    const first = inline?.children?.[0];
    if (checkbox === undefined || !first?.content.startsWith(checkbox)) return;
    first.content = first.content.slice(checkbox.length - 1);
    const box = new Token("html_inline", "", 0);
    box.content = `<input type="checkbox" disabled${tick === " " ? "" : " checked"}>`;
    inline?.children?.unshift(box);
    item.attrJoin("class", "task");
  });
}
