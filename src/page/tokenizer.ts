import path from "node:path";
import type * as htmlparser2 from "htmlparser2";
import { lazy, load } from "../base/lazy.js";
import type { Attribute } from "./element.js";

/** Takes a page's tokens. Offsets are the page's, and ends are exclusive. */
export interface MarkupReader {
  readonly isInForeignElement: boolean;
  text(start: number, end: number): void;
  tagName(start: number, end: number): void;
  attribute(start: number, nameEnd: number, end: number, quote: Attribute["quote"], raw: string): void;
  /** Returns where to read on: past the content of a script or style, and past cells that are skipped. */
  startTag(end: number, isSelfClosing: boolean): number;
  /** Returns where to read on: past cells that are skipped. */
  endTag(start: number, nameEnd: number, end: number): number;
  comment(start: number, end: number): void;
}

/** htmlparser2's index also loads a DOM, a serialiser and a feed reader, which takes longer than most scans. */
const library = lazy(() => {
  const file = path.join(path.dirname(load.resolve("htmlparser2")), "Tokenizer.js");
  return load(file) as { default: typeof htmlparser2.Tokenizer; QuoteType: typeof htmlparser2.QuoteType };
});

/**
 * Reads any markup with htmlparser2's tokenizer, and corrects that where it departs from the standard.
 * https://html.spec.whatwg.org/multipage/parsing.html#tokenization
 */
export class Tokens implements htmlparser2.TokenizerCallbacks {
  private readonly tokenized: string;
  private tokenizer: htmlparser2.Tokenizer | undefined;
  /** The page offset at which the tokenizer started. */
  private base = 0;
  private stoppedAt = 0;
  private name = { start: 0, end: 0 };
  private value = "";

  constructor(
    private readonly source: string,
    isXml: boolean,
    private readonly reader: MarkupReader,
  ) {
    this.tokenized = isXml ? source : asHtmlReadsIt(source);
  }

  /**
   * Reads as far as the next start tag, and returns where to read on. So the tokenizer never enters a script or
   * a style, whose end it finds by other rules than the standard's.
   */
  read(start: number): number {
    this.base = start;
    this.stoppedAt = this.source.length;
    this.tokenizer = new (library().default)({ decodeEntities: false }, this);
    this.tokenizer.write(this.tokenized.slice(start));
    this.tokenizer.end();
    return this.stoppedAt;
  }

  ontext(start: number, end: number): void {
    // The tokenizer reports a tag that the end of the file cuts short as text from -1.
    if (start >= 0) this.reader.text(this.base + start, this.base + end);
  }

  onopentagname(start: number, end: number): void {
    this.reader.tagName(this.base + start, this.base + end);
  }

  onattribname(start: number, end: number): void {
    this.name = { start: this.base + start, end: this.base + end };
    this.value = "";
  }

  onattribdata(start: number, end: number): void {
    this.value += this.source.slice(this.base + start, this.base + end);
  }

  onattribend(type: htmlparser2.QuoteType, end: number): void {
    const { Double, Single } = library().QuoteType;
    const quote = type === Double ? '"' : type === Single ? "'" : "";
    this.reader.attribute(this.name.start, this.name.end, this.base + end, quote, this.value);
  }

  onopentagend(last: number): void {
    this.stopAt(this.reader.startTag(this.base + last + 1, false));
  }

  onselfclosingtag(last: number): void {
    this.stopAt(this.reader.startTag(this.base + last + 1, true));
  }

  onclosetag(nameStart: number, nameEnd: number): void {
    const { source, base } = this;
    const start = base + nameStart - 2;
    // `</ p>` is a comment to a browser.
    if (source[start + 1] !== "/") return;
    // A slash ends the name too, as in `</script/>`.
    const [name = ""] = source.slice(base + nameStart, base + nameEnd).split("/");
    const end = source.indexOf(">", base + nameEnd) + 1 || source.length;
    const next = this.reader.endTag(start, base + nameStart + name.length, end);
    if (next > end) this.stopAt(next);
  }

  oncomment(contentStart: number, last: number): void {
    const start = this.base + contentStart - "<!--".length;
    if (!this.source.startsWith("<!--", start)) return;
    this.reader.comment(start, Math.min(this.base + last + 1, this.source.length));
  }

  /** Within HTML, only SVG and MathML have CDATA sections. */
  ondeclaration(start: number): void {
    if (!this.reader.isInForeignElement || !this.source.startsWith("[CDATA[", this.base + start)) return;
    const end = this.source.indexOf("]]>", this.base + start);
    this.stopAt(end < 0 ? this.source.length : end + "]]>".length);
  }

  // CDATA and processing instructions are neither text nor elements. Character references are decoded on demand.
  oncdata(): void {}
  onprocessinginstruction(): void {}
  ontextentity(): void {}
  onattribentity(): void {}
  onend(): void {}

  private stopAt(offset: number): void {
    this.tokenizer?.pause();
    this.stoppedAt = offset;
  }
}

/**
 * A text of the same length in which the tokenizer finds the ends that a browser does: `--!>` ends a
 * comment, and `<![CDATA[` runs only to the next `>`.
 */
function asHtmlReadsIt(text: string): string {
  return text.replace(/(?<!<!-?)--!>/g, "--->").replaceAll("<![CDATA[", "<!_CDATA[");
}
