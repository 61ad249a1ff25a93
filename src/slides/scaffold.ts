import type { MarkdownIt } from "markdown-it";
import { lazy, load } from "../base/lazy.js";
import { type Edit, replacement } from "../page/edits.js";
import type { Range } from "../page/positions.js";
import { escapeHtml } from "../page/text.js";

const markdown = lazy(() => (load("markdown-it") as (options: object) => MarkdownIt)({ html: true }));

const LINE = String.raw`[^\r\n]*`;
const BREAK = String.raw`\r?\n`;
/** What is not running text. Each group's name says what stands in for it. */
const STRUCTURE = new RegExp(
  [
    String.raw`(?<block>^[ \t]*(?<fence>\x60{3,}|~{3,})[^\x60\r\n]*$[^]*?(?:^[ \t]*\k<fence>[\x60~]*[ \t]*$|$(?![^]))`,
    // Indented code, which a list's further paragraphs only resemble.
    String.raw`(?<=\n[ \t]*\r?\n)^(?: {4}|\t)(?<!^[ \t]*(?:[-*+]|\d+[.)]) ${LINE}(?:${BREAK}(?:[ \t]${LINE})?){1,20})${LINE}(?:${BREAK}(?: {4}|\t)${LINE})*)`,
    String.raw`(?<table>^${LINE}\|${LINE}${BREAK}(?=${LINE}\|)[ \t|:]*-[-| \t:]*$(?:${BREAK}${LINE}\|${LINE})*)`,
    // A blank line, the edge of a slide or of a class's brackets, and what starts a heading, an item or a quote.
    String.raw`(?<edge>(?<=\n)[ \t]*${BREAK}|^(?:---?|\?\?\?|\]|(?:\.[\w-]+)+\[)[ \t]*$|^[ \t]*(?:(?:#{1,6}|[-*+]|\d+[.)]|>)[ \t]+)+|(?=${BREAK})(?<=^#{1,6} ${LINE}))`,
    String.raw`(?<code>(?<!\x60)(?<ticks>\x60+)(?!\x60)(?:(?!\n\s*\n)[^]){1,2000}?(?<!\x60)\k<ticks>(?!\x60)|\$\$[^]{1,5000}?\$\$|<\w+:[^\s<>]*>)`,
  ].join("|"),
  "gm",
);
const STAND_IN =
  /<hr data-hh-table="(\d+)">([^]*?)<hr data-hh-table>|<hr data-hh-part="(\d+)">|<code data-hh-part="(\d+)">[^<]*<\/code>/g;

/** Stands in for Markdown's structure with elements, so that the one marker reader sees its blocks and code. */
export class Scaffold {
  private readonly parts: { written: string; html: string }[] = [];

  raise(source: string, { start, end }: Range): Edit[] {
    return Array.from(source.slice(start, end).matchAll(STRUCTURE), ({ 0: written, index, groups = {} }) => {
      const html = groups.table === undefined ? "" : markdown().render(written).replaceAll("\n", "");
      const number = this.parts.push({ written, html }) - 1;
      const standIn = html.startsWith("<table>")
        ? `<hr data-hh-table="${number}">${html}<hr data-hh-table>`
        : groups.code === undefined
          ? `<hr data-hh-part="${number}">`
          : `<code data-hh-part="${number}">${escapeHtml(written)}</code>`;
      return replacement({ start: start + index, end: start + index + written.length }, standIn);
    });
  }

  /** A pipe table has no place for a cell's class, so one that was changed stays HTML. */
  strike(html: string): string {
    return html.replace(STAND_IN, (_, table?: string, content?: string, edge?: string, code?: string) => {
      const part = this.parts[Number(table ?? edge ?? code)];
      return content === undefined || content === part?.html ? (part?.written ?? "") : content;
    });
  }
}
