import path from "node:path";
import type { Token } from "markdown-it";
import type { Warning } from "../../base/diagnostics.js";
import { displayPath } from "../../base/files/paths.js";
import type { Source } from "../source-map.js";
import { withLines } from "./anchors.js";
import { headingsOf } from "./names.js";
import { findPandocBlocks, linesOf, TEX_KIND } from "./pandoc-blocks.js";

/** A use of syntax that only Pandoc reads. `line` counts from 0. */
interface Use {
  kind: string;
  line: number;
  /** What to look for, from that line on, to find the column. */
  typed?: string;
}

const CITATION = /(?<![\p{L}\p{N}_\\/.])@[\p{L}\p{N}_]+/u;
/** A command with an argument, or one that starts a page. A backslash in a Windows path is neither. */
const TEX_COMMAND =
  /(?<!\\)\\(?:(?:cite[a-z]*|(?:auto|c|C|eq|page)?ref|label|footnote|emph|text[a-z]{2}|includegraphics|input|(?:re)?newcommand|[hv]space\*?)(?:\[[^\]]*\])*\{|(?:newpage|clearpage|pagebreak|tableofcontents)\b)/;
/** https://pandoc.org/MANUAL.html#extension-fancy_lists */
const FANCY_ITEM = /^ *(\(?(?:[a-z]|[ivx]+)[.)]|\(?[A-Z]\)|[A-Z]\. |\(\d+\)) /gm;
/** Items that only Pandoc gives a number. */
const UNNUMBERED_ITEM = /^ *(#\.|\(@[\w-]*\)) /m;
const LINE_BLOCK = /^\| [^|\n]*(?:\n\|(?: [^|\n]*)?)+$/;

/**
 * One warning for all of Pandoc's syntax that a page shows as typed. Call this before chunks and formulas are
 * rendered. `cites` tells whether the document has a bibliography, without which `@name` is text.
 */
export function unreadSyntaxWarnings(source: Source, tokens: readonly Token[], cites: boolean): Warning[] {
  const lines = linesOf(source.text);
  const headings = new Set(headingsOf(tokens).map(({ text }) => `[${text}]`));
  const uses: Use[] = [
    ...findPandocBlocks(source.text, tokens)
      // An environment may be a formula, so TeX is looked for in the tokens.
      .filter(({ kind }) => kind !== TEX_KIND)
      .map(({ kind, start }) => ({ kind, line: start })),
    ...withLines(tokens).flatMap(([token, line]) => usesIn(token, line, cites, headings)),
    ...(/^% \S/.test(source.text) ? [{ kind: "a % title block", line: 0 }] : []),
  ].sort((a, b) => a.line - b.line);
  const [first] = uses;
  if (!first) return [];

  const kinds = new Intl.ListFormat("en-GB").format(new Set(uses.map(({ kind }) => kind)));
  const name = displayPath(source.file);
  const page = name.slice(0, name.length - path.extname(name).length) + ".html";
  const quoted = (file: string): string => (/[^\w./\\-]/.test(file) ? `"${file}"` : file);
  const command = `pandoc ${quoted(name)} -s --mathml${cites ? " --citeproc" : ""} --filter highlight-html-pandoc -o ${quoted(page)}`;
  const message = `only Pandoc reads ${kinds}, so the page shows the source there; run: npx -c '${command}'`;
  const { line, typed = "" } = first;
  const below = Math.max(
    0,
    lines.slice(line).findIndex((text) => text.includes(typed)),
  );
  const column = Math.max(0, lines[line + below]?.indexOf(typed) ?? 0) + 1;
  return [{ code: "pandoc-syntax", message, file: source.file, line: line + below + 1, column }];
}

function usesIn(token: Token, line: number, cites: boolean, headings: ReadonlySet<string>): Use[] {
  const raw = "raw blocks such as {=html}";
  if (token.type === "fence") return /^\{=\w+\}$/.test(token.info.trim()) ? [{ kind: raw, line }] : [];
  if (token.type !== "inline") return [];
  const { content, children } = token;
  let links = 0;
  const prose = (children ?? [])
    .map(({ type, nesting, content: text }) => {
      if (type.startsWith("link_")) links += nesting;
      return type === "text" && links === 0 ? text : type === "code_inline" ? "`" : "\n";
    })
    .join("");
  // The tokens leave out code and formulas, but only the source tells whether a sign was escaped.
  const find = (kind: string, pattern: RegExp): Use[] => {
    const typed = pattern.exec(prose)?.[0];
    return typed !== undefined && pattern.test(content.replace(/(`+)[^]*?\1/g, "`"))
      ? [{ kind, line, typed }]
      : [];
  };
  return [
    ...(cites ? find("citations", CITATION) : []),
    ...find(TEX_KIND, TEX_COMMAND),
    ...find(TEX_KIND, /^\\begin\{\w+\*?\}/m),
    ...find(raw, /`\{=\w+\}/),
    // A capital tells such a link from an optional argument, as in `run([options])`.
    ...(prose.match(/\[\p{Lu}[^[\]\n]+\](?!\()/gu) ?? [])
      .filter((typed) => headings.has(typed) && content.includes(typed) && !content.includes(`\\${typed}`))
      .map((typed) => ({ kind: "links by a heading's text", line, typed })),
    ...(LINE_BLOCK.test(content) ? [{ kind: "line blocks", line }] : []),
    ...fancyList(content, line),
  ];
}

/** Items that each have a paragraph or a line of their own read well as they are typed, so those do not count. */
function fancyList(content: string, line: number): Use[] {
  const items = [...content.matchAll(FANCY_ITEM)];
  const runsOn = items
    .slice(1)
    .some(({ index }) => !/(?: {2}|\\|<br ?\/?>)\n$/.test(content.slice(0, index)));
  const typed = (runsOn ? items[0] : UNNUMBERED_ITEM.exec(content))?.[1];
  return typed === undefined ? [] : [{ kind: "lists such as a. or (i)", line, typed }];
}
