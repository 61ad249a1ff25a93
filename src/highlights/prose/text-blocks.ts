import type { Range } from "../../base/positions.js";
import type { Edit } from "../../page/edits.js";
import {
  CHANGE_ATTRIBUTE,
  findAttribute,
  isFormulaOrSkipped,
  isHtmlIsland,
  type PageElement,
} from "../../page/element.js";
import { footnotePartOf } from "../../page/footnotes.js";
import { PART_ATTRIBUTE, UNREAD_ATTRIBUTE } from "../../page/marked-elements.js";
import type { Visitor } from "../../page/scan.js";
import { DecodedText, decodeText, isBlank, isHtmlSpace } from "../../page/text.js";

/* A page's text as a reader sees it, block by block, with a way back to where each character is written. */

/** Stands for a picture, a formula or another element that is not read: https://www.unicode.org/charts/PDF/UFFF0.pdf */
export const OBJECT = "\uFFFC";
/** Stands for a footnote's mark. */
export const NOTE_MARK = "\uFFF9";

/**
 * How an element is read. `text` is part of its block; so is `fenced`, but no span may cross its edges; `edge` is a
 * block of its own. `absent` is passed over, and the others are one character each.
 */
export type Role = "text" | "fenced" | "edge" | "absent" | typeof OBJECT | typeof NOTE_MARK;

const NEEDS_TIDYING = /[&\t\n\f\r\u00AD]| {2}/;
const SPACES = /[ \t\n\f\r]+/g;
const UNSEEN = /[\r\u00AD]/g;
/** No span can stand in these. */
const HOLDS_NO_MARKUP = new Set(["select", "option", "textarea", "iframe", "xmp", "plaintext", "noscript"]);
const REPLACED = new Set(["img", "svg", "math", "video", "audio", "object", "embed", "canvas", "input"]);
/** Line numbers, as Pygments, Chroma, Rouge and highlight.js write them. */
const LINE_NUMBER = /(?:^|\s)(?:linenos?|lnt?|rouge-gutter|hljs-ln-numbers|line-numbers-wrapper)(?:\s|$)/;
const UNSELECTABLE = /user-select:\s*none/;

type Barrier = "implied" | "other" | undefined;

/** The page's text between two tags, or an element that stands for one character. */
export class TextPiece {
  private offsets: number[] | undefined;

  constructor(
    readonly start: number,
    /** An element's end is known only later, so use `end`. */
    private readonly textEnd: number,
    /** The element around a text, or the element itself. */
    readonly element: PageElement | undefined,
    /** `whole` is a number that this run rounds, and so cannot be divided. */
    readonly kind: "prose" | "verbatim" | "whole" | "element",
    /** Where it starts in its block's text. */
    readonly at: number,
    readonly text: string,
    /** What keeps one span from holding this piece and the one before it. `implied` is an element without its end tag. */
    readonly barrier: Barrier,
  ) {}

  get end(): number {
    return this.kind === "element" ? (this.element?.end ?? this.textEnd) : this.textEnd;
  }

  /** The element that the piece stands in. */
  get parent(): PageElement | undefined {
    return this.kind === "element" ? this.element?.parent : this.element;
  }

  /** The range of the page for a part of `text`. */
  rangeOf(source: string, from: number, to: number): Range {
    const { start, end, text, kind } = this;
    if (kind === "whole" || kind === "element") return { start, end };
    if (end - start === text.length) return { start: start + from, end: start + to };
    this.offsets ??= this.findOffsets(source);
    return { start: this.offsets[from] ?? start, end: this.offsets[to] ?? end };
  }

  /** `text` is what was written, less some white space. */
  private findOffsets(source: string): number[] {
    const written = new DecodedText(source, this.start, this.end);
    const offsets: number[] = [];
    let index = 0;
    const isFor = (shown: string): boolean =>
      written.text[index] === shown || (shown === " " && isHtmlSpace(written.text.charCodeAt(index)));
    for (let at = 0; at < this.text.length; at++) {
      while (index < written.text.length && !isFor(this.text.charAt(at))) index++;
      offsets.push(written.offsetOf(index++));
    }
    return [...offsets, written.offsetOf(Math.min(index, written.text.length))];
  }
}

/** The text between two edges of blocks. Outside `pre`, each run of white space is one space. */
export interface TextBlock {
  text: string;
  pieces: TextPiece[];
}

/** What every reader of text agrees on, or nothing for an element that holds ordinary text or code. */
export function fixedRoleOf(element: PageElement): Role | undefined {
  const { kind, attributes } = element;
  if (kind.isHidden) return kind.name === "template" ? "edge" : "absent";
  if (REPLACED.has(kind.name)) return kind.name === "svg" ? undefined : OBJECT;
  if (HOLDS_NO_MARKUP.has(kind.name)) return OBJECT;
  if (attributes.length === 0) return undefined;
  // What `--deletions` has put back is no part of the text.
  if (kind.name !== "span" && findAttribute(element, CHANGE_ATTRIBUTE)) return "absent";
  if (findAttribute(element, UNREAD_ATTRIBUTE)) return OBJECT;
  if (element.isSkipped || isFormulaOrSkipped(element) || findAttribute(element, PART_ATTRIBUTE)) {
    return OBJECT;
  }
  const classes = findAttribute(element, "class")?.raw ?? "";
  if (element.isProtected || kind.isCell) {
    const isNumber =
      LINE_NUMBER.test(classes) || UNSELECTABLE.test(findAttribute(element, "style")?.raw ?? "");
    if (isNumber) return "absent";
  }
  const isRaisedLink = kind.name === "a" && element.parent?.kind.name === "sup";
  const part = footnotePartOf(element);
  return isRaisedLink || part === "mark" || part === "backlink" ? NOTE_MARK : undefined;
}

/** Reads the blocks during a scan. `edits` are those of earlier stages, in order: the text is read as they leave it. */
export class TextReader implements Visitor {
  private block: TextBlock = { text: "", pieces: [] };
  private endsInSpace = true;
  private barrier: Barrier;
  /** The open element whose content is not read. */
  private unread: PageElement | undefined;
  private readonly edges: PageElement[] = [];
  private readonly fences: PageElement[] = [];
  private preDepth = 0;
  private nextEdit = 0;
  /** Where an element last ended without its end tag. */
  private impliedEnd = -1;

  constructor(
    private readonly source: string,
    private readonly edits: readonly Edit[],
    private readonly roleOf: (element: PageElement) => Role,
    private readonly take: (block: TextBlock) => void,
    /** Whether the text that the scan has reached is wanted. */
    private readonly isWanted: () => boolean = () => true,
  ) {}

  get isReading(): boolean {
    return this.unread === undefined;
  }

  open(element: PageElement): void {
    if (this.unread) return;
    const { kind } = element;
    const role = this.roleOf(element);
    if (element.start === this.impliedEnd) this.barrier = "implied";
    if (role === "fenced") this.fences.push(element);
    if (kind.isBlock || role === "edge" || isHtmlIsland(element)) {
      this.flush();
      this.edges.push(element);
    }
    if (kind.name === "pre") this.preDepth++;
    const isRead = role === "text" || role === "fenced" || role === "edge";
    if (!isRead) this.unread = element;
    // A picture is read on, since it may hold a slide.
    const isPicture = kind.name === "svg" && !element.parent?.isForeign;
    const sign = isRead
      ? isPicture
        ? OBJECT
        : kind.name === "br"
          ? "\n"
          : ""
      : role === "absent"
        ? ""
        : role;
    if (sign !== "" && this.isWanted()) this.add(element.start, element.end, element, "element", sign);
    if (role === "absent" || role === "fenced") this.stray();
  }

  close(element: PageElement): void {
    if (this.unread && this.unread !== element) return;
    this.unread = undefined;
    if (element.kind.name === "pre") this.preDepth--;
    if (!element.hasEndTag && !element.kind.isVoid) this.impliedEnd = element.end;
    if (this.fences.at(-1) === element && this.fences.pop()) this.stray();
    if (this.edges.at(-1) !== element) return;
    this.edges.pop();
    this.flush();
  }

  stray(): void {
    this.barrier ??= "other";
  }

  text(start: number, end: number, parent: PageElement | undefined): void {
    if (this.unread || (parent?.isForeign && !isHtmlIsland(parent)) || !this.isWanted()) return;
    const { edits } = this;
    let from = start;
    for (let edit = edits[this.nextEdit]; edit && edit.start < end; edit = edits[++this.nextEdit]) {
      if (edit.end <= start || edit.start < from) continue;
      this.addText(from, edit.start, parent);
      if (edit.text === "") this.barrier ??= "other";
      else this.add(edit.start, edit.end, parent, "whole", decodeText(edit.text));
      from = edit.end;
    }
    this.addText(from, end, parent);
  }

  /** Hands over the block that is being read. Call it after the scan too. */
  flush(): void {
    const { block } = this;
    this.endsInSpace = true;
    if (block.pieces.length === 0) return;
    this.block = { text: "", pieces: [] };
    if (block.text.endsWith(" ") && this.preDepth === 0) block.text = block.text.slice(0, -1);
    this.take(block);
  }

  private addText(start: number, end: number, parent: PageElement | undefined): void {
    if (start >= end) return;
    const isVerbatim = this.preDepth > 0;
    // Half of a page's texts are only the white space between its blocks.
    if (!isVerbatim && this.endsInSpace && isBlank(this.source, start, end)) return;
    let text = this.source.slice(start, end);
    if (NEEDS_TIDYING.test(text)) {
      text = isVerbatim
        ? decodeText(text).replace(UNSEEN, "")
        : decodeText(text).replaceAll("\u00AD", "").replace(SPACES, " ");
    }
    if (!isVerbatim && this.endsInSpace && text.startsWith(" ")) text = text.slice(1);
    if (text !== "") this.add(start, end, parent, isVerbatim ? "verbatim" : "prose", text);
  }

  private add(
    start: number,
    end: number,
    element: PageElement | undefined,
    kind: TextPiece["kind"],
    text: string,
  ): void {
    const { block } = this;
    block.pieces.push(new TextPiece(start, end, element, kind, block.text.length, text, this.barrier));
    block.text += text;
    this.barrier = undefined;
    this.endsInSpace = isHtmlSpace(text.charCodeAt(text.length - 1));
  }
}
