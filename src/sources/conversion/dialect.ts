import type { Token } from "markdown-it";
import type { Warning } from "../../base/diagnostics.js";
import type { StyleSource } from "../../page/page.js";
import { withLines } from "../markdown/anchors.js";
import { takeChunk } from "../markdown/fences.js";
import { classesOf } from "../markdown/marks.js";
import { builtInNamesOf, markedHeadingIds, nameElements } from "../markdown/names.js";
import { parseMarkdown } from "../markdown/render.js";
import type { Source } from "../source-map.js";
import type { Names } from "./lua.js";

/*
 * Our Markdown is CommonMark, but only Pandoc's own reader knows citations and sees a `<div>` as an element.
 * So that reader is used, without the syntax that we lack, and the text is respelt where the two still differ.
 * https://pandoc.org/MANUAL.html#pandocs-markdown
 */

const DISABLED_EXTENSIONS = [
  "raw_tex",
  "smart",
  "subscript",
  "superscript",
  "fancy_lists",
  "example_lists",
  "definition_lists",
  "line_blocks",
  "simple_tables",
  "multiline_tables",
  "implicit_figures",
  "implicit_header_references",
  "pandoc_title_block",
  "yaml_metadata_block",
  "blank_before_header",
  "blank_before_blockquote",
];
const MARK_SIGNS: Record<string, string> = { mark_open: '<span class="mark">', mark_close: "</span>" };
const LOST_HTML = /<(table|img|svg|iframe|video)[\s>]/i;

interface Respelt {
  textFor: (format: string) => string;
  hasMarks: boolean;
  names: Names;
  chunks: StyleSource[];
  warnings: Warning[];
}

/** Without a bibliography, `@name` is text. */
export function readerFor(cites: boolean): string {
  return ["markdown+gfm_auto_identifiers", ...DISABLED_EXTENSIONS, ...(cites ? [] : ["citations"])].join("-");
}

/** Joins sources whose front matter is blanked. */
export function toPandocMarkdown(bodies: readonly Source[]): Respelt {
  const chunks: StyleSource[] = [];
  const warnings: Warning[] = [];
  const documents = bodies.map((source) => {
    const tokens = parseMarkdown(source, {});
    const lines = source.text.split(/\r\n?|\n/);
    respellMarks(tokens, lines);
    for (const token of tokens) {
      if (token.type === "fence") respellFence(token, lines, source, chunks);
      if (token.type === "list_item_open" && token.markup === ")") {
        replaceFrom(lines, [token.map?.[0] ?? 0, 0], ")", ".");
      }
    }
    warnings.push(...lostHtml(tokens, source.file));
    return { tokens, lines };
  });
  const textFor = (format: string): string =>
    documents
      .map(({ tokens, lines }, index) => {
        const text = separateBlocks(tokens, withMarkedFormulas(tokens, lines, format)).join("\n");
        return `${index === 0 ? text : withOwnFootnotes(text, index)}\n\n`;
      })
      .join("");
  const blocks = documents.flatMap(({ tokens }) => tokens);
  const all = blocks.flatMap((block) => [block, ...(block.children ?? [])]);
  const hasMarks = all.some((token) => classesOf(token).includes("mark"));
  const builtIns = [...new Set(all.flatMap(builtInNamesOf))];
  nameElements(all);
  return { textFor, hasMarks, names: { builtIns, headingIds: markedHeadingIds(blocks) }, chunks, warnings };
}

type Cursor = [line: number, column: number];

/** Replaces the next occurrence of `sought`, and gives the place after the replacement. */
function replaceFrom(lines: string[], [line, column]: Cursor, sought: string, replacement: string): Cursor {
  for (; line < lines.length; line++, column = 0) {
    const text = lines[line] ?? "";
    const start = text.indexOf(sought, column);
    if (start < 0) continue;
    lines[line] = text.slice(0, start) + replacement + text.slice(start + sought.length);
    return [line, start + replacement.length];
  }
  return [line, 0];
}

/** Visits each block's inline token. The cells of a row share a line, so each starts where the last one ended. */
function forEachText(tokens: Token[], visit: (inline: Token, from: Cursor) => Cursor): void {
  const ends = new Map<number, Cursor>();
  for (const [token, line] of withLines(tokens)) {
    if (token.type === "inline") ends.set(line, visit(token, ends.get(line) ?? [line, 0]));
  }
}

/** Turns `==text==` into a span. Tokens keep no columns, so each sign is found by counting its block's `==`. */
function respellMarks(tokens: Token[], lines: string[]): void {
  const signsIn = (text: unknown): string[] => (typeof text === "string" ? (text.match(/==/g) ?? []) : []);
  forEachText(tokens, ({ content, children }, from) => {
    let address: unknown;
    const signs = (children ?? []).flatMap((child) => {
      if (child.type === "link_open") address = child.attrGet("href");
      if (child.type === "link_close") return child.markup === "autolink" ? [] : signsIn(address);
      return MARK_SIGNS[child.type] ?? [...signsIn(child.content), ...signsIn(child.attrGet("src"))];
    });
    const typed = signsIn(content);
    const replacements = signs.length === typed.length ? signs : typed;
    return replacements.reduce((cursor, sign) => replaceFrom(lines, cursor, "==", sign), from);
  });
}

/** Blanks a chunk of styles, and rewrites a header such as `{r, echo=FALSE}`, which Pandoc takes for text. */
function respellFence(token: Token, lines: string[], source: Source, chunks: StyleSource[]): void {
  const [start, end] = token.map ?? [0, 0];
  const header = token.info.trim();
  const [before = ""] = (lines[start] ?? "").split(token.markup);
  if (takeChunk(token, source, chunks)) {
    lines.fill(before.replace(/[^>]/g, " "), start, end);
  } else if (/^[^\s{]+\s|\{(?!=)/.test(header)) {
    const [language] = token.info.trim().split(/\s/);
    const attributes = (token.attrs ?? []).map(([name, value]) => `${name}=${JSON.stringify(String(value))}`);
    lines[start] =
      `${before}${token.markup} {${[...(language ? [`.${language}`] : []), ...attributes].join(" ")}}`;
  }
}

/** Marks `\begin{align}` and its like for Pandoc: as a formula, or as raw LaTeX, which refuses `$$` around them. */
function withMarkedFormulas(tokens: Token[], original: readonly string[], format: string): string[] {
  const lines = [...original];
  const [opener, closer] = format === "latex" ? ["``", "``{=latex}"] : ["$$", "$$"];
  forEachText(tokens, ({ children }, from) =>
    (children ?? [])
      .filter(({ type, markup }) => type === "math" && markup === "")
      .reduce((cursor, { content }) => {
        const begin = content.slice(0, content.indexOf("}") + 1);
        const end = content.slice(content.lastIndexOf("\\end"));
        return replaceFrom(lines, replaceFrom(lines, cursor, begin, opener + begin), end, end + closer);
      }, from),
  );
  return lines;
}

/** Pandoc wants an empty line between blocks. Within a list it needs none, and one would loosen the list. */
function separateBlocks(tokens: readonly Token[], lines: readonly string[]): string[] {
  const gaps = new Map<number, string>();
  let [items, quotes] = [0, 0];
  let isInFootnotes = false;
  for (const { type, map, nesting, level } of tokens) {
    isInFootnotes ||= type === "footnote_block_open";
    if (isInFootnotes) {
      if (map && lines[map[0]]?.startsWith("[^")) gaps.set(map[0], "");
      continue;
    }
    const startsBlock = items === 0 && level === quotes && type !== "inline";
    if (map && startsBlock && !gaps.has(map[0])) gaps.set(map[0], ">".repeat(quotes));
    if (type.startsWith("list_item_")) items += nesting;
    if (type.startsWith("blockquote_")) quotes += nesting;
  }
  return lines.flatMap((line, index) => {
    const gap = gaps.get(index);
    return gap === undefined ? line : [gap, line];
  });
}

/** Renames a file's footnotes, since another file may use the same labels. */
function withOwnFootnotes(text: string, index: number): string {
  const defined = new Set(text.match(/(?<=^ {0,3})\[\^[^\]\s]+\](?=:)/gm));
  return text.replace(/\[\^[^\]\s]+\]/g, (label) =>
    defined.has(label) ? `[^file${index}-${label.slice(2)}` : label,
  );
}

/** Warns of raw HTML that Pandoc would drop in silence. */
function lostHtml(tokens: Token[], file: string): Warning[] {
  return withLines(tokens).flatMap(([block, line]) => {
    const name = [block, ...(block.children ?? [])]
      .filter(({ type, content }) => type.startsWith("html_") && !content.trimStart().startsWith("<!--"))
      .map(({ content }) => LOST_HTML.exec(content)?.[1])
      .find(Boolean);
    if (name === undefined) return [];
    const message = `Pandoc does not carry an HTML <${name}> into Word or LaTeX; write a Markdown table or image`;
    return { code: "renderer-warning", message, file, line: line + 1, column: 1 };
  });
}
