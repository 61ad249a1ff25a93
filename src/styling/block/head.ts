import type { PageText } from "../../page/draft.js";
import type { PageElement } from "../../page/element.js";
import type { Kind } from "../../page/kinds.js";
import type { Visitor } from "../../page/scan.js";
import { isBlank } from "../../page/text.js";

const PROLOGUE = /^\uFEFF?(?:\s*<(?:\?|!doctype|!--.*?--(?=>))[^>]*>)*/is;

/** Finds the end of the head, where a new block goes. */
export class HeadFinder implements Visitor {
  /** False for a fragment. */
  isDocument = false;
  /** The end of `<head>`, or else the place just before the page's first content. */
  private headEnd: number | undefined;
  /** For a page that is all head. Its very end may lie inside an unclosed script or comment. */
  private lastGap: number | undefined;
  private awaitsHeadEndTag = false;

  constructor(private readonly page: PageText) {}

  get end(): number {
    return this.headEnd ?? this.lastGap ?? PROLOGUE.exec(this.page.text)?.[0].length ?? 0;
  }

  open(element: PageElement): void {
    if (this.headEnd === undefined || this.awaitsHeadEndTag) this.findHeadEnd(element);
  }

  close(element: PageElement): void {
    const { name } = element.kind;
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
}

function isAtTop(parent: PageElement | undefined): boolean {
  return !parent || (!parent.template && (parent.kind.name === "html" || parent.kind.name === "head"));
}
