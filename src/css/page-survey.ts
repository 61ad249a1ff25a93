import type { PageText } from "../page/draft.js";
import { attributeOf, findAttribute, type PageElement } from "../page/element.js";
import type { Kind } from "../page/kinds.js";
import type { Visitor } from "../page/scan.js";
import { decodeAttribute, isBlank } from "../page/text.js";
import { BLOCK_ATTRIBUTE } from "./block.js";
import type { InlineColors } from "./inline-colors.js";

const PROLOGUE = /^\uFEFF?(?:\s*<(?:\?|!doctype|!--.*?--(?=>))[^>]*>)*/is;
const TAKES_BGCOLOR = new Set(["body", "table", "thead", "tbody", "tfoot", "tr", "td", "th"]);

/** What the style block needs to know of a page. It shares the scan that reads the markers. */
export class PageSurvey implements Visitor {
  private readonly colors = {
    style: new Set<string>(),
    color: new Set<string>(),
    bgcolor: new Set<string>(),
  };
  /** The end of `<head>`, or else the place just before the page's first content. */
  private headEnd: number | undefined;
  /** For a page that is all head. Its very end may lie inside an unclosed script or comment. */
  private lastGap: number | undefined;
  private awaitsHeadEndTag = false;
  private isDocument = false;
  private hasRiskyStyles = false;

  constructor(private readonly page: PageText) {}

  get inlineColors(): InlineColors {
    const { style, color, bgcolor } = this.colors;
    return { style: [...style], color: [...color], bgcolor: [...bgcolor] };
  }

  get blockOffset(): number {
    return this.headEnd ?? this.lastGap ?? PROLOGUE.exec(this.page.text)?.[0].length ?? 0;
  }

  /** Whether a theme may force colours in print. A linked sheet may, and so may the page a fragment ends up in. */
  get mayResetPrint(): boolean {
    return this.hasRiskyStyles || !this.isDocument;
  }

  open(element: PageElement): void {
    const { kind } = element;
    if (this.headEnd === undefined || this.awaitsHeadEndTag) this.findHeadEnd(element);
    if (element.attributes.length === 0 || element.isForeign || element.isSkipped) return;
    if (kind.name === "link" && /stylesheet/i.test(attributeOf(element, "rel") ?? "")) {
      this.hasRiskyStyles = true;
    }
    for (const { name, raw } of element.attributes) {
      const isColor =
        (name === "style" && /color|background/i.test(raw)) ||
        (name === "color" && kind.name === "font") ||
        (name === "bgcolor" && TAKES_BGCOLOR.has(kind.name));
      if (isColor) this.colors[name].add(decodeAttribute(raw));
    }
  }

  close(element: PageElement): void {
    const { name } = element.kind;
    if (name === "style") this.hasRiskyStyles ||= this.mayForcePrintColors(element);
    if (this.headEnd !== undefined || !isAtTop(element.parent)) return;
    if (name !== "head" && name !== "html") {
      const isWhole = element.kind.isVoid || element.end > element.contentEnd;
      this.lastGap = isWhole ? element.end : element.start;
    } else if (element.contentEnd < this.page.text.length) {
      this.headEnd = element.contentEnd;
      // Stray content ends the head early, but the theme's styles may still follow, up to the written end tag.
      this.awaitsHeadEndTag = element.contentEnd === element.end;
    }
  }

  text(start: number, end: number, parent: PageElement | undefined): void {
    if (this.headEnd !== undefined || !isAtTop(parent) || isBlank(this.page.text, start, end)) return;
    this.headEnd = start;
    this.awaitsHeadEndTag = parent?.kind.name === "head";
  }

  stray(kind: Kind, start: number): void {
    if (this.awaitsHeadEndTag && kind.name === "head" && this.page.text[start + 1] === "/") {
      this.headEnd = start;
    }
    if (kind.name === "head") this.awaitsHeadEndTag = false;
  }

  private findHeadEnd(element: PageElement): void {
    const { kind, parent } = element;
    if (kind.name === "body") this.awaitsHeadEndTag = false;
    if (!isAtTop(parent)) return;
    if (kind.name === "html" || kind.name === "head" || kind.name === "title" || kind.name === "body") {
      this.isDocument = true;
    }
    this.lastGap = element.contentStart;
    if (kind.name === "html" || kind.name === "head" || kind.isMetadata) return;
    // XML allows nothing beside its one root element.
    this.headEnd ??= this.page.isXml && !parent ? element.contentStart : element.start;
  }

  /** A cautious guess without parsing: a wrong yes only adds a few print rules. */
  private mayForcePrintColors(style: PageElement): boolean {
    if (findAttribute(style, BLOCK_ATTRIBUTE)) return false;
    const css = this.page.text.slice(style.start, style.contentEnd);
    return /@import/i.test(css) || (/print|not screen/i.test(css) && /important|\*\s*[,{]/i.test(css));
  }
}

function isAtTop(parent: PageElement | undefined): boolean {
  return !parent || (!parent.template && (parent.kind.name === "html" || parent.kind.name === "head"));
}
