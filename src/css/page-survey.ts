import type { PageText } from "../page/draft.js";
import { attributeOf, findAttribute, type PageElement } from "../page/element.js";
import type { Kind } from "../page/kinds.js";
import type { Visitor } from "../page/scan.js";
import { decodeAttribute, isBlank } from "../page/text.js";
import { BLOCK_ATTRIBUTE } from "./block.js";
import type { InlineColors } from "./inline-colors.js";
import type { ThemePrint } from "./print.js";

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
  private knownPrint: ThemePrint = "none";

  constructor(private readonly page: PageText) {}

  get inlineColors(): InlineColors {
    const { style, color, bgcolor } = this.colors;
    return { style: [...style], color: [...color], bgcolor: [...bgcolor] };
  }

  get blockOffset(): number {
    return this.headEnd ?? this.lastGap ?? PROLOGUE.exec(this.page.text)?.[0].length ?? 0;
  }

  /** Nothing is known of the page that a fragment ends up in. */
  get themePrint(): ThemePrint {
    return this.isDocument ? this.knownPrint : "reset";
  }

  open(element: PageElement): void {
    const { kind } = element;
    if (this.headEnd === undefined || this.awaitsHeadEndTag) this.findHeadEnd(element);
    if (element.attributes.length === 0 || element.isForeign || element.isSkipped) return;
    if (kind.name === "link" && /stylesheet/i.test(attributeOf(element, "rel") ?? "")) {
      this.expect("reset");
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
    if (name === "style") this.surveyStyle(element);
    // A script may add styles.
    else if (name === "script") this.expect("rules");
    if (this.headEnd !== undefined || !isAtTop(element.parent)) return;
    if (name !== "head" && name !== "html") {
      const isWhole = element.kind.isVoid || element.hasEndTag;
      this.lastGap = isWhole ? element.end : element.start;
    } else if (element.contentEnd < this.page.text.length) {
      this.headEnd = element.contentEnd;
      // Stray content ends the head early, but the theme's styles may still follow, up to the written end tag.
      this.awaitsHeadEndTag = !element.hasEndTag;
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

  /** A cautious guess without parsing: to expect too much only adds print rules. */
  private surveyStyle(style: PageElement): void {
    if (findAttribute(style, BLOCK_ATTRIBUTE)) return;
    const css = this.page.text.slice(style.start, style.contentEnd);
    const hasPrintRules = /print|not screen/i.test(css);
    if (/@import/i.test(css) || (hasPrintRules && /important|\*\s*[,{]/i.test(css))) this.expect("reset");
    else if (hasPrintRules) this.expect("rules");
  }

  private expect(print: ThemePrint): void {
    if (this.knownPrint !== "reset") this.knownPrint = print;
  }
}

function isAtTop(parent: PageElement | undefined): boolean {
  return !parent || (!parent.template && (parent.kind.name === "html" || parent.kind.name === "head"));
}
