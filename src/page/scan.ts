import { withCommas } from "../base/diagnostics.js";
import { memoizeRange } from "../base/lazy.js";
import { MAX_ELEMENT_DEPTH } from "../base/limits.js";
import { PageFault } from "../base/positions.js";
import type { PageText } from "./draft.js";
import { Attribute, PageElement } from "./element.js";
import { type Kind, kindAt } from "./kinds.js";
import { OpenElements } from "./open-elements.js";
import { readPlainMarkup } from "./plain-markup.js";
import { type MarkupReader, Tokens } from "./tokenizer.js";

/** Sees a page in document order. Every opened element is closed, innermost first. */
export interface Visitor {
  open?(element: PageElement): void;
  close?(element: PageElement): void;
  /** A whole run of text between two tags or comments. */
  text?(start: number, end: number, parent: PageElement | undefined): void;
  /** A tag that opens or closes nothing, such as an end tag without its start. */
  stray?(kind: Kind, start: number, end: number): void;
  /** Asked once `<body>` is open. If true, the scan goes straight to the end of the page. */
  skipsBody?(contentStart: number): boolean;
  /** Asked between a row's cells. Up to the offset returned, cells with only text and an alignment are skipped. */
  skipsCellsUntil?(offset: number): number;
  /** A whole `<!-- -->`. */
  comment?(start: number, end: number, parent: PageElement | undefined): void;
}

/** Reads the page once, holding only the open elements. */
export function scan({ text, isXml }: PageText, visitor: Visitor, shortcut = readPlainMarkup): void {
  const scanner = new Scanner(text, isXml, visitor);
  let tokens: Tokens | undefined;
  let reached = shortcut(text, BEFORE_PAGE.exec(text)?.[0].length ?? 0, scanner);
  while (reached < text.length) {
    tokens ??= new Tokens(text, isXml, scanner);
    reached = shortcut(text, tokens.read(reached), scanner);
  }
  scanner.finish();
}

/** The first element to close that passes a test. This is cheaper than building a tree for one element. */
export function findElement(
  page: PageText,
  test: (element: PageElement) => boolean,
): PageElement | undefined {
  let found: PageElement | undefined;
  const close = (element: PageElement): void => {
    if (test(element)) found ??= element;
  };
  scan(page, { close });
  return found;
}

/** A byte order mark, and the front matter that a Jekyll or Eleventy source has to start with. */
const BEFORE_PAGE = /^\uFEFF?(?:---\r?\n(?:[\w-]+:.*\r?\n(?:.*\r?\n){0,500}?)?---\r?\n)?/;
const PLAIN_CELL = /[ \t\r\n]*<td(?: style="text-align: ?\w+;?"| align="\w+")?>[^<]*<\/td>/y;
const NO_ATTRIBUTES: Attribute[] = [];

const attributeNameAt = memoizeRange((name) => name.toLowerCase());

/** Turns tokens into elements. */
class Scanner implements MarkupReader {
  private readonly open: OpenElements;
  private textStart = 0;
  private textEnd = 0;
  private kind = kindAt("html", 0, 4);
  private tagStart = 0;
  private attributes = NO_ATTRIBUTES;
  /** The `html`, `head` and `body` of a document that was pasted into the page. Their end tags must close nothing. */
  private readonly repeated: string[] = [];

  constructor(
    private readonly source: string,
    private readonly isXml: boolean,
    private readonly visitor: Visitor,
  ) {
    this.open = new OpenElements(visitor);
  }

  get isInForeignElement(): boolean {
    return this.open.current?.isForeign === true;
  }

  text(start: number, end: number): void {
    if (start !== this.textEnd) {
      this.flushText();
      this.textStart = start;
    }
    this.textEnd = end;
  }

  tagName(start: number, end: number): void {
    this.kind = kindAt(this.source, start, end);
    this.tagStart = start - 1;
    this.attributes = NO_ATTRIBUTES;
  }

  attribute(start: number, nameEnd: number, end: number, quote: Attribute["quote"], raw: string): void {
    const attribute = new Attribute(attributeNameAt(this.source, start, nameEnd), start, end, quote, raw);
    if (this.attributes === NO_ATTRIBUTES) this.attributes = [attribute];
    else this.attributes.push(attribute);
  }

  startTag(end: number, isSelfClosing: boolean): number {
    const { kind, tagStart, open } = this;
    this.flushText();
    if (kind.isOncePerPage && (open.has(kind.name) || open.has("body"))) {
      this.repeated.push(kind.name);
      this.visitor.stray?.(kind, tagStart, end);
      return end;
    }
    if (!this.isXml) open.makeRoomFor(kind, tagStart);
    if (open.depth >= MAX_ELEMENT_DEPTH) {
      const reason = `elements are nested more than ${withCommas(MAX_ELEMENT_DEPTH)} levels deep`;
      throw new PageFault("too-deep", tagStart, `${reason}; look for missing end tags`);
    }
    const isForeign = kind.name === "svg" || kind.name === "math" || open.inForeignContent;
    const element = new PageElement(kind, tagStart, end, this.attributes, open.current, isForeign);
    open.push(element);
    this.visitor.open?.(element);

    const isEmpty = kind.isVoid || (isSelfClosing && (this.isXml || isForeign));
    if (isEmpty) open.pop(end);
    else if (kind.isOncePerPage && this.isSkippedBody(element)) return this.source.length;
    else if (kind.isTablePart && open.depth < MAX_ELEMENT_DEPTH) return this.skipPlainCells(end);
    if (!kind.isRawText || isEmpty || isForeign) return end;
    this.textStart = end;
    this.textEnd = rawTextEnd(this.source, kind.name, end);
    this.flushText();
    return this.textEnd;
  }

  endTag(start: number, nameEnd: number, end: number): number {
    const kind = kindAt(this.source, start + 2, nameEnd);
    this.flushText();
    if (this.repeated.length > 0 && this.repeated.at(-1) === kind.name) this.repeated.pop();
    else if (this.open.end(kind, start, end)) return kind.isCell ? this.skipPlainCells(end) : end;
    this.visitor.stray?.(kind, start, end);
    return end;
  }

  comment(start: number, end: number): void {
    if (!this.visitor.comment) return;
    this.flushText();
    this.visitor.comment(start, end, this.open.current);
  }

  finish(): void {
    this.flushText();
    while (this.open.current) this.open.pop(this.source.length);
  }

  private skipPlainCells(start: number): number {
    const row = this.open.current;
    if (row?.kind.name !== "tr" || row.isForeign) return start;
    const limit = this.visitor.skipsCellsUntil?.(start) ?? start;
    let reached = start;
    PLAIN_CELL.lastIndex = start;
    while (reached < limit && PLAIN_CELL.test(this.source) && PLAIN_CELL.lastIndex <= limit) {
      reached = PLAIN_CELL.lastIndex;
    }
    return reached;
  }

  private isSkippedBody({ kind, parent, contentStart }: PageElement): boolean {
    const isAtTop = !parent || (parent.kind.name === "html" && !parent.parent);
    if (kind.name !== "body" || !isAtTop || !this.visitor.skipsBody?.(contentStart)) return false;
    // A body whose start tags outrun its end tags by the limit on depth is scanned after all, to see whether it is too deep.
    const { source } = this;
    let room = MAX_ELEMENT_DEPTH - this.open.depth;
    for (let index = contentStart; room >= 0 && source.length - index >= room * "<b>".length;) {
      index = source.indexOf("<", index) + 1;
      if (index === 0) break;
      room += source[index] === "/" ? 1 : -1;
    }
    return room >= 0;
  }

  private flushText(): void {
    if (this.textEnd > this.textStart) this.visitor.text?.(this.textStart, this.textEnd, this.open.current);
    this.textStart = this.textEnd;
  }
}

/** Where the content of a raw text element ends: at its end tag, or else at the end of the page. */
function rawTextEnd(source: string, name: string, contentStart: number): number {
  if (name === "plaintext") return source.length;
  if (name === "script") return scriptEnd(source, contentStart);
  const endTag = new RegExp(`</${name}[ \\t\\n\\f\\r/>]`, "gi");
  endTag.lastIndex = contentStart;
  return endTag.exec(source)?.index ?? source.length;
}

/**
 * After `<!--`, a `<script>` in a script's text hides the next `</script>`.
 * https://html.spec.whatwg.org/multipage/parsing.html#script-data-double-escaped-state
 */
function scriptEnd(source: string, contentStart: number): number {
  const token = /<!(?=--)|-->|<\/?script[ \t\n\f\r/>]/gi;
  token.lastIndex = contentStart;
  let state: "plain" | "escaped" | "double" = "plain";
  for (let match = token.exec(source); match; match = token.exec(source)) {
    const [text] = match;
    if (text === "-->") state = "plain";
    else if (text === "<!") state = state === "plain" ? "escaped" : state;
    else if (text[1] !== "/") state = state === "escaped" ? "double" : state;
    else if (state === "double") state = "escaped";
    else return match.index;
  }
  return source.length;
}
