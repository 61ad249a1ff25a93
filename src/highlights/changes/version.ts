import { colspanOf, rowspanOf } from "../../page/cell-spans.js";
import type { PageText } from "../../page/draft.js";
import type { Edit } from "../../page/edits.js";
import { attributeOf, closest, findAttribute, type PageElement } from "../../page/element.js";
import { footnotePartOf, NOTE_ATTRIBUTE } from "../../page/footnotes.js";
import { PART_ATTRIBUTE, TOC_ATTRIBUTE, UNREAD_ATTRIBUTE } from "../../page/marked-elements.js";
import { scan } from "../../page/scan.js";
import { decodeText } from "../../page/text.js";
import {
  fixedRoleOf,
  OBJECT,
  type Role,
  type TextBlock,
  type TextPiece,
  TextReader,
} from "../prose/text-blocks.js";
import { Paragraph, type WordToken } from "./paragraph.js";
import { areSectionNumbers } from "./renumbering.js";

/* A page as it is compared: paragraphs and tables, whose cells hold more of the same. */

export type VersionPart = Paragraph | VersionTable;

export interface VersionTable {
  element: PageElement;
  rows: VersionRow[];
}

export interface VersionRow {
  element: PageElement;
  cells: VersionCell[];
}

export interface VersionCell {
  element: PageElement;
  column: number;
  parts: VersionPart[];
}

/** What identifies a picture, by its address. */
export type PictureKey = (address: string) => string;

/** Navigation and contents, as renderers and their themes name them, and what they put beside headings and references. */
const AROUND_THE_TEXT =
  /(?:^|\s)(?:toc|tocify|toctree-wrapper|table-of-contents|book-summary|book-header|navigation|navbar|nav(?:header|footer)|breadcrumbs?|sphinxsidebar|related|rst-footer-buttons|prev-next-area|headerlink|anchor-section|hash-link|(?:header-|toc-)?section-number|chapter-number|secno|eqno|csl-left-margin|hidden)(?:\s|$)/;
const DRAWN_FORMULA = /(?:^|\s)(?:katex|katex-display|MathJax)(?:\s|$)/;
/** An equation's number, as TeX and Sphinx write it. */
const EQUATION_NUMBER =
  /\\tag\*?\{[^{}]*\}|\\qquad\s*\([\d.]+\)|\(\\#eq:[^()]*\)|<span class="eqno">[^]*?<\/span>/g;

/** Reads a page's text as `edits` leave it. No span will cross the edge of an element that `isFence`. */
export function readVersion(
  page: PageText,
  edits: readonly Edit[],
  pictureKey: PictureKey,
  isFence: (element: PageElement) => boolean = () => false,
): VersionPart[] {
  const builder = new PartBuilder();
  const paragraphs: Paragraph[] = [];
  const take = (block: TextBlock): void => {
    if (!/\S/.test(block.text)) return;
    const objects = block.text.includes(OBJECT)
      ? new Map(
          block.pieces.flatMap((piece) =>
            piece.text === OBJECT ? [[piece.at, identityOfObject(piece, page.text, pictureKey)]] : [],
          ),
        )
      : undefined;
    const paragraph = new Paragraph(
      block,
      closest(block.pieces[0]?.parent, ({ kind }) => kind.isBlock),
      objects,
      objects ? block.pieces.flatMap((piece) => equationNumbersOf(piece, page.text)) : [],
    );
    paragraphs.push(paragraph);
    builder.add(paragraph);
  };
  const reader = new TextReader(
    page.text,
    edits,
    (element) => roleInVersion(element) ?? (isFence(element) ? "fenced" : "text"),
    take,
  );
  // The reader goes first, since it ends the paragraph that a table's tag interrupts.
  scan(page, {
    open(element) {
      reader.open(element);
      if (reader.isReading) builder.open(element);
    },
    close(element) {
      const wasReading = reader.isReading;
      reader.close(element);
      if (wasReading) builder.close(element);
    },
    text: reader.text.bind(reader),
    stray: reader.stray.bind(reader),
  });
  reader.flush();
  const numbersHeadings = areSectionNumbers(
    paragraphs.flatMap((each) => (each.element?.kind.isHeading ? (each.leadingNumber ?? []) : [])),
  );
  for (const paragraph of paragraphs) paragraph.readLabel(numbersHeadings);
  return builder.parts;
}

function roleInVersion(element: PageElement): Role | undefined {
  const { kind, attributes } = element;
  if (kind.name === "nav" || kind.name === "button" || kind.name === "head") return "absent";
  if (kind.name === "mjx-container") return OBJECT;
  if (attributes.length > 0 && !kind.isOncePerPage) {
    const raw = (name: string): string | undefined => findAttribute(element, name)?.raw;
    const isOurs = (raw(TOC_ATTRIBUTE) ?? raw(NOTE_ATTRIBUTE) ?? raw(UNREAD_ATTRIBUTE)) !== undefined;
    const isNavigation =
      /navigation|doc-toc/.test(raw("role") ?? "") || /^(?:TOC|toc|TableOfContents)$/.test(raw("id") ?? "");
    if (isOurs || isNavigation || element.isSkipped || raw(PART_ATTRIBUTE) !== undefined) return "absent";
    if (AROUND_THE_TEXT.test(raw("class") ?? "") || footnotePartOf(element) === "backlink") return "absent";
    if (DRAWN_FORMULA.test(raw("class") ?? "")) return OBJECT;
  }
  return fixedRoleOf(element);
}

/** reveal.js loads a picture late, from `data-src`, and an `object` names its file in `data`. */
export function addressOfPicture(element: PageElement): string | undefined {
  return attributeOf(element, "src") ?? attributeOf(element, "data-src") ?? attributeOf(element, "data");
}

/** A task list's box, as a character. */
export function signOfBox(element: PageElement): string | undefined {
  if (element.kind.name !== "input" || attributeOf(element, "type") !== "checkbox") return undefined;
  return findAttribute(element, "checked") ? "☒" : "☐";
}

/** Markup counts only where it is the content, as in MathML and SVG. Renderers make up new ids on each run. */
function identityOfObject(
  { kind, element, start, end }: TextPiece,
  source: string,
  pictureKey: PictureKey,
): string {
  // In slides, a formula or an address is Markdown, and has no element of its own.
  if (kind !== "element" || !element) return OBJECT + source.slice(start, end);
  const box = signOfBox(element);
  if (box) return OBJECT + box;
  const address = addressOfPicture(element);
  if (address !== undefined) return OBJECT + pictureKey(address);
  const markup = source.slice(element.start, element.end).replace(EQUATION_NUMBER, "");
  const bare =
    element.kind.name === "svg"
      ? markup.replace(
          /\s(?:id|(?:xlink:)?href|clip-path)=(["']).*?\1|url\(#[^)]*\)|<metadata[^]*?<\/metadata>/g,
          "",
        )
      : markup.replace(/<(\/?[\w-]+)[^>]*>/g, "<$1>").replace(/<\/?(?:span|div|p|hh-inline)>/g, "");
  return OBJECT + decodeText(bare).replace(/\s+/g, "");
}

function equationNumbersOf({ text, start, end }: TextPiece, source: string): string[] {
  const numbers = text === OBJECT ? (source.slice(start, end).match(EQUATION_NUMBER) ?? []) : [];
  return numbers.flatMap((number) => /[({](\d[\d.]*)[)}]/.exec(number)?.[1] ?? []);
}

/** Puts each paragraph into its cell, or at the top. */
class PartBuilder {
  readonly parts: VersionPart[] = [];
  /** `spans` holds, for each column, the first row that no cell from above reaches. */
  private readonly openTables: {
    table: VersionTable;
    spans: number[];
    cell?: VersionCell | undefined;
    next: number;
  }[] = [];
  private readonly blocks: { element: PageElement; count: number }[] = [];
  private count = 0;
  private last: Paragraph | undefined;

  add(paragraph: Paragraph): void {
    this.count++;
    this.last = paragraph;
    this.holder().push(paragraph);
  }

  open(element: PageElement): void {
    const { kind } = element;
    if (kind.isBlock) this.blocks.push({ element, count: this.count });
    const current = this.openTables.at(-1);
    if (kind.name === "table") this.openTables.push({ table: { element, rows: [] }, spans: [], next: 0 });
    else if (current && /^t(?:head|body|foot)$/.test(kind.name)) current.spans = [];
    else if (current && kind.name === "tr") {
      current.table.rows.push({ element, cells: [] });
      current.next = 0;
    } else if (current && kind.isCell) {
      const {
        table: { rows },
        spans,
      } = current;
      if (rows.length === 0) rows.push({ element, cells: [] });
      while ((spans[current.next] ?? 0) >= rows.length) current.next++;
      current.cell = { element, column: current.next, parts: [] };
      rows.at(-1)?.cells.push(current.cell);
      for (let left = colspanOf(element); left > 0; left--) {
        spans[current.next++] = rows.length + rowspanOf(element) - 1;
      }
    }
  }

  close(element: PageElement): void {
    const block = this.blocks.at(-1)?.element === element ? this.blocks.pop() : undefined;
    if (block && this.last?.element === element) this.last.isAlone = this.count === block.count + 1;
    const current = this.openTables.at(-1);
    if (current?.cell?.element === element) current.cell = undefined;
    if (current?.table.element !== element) return;
    this.openTables.pop();
    // After its caption, which has gone to the same list.
    if (current.table.rows.length > 0) this.holder().push(current.table);
  }

  private holder(): VersionPart[] {
    return this.openTables.findLast(({ cell }) => cell)?.cell?.parts ?? this.parts;
  }
}

function paragraphsIn(parts: readonly VersionPart[]): Paragraph[] {
  return parts.flatMap((part) =>
    part instanceof Paragraph
      ? part
      : part.rows.flatMap(({ cells }) => cells.flatMap((cell) => paragraphsIn(cell.parts))),
  );
}

export function tokensIn(parts: readonly VersionPart[]): WordToken[] {
  const [only] = parts;
  return parts.length === 1 && only instanceof Paragraph
    ? only.tokens
    : paragraphsIn(parts).flatMap(({ tokens }) => tokens);
}

export function tokensInCells(cells: readonly VersionCell[]): WordToken[] {
  return cells.flatMap(({ parts }) => tokensIn(parts));
}

export function keyOfParts(parts: readonly VersionPart[]): string {
  return parts
    .map((part) =>
      part instanceof Paragraph
        ? part.key
        : part.rows.map(({ cells }) => cells.map((cell) => keyOfParts(cell.parts)).join("\t")).join("\n"),
    )
    .join("\n");
}
