import type { Range } from "../../base/positions.js";
import { rowspanOf } from "../../page/cell-spans.js";
import { type Edit, insertion } from "../../page/edits.js";
import { attributeOf, CHANGE_ATTRIBUTE, closest, type PageElement } from "../../page/element.js";
import { findElement } from "../../page/scan.js";
import { escapeHtmlText } from "../../page/text.js";
import { styleTag } from "../../styling/paint/text-styles.js";
import { classOf, DELETED_TAG, type Tag } from "../../styling/tags/tag.js";
import { isWrappable, pieceRangesOf } from "../prose/piece-ranges.js";
import { INNERMOST_END } from "../write-highlights.js";
import { deletedTextOf, needsNoWords, spaceBetween } from "./deleted-words.js";
import type { BetweenParts, BetweenRows, Difference, InText } from "./difference.js";
import { Paragraph, type WordToken } from "./paragraph.js";
import { tokensIn, tokensInCells, type VersionCell, type VersionPart } from "./version.js";

/* Puts the removed words back as text, each time in a `<del>`. A row, item or paragraph that was made for one is marked too. */

const RECORD = ` ${CHANGE_ATTRIBUTE}=""`;
export const DELETION_TAGS: Tag[] = [DELETED_TAG, styleTag("strike")];
const DEL = `<del class="${DELETION_TAGS.map(classOf).join(" ")}"${RECORD}>`;
/** A paragraph cannot stand in these, or means something else there. */
const COMPOUND = new Set(["ul", "ol", "dl", "table", "figure", "pre", "blockquote"]);
const HOLDS_ONLY_TEXT = /^(?:p|h\d|pre|dt|caption|summary|legend)$/;

/** An offset, and the name of the element that it is in. */
interface Spot {
  offset: number;
  name: string;
}

export class Deletions {
  constructor(
    private readonly source: string,
    private readonly oldSource: string,
  ) {}

  /** `firstRun` is where the mark on the added tokens starts. */
  editsFor(
    { removed, added, site }: Difference,
    isShown: (token: WordToken) => boolean,
    firstRun: Range | undefined,
  ): Edit[] {
    const tokens = removed.filter(isShown);
    if (tokens.length === 0) return [];
    switch (site.kind) {
      case "text":
        return needsNoWords(tokens, added) ? [] : [this.inText(tokens, added, site, firstRun)];
      case "cell":
        return [this.inCell(tokens, site.cell, site.edge)];
      case "rows":
        return this.betweenRows(site, isShown);
      case "parts":
        return this.betweenParts(site, isShown);
    }
  }

  /** The white space goes where both versions then read as they were written. */
  private inText(
    tokens: WordToken[],
    added: readonly WordToken[],
    { before, after }: InText,
    firstRun: Range | undefined,
  ): Edit {
    const [oldBefore, oldAfter] = [
      spaceBetween(before?.old, tokens[0]),
      spaceBetween(tokens.at(-1), after?.old),
    ];
    const text = this.textOf(tokens);

    if (added.length > 0) {
      const lead = spaceBetween(before?.now, added[0]) === "" ? oldBefore : "";
      const tail = spaceBetween(added.at(-1), after?.now) === "" ? oldAfter : "";
      const edit = this.atEdge(added[0], "start", lead + text + tail);
      return firstRun ? within(Math.min(firstRun.start, edit.start), "start", edit.text) : edit;
    }
    const space = spaceBetween(before?.now, after?.now);
    const isInOneLine = before?.now.paragraph === after?.now.paragraph && !oldAfter.includes("\n");
    const endsParagraph =
      !isInOneLine && before?.old.paragraph === tokens[0]?.paragraph && !oldBefore.includes("\n");
    if (after && (!before || (space !== "" && oldBefore !== "" && !endsParagraph))) {
      return this.atEdge(after.now, "start", text + oldAfter);
    }
    return this.atEdge(before?.now, "end", oldBefore + text + (space === "" ? oldAfter : ""));
  }

  private inCell(tokens: WordToken[], { element, parts }: VersionCell, edge: keyof Range): Edit {
    const own = tokensIn(parts).at(edge === "start" ? 0 : -1);
    const text = this.textOf(tokens);
    if (!own) return insertion(element.contentStart, this.del(`${text} `));
    return this.atEdge(own, edge, edge === "start" ? `${text} ` : ` ${text}`);
  }

  private betweenRows({ rows, table, index }: BetweenRows, isShown: (token: WordToken) => boolean): Edit[] {
    const shown = rows
      .map((row) => row.map((tokens) => tokens.filter(isShown)))
      .filter((row) => row.flat().length > 0);
    const [before, after] = [table.rows[index - 1], table.rows[index]];
    // A new row would come between a cell that spans rows and the rows that it spans.
    const isSpanned = table.rows
      .slice(0, index)
      .some(
        ({ element: row, cells }, at) =>
          row.parent === after?.element.parent &&
          cells.some(({ element }) => at + rowspanOf(element) > index),
      );
    const neighbour = isSpanned ? before?.cells.at(-1) : undefined;
    if (neighbour) return [this.inCell(shown.flat(2), neighbour, "end")];
    const cell = (tokens: WordToken[]): string =>
      `<td>${tokens.length > 0 ? this.del(this.textOf(tokens)) : ""}</td>`;
    const markup = shown.map((row) => `<tr${RECORD}>${row.map(cell).join("")}</tr>`).join("");
    const isLastOfBody = after?.element.parent?.kind.name === "tfoot";
    return [
      insertion(
        after && !(isLastOfBody && before) ? after.element.start : (before?.element.end ?? 0),
        markup,
      ),
    ];
  }

  private betweenParts(site: BetweenParts, isShown: (token: WordToken) => boolean): Edit[] {
    const { removed, added, before, after, cell } = site;
    const lines = removed
      .flatMap(linesOf)
      .map((tokens) => tokens.filter(isShown))
      .filter((tokens) => tokens.length > 0);
    const [first] = removed;
    if (lines.length === 0) return [];
    const followsBefore =
      added.length === 0 &&
      before &&
      (!after || sharedDepth(before.old, first) >= sharedDepth(after.old, removed.at(-1)));
    // A list's last items go back into the list, and what followed them goes after it.
    const items = removed.findIndex((part) => !closest(part.element, ({ kind }) => kind.name === "li"));
    if (followsBefore && items > 0) {
      const [inList = [], rest = []] = [removed.slice(0, items), removed.slice(items)].map((parts) =>
        this.betweenParts({ ...site, removed: parts }, isShown),
      );
      if (inList.every((edit) => rest.every(({ start }) => start > edit.start))) return [...inList, ...rest];
    }
    const anchor = added[0] ?? (followsBefore ? before.now : after?.now);
    if (!anchor && cell) return [this.inCell(lines.flat(), cell, "start")];
    const itemOf = (part: VersionPart | undefined): PageElement | undefined =>
      closest(part?.element, ({ kind }) => kind.name === "li");
    const wasWholeItem =
      itemOf(first) !== undefined &&
      itemOf(first) !== itemOf(before?.old) &&
      itemOf(first) !== itemOf(after?.old);
    const edge = followsBefore ? "end" : "start";
    const { offset, name } = anchor
      ? this.beside(anchor, edge, first, (followsBefore ? after : before)?.now, wasWholeItem)
      : this.endOfBody();

    if (HOLDS_ONLY_TEXT.test(name)) return [within(offset, edge, this.del(` ${this.textOf(lines.flat())} `))];
    const item = (tokens: WordToken[]): string => {
      const del = this.del(this.textOf(tokens));
      // As a block, an item takes no number from those that are left.
      if (name === "ul" || name === "ol") {
        return `<li${RECORD}${name === "ol" ? ' style="display: block"' : ""}>${del}</li>`;
      }
      if (name === "dl") return `<dd${RECORD}>${del}</dd>`;

      return tokens[0]?.paragraph.element?.kind.name === "pre"
        ? `<pre${RECORD}>${del}</pre>`
        : `<p${RECORD}>${del}</p>`;
    };
    return [insertion(offset, lines.map(item).join(""))];
  }

  /** A place next to the anchor, outside any list, table or figure that the removed text was not in. */
  private beside(
    anchor: VersionPart,
    edge: keyof Range,
    removed: VersionPart | undefined,
    other: VersionPart | undefined,
    wasWholeItem: boolean,
  ): Spot {
    const wasIn = (name: string): boolean =>
      name !== "table" && closest(removed?.element, ({ kind }) => kind.name === name) !== undefined;
    const holdsOther = (element: PageElement): boolean =>
      closest(other?.element, (above) => above === element) !== undefined;
    const isWhole =
      (!(anchor instanceof Paragraph) || anchor.isAlone) &&
      !anchor.element?.kind.isCell &&
      !anchor.element?.kind.isOncePerPage;
    let hasItem = false;
    let outermost = isWhole ? anchor.element : undefined;
    for (
      let above = anchor.element;
      above && !above.kind.isCell && !holdsOther(above);
      above = above.parent
    ) {
      // Through Pandoc, a note is a list of its own, and can have no neighbour.
      const isItem =
        above.kind.name === "li" &&
        !hasItem &&
        wasWholeItem &&
        !attributeOf(above, "id")?.startsWith("hh-note-");
      hasItem ||= above.kind.name === "li";
      if (isItem || (COMPOUND.has(above.kind.name) && !wasIn(above.kind.name))) outermost = above;
    }
    if (
      outermost &&
      !outermost.parent?.kind.isTablePart &&
      outermost.parent?.kind.name !== "table" &&
      (edge === "start" || outermost.hasEndTag)
    ) {
      return { offset: outermost[edge], name: outermost.parent?.kind.name ?? "" };
    }
    if (!(anchor instanceof Paragraph)) return { offset: anchor.element[edge], name: "" };
    // Among other blocks, or in an element without its end tag: the paragraph's own text is the only sure place.
    const token = anchor.tokens.at(edge === "start" ? 0 : -1);
    return { offset: this.offsetOf(token, edge), name: "p" };
  }

  private endOfBody(): Spot {
    const body = findElement({ text: this.source, isXml: false }, ({ kind }) => kind.name === "body");
    return { offset: body?.contentEnd ?? this.source.length, name: "" };
  }

  private atEdge(token: WordToken | undefined, edge: keyof Range, text: string): Edit {
    return within(this.offsetOf(token, edge), edge, this.del(text));
  }

  /** A token's edge, outside the link or emphasis that has the same edge. A span may be a marker's, and is not left. */
  private offsetOf(token: WordToken | undefined, edge: keyof Range): number {
    const range =
      token && pieceRangesOf(this.source, token.paragraph.block, token).at(edge === "start" ? 0 : -1);
    if (!range) return 0;
    let offset = range[edge];
    for (let above = range.piece.parent; above?.content[edge] === offset; above = above.parent) {
      if (!isWrappable(above) || above.kind.name === "span" || above.kind.name === "hh-inline") break;
      offset = above[edge];
    }
    return offset;
  }

  private textOf(tokens: readonly WordToken[]): string {
    return deletedTextOf(tokens, this.oldSource);
  }

  private del(text: string): string {
    return `${DEL}${escapeHtmlText(text)}</del>`;
  }
}

/** At a word's edge, and inside the span of a marker that has the same edge, where a later run would put it too. */
function within(offset: number, edge: keyof Range, markup: string): Edit {
  return insertion(offset, markup, edge === "start" ? offset + 0.5 : INNERMOST_END + 1);
}

/** A table that is gone is shown as a line for each row. */
function linesOf(part: VersionPart): WordToken[][] {
  return part instanceof Paragraph ? [part.tokens] : part.rows.map(({ cells }) => tokensInCells(cells));
}

/** How many elements hold both parts. */
function sharedDepth(one: VersionPart, other: VersionPart | undefined): number {
  const { start = 0 } = other?.element ?? {};
  let depth = 0;
  for (let above = one.element; above; above = above.parent) {
    depth += Number(above.start <= start && start < above.end);
  }
  return depth;
}
