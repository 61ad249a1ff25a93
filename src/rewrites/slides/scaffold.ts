import type { MarkdownIt } from "markdown-it";
import { lazy, load } from "../../base/lazy.js";
import type { Range } from "../../base/positions.js";
import { type Edit, replacement } from "../../page/edits.js";
import { PART_ATTRIBUTE } from "../../page/marked-elements.js";
import { escapeHtml } from "../../page/text.js";

const markdown = lazy(() =>
  (load("markdown-it") as (options: object) => MarkdownIt)({ html: true, linkify: true }),
);

const LINE = String.raw`[^\r\n]*`;
const BREAK = String.raw`\r?\n`;
/** All in Markdown that is not running text. `code` becomes a `<code>`, `table` a `<table>`, the rest an `<hr>`. */
const STRUCTURE = new RegExp(
  [
    String.raw`(?<block>^[ \t]*(?<fence>\x60{3,}|~{3,})[^\x60\r\n]*$[^]*?(?:^[ \t]*\k<fence>[\x60~]*[ \t]*$|$(?![^]))`,
    // Indented code, but not the indented further paragraphs of a list item.
    String.raw`(?<=\n[ \t]*\r?\n)^(?: {4}|\t)(?<!^[ \t]*(?:[-*+]|\d+[.)]) ${LINE}(?:${BREAK}(?:[ \t]${LINE})?){1,20})${LINE}(?:${BREAK}(?: {4}|\t)${LINE})*)`,
    String.raw`(?<table>^${LINE}\|${LINE}${BREAK}(?=${LINE}\|)[ \t|:]*-[-| \t:]*$(?:${BREAK}${LINE}\|${LINE})*)`,
    // A blank line, the edge of a slide with its properties or of a class's brackets, and what starts a heading, an item or a quote.
    String.raw`(?<edge>(?<=\n)[ \t]*${BREAK}|(?:^---?[ \t]*$|(?<![^]))(?:(?:${BREAK})*^[\w-]+:${LINE})+|^\?\?\?[ \t]*(?:${BREAK}[\w-]+:${LINE})+|^(?:-{2,}|=+|\?\?\?|\]|(?:\.[\w-]+)+\[)[ \t]*$|^[ \t]*(?:(?:#{1,6}|[-*+]|\d+[.)]|>)[ \t]+)+|(?=${BREAK})(?<=^#{1,6} ${LINE}))`,
    String.raw`(?<code>(?<!\x60)(?<ticks>\x60+)(?!\x60)(?:(?!\n\s*\n)[^]){1,2000}?(?<!\x60)\k<ticks>(?!\x60)|\$\$(?:(?!\n\s*\n|\n--)[^]){1,5000}?\$\$|!\[[^\]\n]*(?=\])|\]\([^()\n]*\)|\.highlight-skip\[(?:[^[\]]|\[[^[\]]*\])*\]|<\w+:[^\s<>]*>)`,
  ].join("|"),
  "gm",
);
const STAND_IN =
  /<hr data-hh-table="(\d+)">([^]*?)<hr data-hh-table>|<hr data-hh-part="(\d+)">|<code data-hh-part="(\d+)">[^<]*<\/code>/g;

/** Puts elements in place of Markdown's structure for a while, so that the marker reader sees blocks and code. */
export class Scaffold {
  private readonly parts: { original: string; html: string }[] = [];

  putUp(source: string, { start, end }: Range): Edit[] {
    const text = source.slice(start, end);
    // A cell may use a link that is defined anywhere.
    const env = lazy(() => {
      const found = {};
      markdown().parse(text, found);
      return found;
    });
    let reached = 0;
    return [...text.matchAll(STRUCTURE)].flatMap(({ 0: original, index, groups = {} }) => {
      if (index < reached) return [];
      const range = { start: index, end: index + original.length };
      let standIn: string;
      if (groups.code === undefined) {
        // The stand-in covers the line breaks too: a span's tag on the same line would undo the Markdown.
        const before = /\r?\n$/.exec(text.slice(Math.max(reached, index - 2), index))?.[0] ?? "";
        const nextBreak = /^\r?\n/.exec(text.slice(range.end, range.end + 2))?.[0] ?? "";
        const after = original.endsWith("\n") ? "" : nextBreak;
        range.start -= before.length;
        range.end += after.length;
        standIn =
          groups.table === undefined
            ? this.edge(before + original + after)
            : this.edge(before) + this.table(original, env()) + this.edge(after);
      } else {
        standIn = `<code ${PART_ATTRIBUTE}="${this.keep(original)}">${escapeHtml(original)}</code>`;
      }
      reached = range.end;
      return replacement({ start: start + range.start, end: start + range.end }, standIn);
    });
  }

  private keep(original: string, html = ""): number {
    return this.parts.push({ original, html }) - 1;
  }

  private edge(original: string): string {
    return `<hr ${PART_ATTRIBUTE}="${this.keep(original)}">`;
  }

  /** remark's `.class[` may open on a table's first row, and its `]` may close on the last. */
  private table(lines: string, env: object): string {
    const [, opener = "", original = "", closer = ""] =
      /^((?:(?:\.[\w-]+)+\[)*)([^]*?)((?<=\|)[ \t]*\]+[ \t]*)?$/.exec(lines) ?? [];
    const html = markdown()
      .render(original, { ...env })
      .replaceAll("\n", "");
    if (!html.startsWith("<table>")) return this.edge(lines);
    return `${this.edge(opener)}<hr data-hh-table="${this.keep(original, html)}">${html}<hr data-hh-table>${this.edge(closer)}`;
  }

  /** Puts the Markdown back. A table that a stage changed stays HTML, since a pipe table has no place for a class. */
  takeDown(html: string): string {
    return html.replace(STAND_IN, (_, table?: string, content?: string, edge?: string, code?: string) => {
      const part = this.parts[Number(table ?? edge ?? code)];
      return content === undefined || content === part?.html ? (part?.original ?? "") : content;
    });
  }
}
