import type { QuoteType, Tokenizer, TokenizerCallbacks } from "htmlparser2";
import { withCommas } from "../base/diagnostics.js";
import { memoizeRange } from "../base/lazy.js";
import { MAX_ELEMENT_DEPTH } from "../base/limits.js";
import type { PageText } from "./draft.js";
import { Attribute, PageElement } from "./element.js";
import { type Kind, kindAt } from "./kinds.js";
import { OpenElements } from "./open-elements.js";
import { PageFault } from "./positions.js";
import { rawTextEnd } from "./raw-text.js";
import { asHtmlReadsIt, tokenizing } from "./tokenizer.js";

/** Sees a page in document order. Every opened element is closed, innermost first. */
export interface Visitor {
  open?(element: PageElement): void;
  close?(element: PageElement): void;
  /** A whole run of text between two tags or comments. */
  text?(start: number, end: number, parent: PageElement | undefined): void;
  /** A tag that opens or closes nothing, such as an end tag without its start. */
  stray?(kind: Kind, start: number, end: number): void;
  /** A whole `<!-- -->`. */
  comment?(start: number, end: number, parent: PageElement | undefined): void;
}

/** Reads the page once, holding only the open elements. */
export function scan(page: PageText, visitor: Visitor): void {
  new Scanner(page, visitor).run();
}

/** A byte order mark, and the front matter that a Jekyll or Eleventy source has to start with. */
const BEFORE_PAGE = /^\uFEFF?(?:---\r?\n(?:[\w-]+:.*\r?\n(?:.*\r?\n){0,500}?)?---\r?\n)?/;
const NO_ATTRIBUTES: Attribute[] = [];
/** The tokenizer mistakes these for `xmp`, `title` and `textarea`. */
const MISREAD_AS_RAW_TEXT = new Set(["tmp", "xitle", "xextarea"]);

const attributeNameAt = memoizeRange((written) => written.toLowerCase());

class Scanner implements TokenizerCallbacks {
  private readonly source: string;
  private readonly tokenized: string;
  private readonly isXml: boolean;
  private readonly open: OpenElements;
  private tokenizer: Tokenizer | undefined;
  /** The page offset at which the current tokenizer started. */
  private base = 0;
  private restartAt: number | undefined;
  private textStart = 0;
  private textEnd = 0;
  private kind = kindAt("html", 0, 4);
  private tagStart = 0;
  private attributes = NO_ATTRIBUTES;
  private attribute: Attribute | undefined;
  /** Start tags of a whole document pasted into this one, whose end tags must close nothing. */
  private readonly repeated: string[] = [];

  constructor(
    { text, isXml }: PageText,
    private readonly visitor: Visitor,
  ) {
    this.source = text;
    this.tokenized = isXml ? text : asHtmlReadsIt(text);
    this.isXml = isXml;
    this.open = new OpenElements((element) => {
      visitor.close?.(element);
    });
    this.restartAt = BEFORE_PAGE.exec(text)?.[0].length ?? 0;
  }

  /** Scripts and styles are stepped over, by the standard's rules, and a new tokenizer starts behind them. */
  run(): void {
    for (let start = this.takeRestart(); start !== undefined; start = this.takeRestart()) {
      this.base = start;
      this.tokenizer = new tokenizing.Tokenizer({ decodeEntities: false }, this);
      this.tokenizer.write(this.tokenized.slice(start));
      this.tokenizer.end();
    }
    this.flushText();
    while (this.open.current) this.open.pop(this.source.length);
  }

  ontext(start: number, end: number): void {
    // The tokenizer reports a tag that the end of the file cuts short as text from -1.
    if (start < 0) return;
    if (this.base + start !== this.textEnd) {
      this.flushText();
      this.textStart = this.base + start;
    }
    this.textEnd = this.base + end;
  }

  onopentagname(start: number, end: number): void {
    this.kind = kindAt(this.source, this.base + start, this.base + end);
    this.tagStart = this.base + start - 1;
    this.attributes = NO_ATTRIBUTES;
  }

  onattribname(start: number, end: number): void {
    const name = attributeNameAt(this.source, this.base + start, this.base + end);
    this.attribute = new Attribute(name, this.base + start, this.base + end);
    if (this.attributes === NO_ATTRIBUTES) this.attributes = [this.attribute];
    else this.attributes.push(this.attribute);
  }

  onattribdata(start: number, end: number): void {
    if (this.attribute) this.attribute.raw += this.slice(start, end);
  }

  onattribend(quote: QuoteType, end: number): void {
    if (!this.attribute) return;
    this.attribute.end = this.base + end;
    if (quote === tokenizing.QuoteType.Double) this.attribute.quote = '"';
    else if (quote === tokenizing.QuoteType.Single) this.attribute.quote = "'";
  }

  onopentagend(last: number): void {
    this.startTag(this.base + last + 1, false);
  }

  onselfclosingtag(last: number): void {
    this.startTag(this.base + last + 1, true);
  }

  onclosetag(nameStart: number, nameEnd: number): void {
    const start = this.base + nameStart - 2;
    // `</ p>` is a comment to a browser.
    if (this.source.charCodeAt(start + 1) !== 0x2f) return;
    const afterName = this.base + nameEnd;
    const end =
      this.source.charCodeAt(afterName) === 0x3e
        ? afterName + 1
        : this.source.indexOf(">", afterName) + 1 || this.source.length;
    let kind = kindAt(this.source, start + 2, afterName);
    // A slash ends the name too, as in `</script/>`.
    if (kind.name.includes("/")) kind = kindAt(this.source, start + 2, this.source.indexOf("/", start + 2));
    this.flushText();
    if (this.repeated.length > 0 && this.repeated.at(-1) === kind.name) this.repeated.pop();
    else if (this.open.end(kind, start, end)) return;
    this.visitor.stray?.(kind, start, end);
  }

  oncomment(contentStart: number, last: number): void {
    const start = this.base + contentStart - "<!--".length;
    if (!this.visitor.comment || !this.source.startsWith("<!--", start)) return;
    this.flushText();
    this.visitor.comment(start, Math.min(this.base + last + 1, this.source.length), this.open.current);
  }

  /** Within HTML, only SVG and MathML have CDATA sections. */
  ondeclaration(start: number): void {
    if (!this.open.current?.isForeign || !this.source.startsWith("[CDATA[", this.base + start)) return;
    const end = this.source.indexOf("]]>", this.base + start);
    this.restart(end < 0 ? this.source.length : end + "]]>".length);
  }

  // These are neither text nor elements, and references are decoded on demand.
  oncdata(): void {}
  onprocessinginstruction(): void {}
  ontextentity(): void {}
  onattribentity(): void {}
  onend(): void {}

  private startTag(end: number, selfClosing: boolean): void {
    const { kind, tagStart, open } = this;
    this.flushText();
    if (kind.isOncePerPage && (open.has(kind.name) || open.has("body"))) {
      this.repeated.push(kind.name);
      this.visitor.stray?.(kind, tagStart, end);
      return;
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

    const isEmpty = kind.isVoid || (selfClosing && (this.isXml || element.isForeign));
    if (isEmpty) open.pop(end);
    if (kind.isRawText && !isEmpty && !element.isForeign) {
      this.textStart = end;
      this.textEnd = rawTextEnd(this.source, kind.name, end);
      this.flushText();
      this.restart(this.textEnd);
    } else if (kind.isRawText || (!kind.isBlock && MISREAD_AS_RAW_TEXT.has(kind.name))) {
      this.restart(end);
    }
  }

  private flushText(): void {
    if (this.textEnd > this.textStart) this.visitor.text?.(this.textStart, this.textEnd, this.open.current);
    this.textStart = this.textEnd;
  }

  private restart(offset: number): void {
    this.tokenizer?.pause();
    this.restartAt = offset;
  }

  private takeRestart(): number | undefined {
    const offset = this.restartAt;
    this.restartAt = undefined;
    return offset;
  }

  private slice(start: number, end: number): string {
    return this.source.slice(this.base + start, this.base + end);
  }
}
