import type { Token } from "markdown-it";
import type { StyleSource } from "../../page/page.js";
import { parseAttributes } from "../markdown/attributes.js";
import { takeChunk } from "../markdown/fences.js";
import { headingsOf, nameElements } from "../markdown/names.js";
import { findPandocBlocks, linesOf, verbatimLines } from "../markdown/pandoc-blocks.js";
import type { Source } from "../source-map.js";

/*
 * Pandoc reads the source as its own Markdown: https://pandoc.org/MANUAL.html#pandocs-markdown
 * Only what must be settled before parsing is changed here, and no text moves to another column, since Pandoc's
 * tables count characters. The rest of our syntax is read from Pandoc's tree, in mend-tree.ts.
 */

/** A source whose front matter is blanked, with our own parser's reading of it. */
export interface ParsedSource extends Source {
  tokens: Token[];
}

const FOOTNOTE_LABEL = /(?<=\[\^)[^\]\s]+(?=\])/g;
const FANCY_ITEM = /^[\s>]*\(?(?:[a-z]|[ivxlc]+|\d+|#|@[\w-]*)[.)]\s/i;
const BRACKETED_CITATION = /\[(?:[^[\]]*[\s;])?-?@\w[^[\]]*\](?![([{])/;
/** The letters from here on are one column wide. */
const LATIN_EXTENDED = 0x100;

/** `cites` tells whether the document has a bibliography. */
export function readerFor(sources: readonly ParsedSource[], cites: boolean): string {
  // In a text that cites nothing, `@name [text]{.class}` must not be read as a citation with a page.
  const hasCitations = cites || sources.some(({ text }) => BRACKETED_CITATION.test(text));
  return [
    "markdown-blank_before_header-blank_before_blockquote",
    hasCitations ? "" : "-citations",
    linksToPageIds(sources) ? "+gfm_auto_identifiers" : "",
  ].join("");
}

/** Whether a link needs a heading to have the id that it has in a page, as `#1-methods` does. */
function linksToPageIds(sources: readonly ParsedSource[]): boolean {
  const blocks = sources.flatMap(({ tokens }) => tokens);
  const unnamed = headingsOf(blocks).filter(({ token }) => token.attrGet("id") === null);
  nameElements(blocks);
  const all = sources.map(({ text }) => text).join("\n");
  const targets = new Set(all.match(/(?<=(?:\(|\]: *|href=["']?)#|ref\{)[^\s"'()>}]+/g));
  return unnamed.some(({ token, text }) => {
    const id = String(token.attrGet("id"));
    // Pandoc's ids start with a letter, keep full stops, and have no hyphen for a lone sign.
    return targets.has(id) && (/^\P{L}|--|-$/u.test(id) || /(?<![{<])\./.test(text));
  });
}

/** Joins the sources, and takes out their chunks of styles. */
export function toPandocMarkdown(sources: readonly ParsedSource[]): { text: string; chunks: StyleSource[] } {
  const chunks: StyleSource[] = [];
  const labels = new Set<string>();
  const texts = sources.map((source) => {
    const lines = linesOf(source.text);
    const gaps = gapsIn(source, lines);
    for (const token of source.tokens) if (token.type === "fence") respellFence(token, lines, source, chunks);
    return withOwnFootnotes(lines, source.tokens, labels)
      .flatMap((line, index) => [gaps.get(index) ?? [], line].flat())
      .join("\n");
  });
  return { text: `${texts.join("\n\n")}\n`, chunks };
}

/** Blanks a chunk of styles, and rewrites a header such as `{r, echo=FALSE}`, which Pandoc takes for text. */
function respellFence(token: Token, lines: string[], source: Source, chunks: StyleSource[]): void {
  const [start, end] = token.map ?? [0, 0];
  const header = token.info.trim();
  const [before = ""] = (lines[start] ?? "").split(token.markup);
  if (takeChunk(token, source, chunks)) {
    lines.fill(before.replace(/[^>]/g, " "), start, end);
  } else if (/^[^\s{]+\s|\{(?!=)/.test(header) && parseAttributes(header, 0)?.end !== header.length) {
    const [language] = token.info.trim().split(/\s/);
    const attributes = (token.attrs ?? []).map(([name, value]) => `${name}=${JSON.stringify(String(value))}`);
    lines[start] =
      `${before}${token.markup} {${[...(language ? [`.${language}`] : []), ...attributes].join(" ")}}`;
  }
}

/**
 * The empty line to put before each line that starts a block in CommonMark, where Pandoc needs one.
 * Within a list Pandoc needs none, and one would loosen the list.
 */
function gapsIn({ text, tokens }: ParsedSource, lines: readonly string[]): Map<number, string> {
  const gaps = new Map<number, string>();
  const verbatim = verbatimLines(tokens);
  lines.forEach((line, index) => {
    if (/^\[\^[^\]\s]+\]:/.test(line) && !verbatim.has(index)) gaps.set(index, "");
  });
  let quotes = 0;
  let previous: Token | undefined;
  for (const token of tokens) {
    const { type, map, nesting, level } = token;
    if (type === "footnote_block_open") break;
    if (map && level === quotes && type !== "inline") {
      if (previous && !gaps.has(map[0]) && needsGap(previous, token, lines)) {
        gaps.set(map[0], ">".repeat(quotes));
      }
      // A quote's first block follows nothing.
      if (type === "blockquote_open") previous = undefined;
      // A comment between items does not end Pandoc's list.
      else if (type !== "html_block" || !previous?.type.endsWith("list_open")) previous = token;
    }
    if (type.startsWith("blockquote_") && level === quotes + Math.min(0, nesting)) quotes += nesting;
  }
  for (const { start, end } of findPandocBlocks(text, tokens)) {
    for (let line = start + 1; line < end; line++) gaps.delete(line);
  }
  return gaps;
}

function needsGap(previous: Token, { type, map }: Token, lines: readonly string[]): boolean {
  // Pandoc keeps a comment or a displayed formula within its paragraph, and an indented row within its table.
  if (type === "html_block" || type === "code_block" || !lines[(map?.[0] ?? 0) - 1]?.trim()) return false;
  if (type === "paragraph_open" && ["paragraph_open", "html_block"].includes(previous.type)) return false;
  // To CommonMark, an item such as `a.` is a paragraph, and the item's further blocks are code.
  const isItem = previous.type === "paragraph_open" && FANCY_ITEM.test(lines[previous.map?.[0] ?? 0] ?? "");
  return (
    previous.type !== "code_block" && !((isItem || previous.type === type) && type.endsWith("list_open"))
  );
}

/** Renames the footnotes whose labels an earlier file has `taken`. A new label is as long as the old one. */
function withOwnFootnotes(lines: readonly string[], tokens: readonly Token[], taken: Set<string>): string[] {
  const defined = new Set(lines.flatMap((line) => /^ {0,3}\[\^([^\]\s]+)\]:/.exec(line)?.[1] ?? []));
  const renamed = new Map<string, string>();
  for (const label of defined) {
    let free = label;
    for (let code = LATIN_EXTENDED; taken.has(free); code++) {
      free = label.slice(0, -1) + String.fromCodePoint(code);
    }
    taken.add(free);
    renamed.set(label, free);
  }
  const code = verbatimLines(tokens.filter(({ type }) => type === "fence"));
  return lines.map((line, index) =>
    code.has(index) ? line : line.replace(FOOTNOTE_LABEL, (label) => renamed.get(label) ?? label),
  );
}
