import { firstTimes } from "../../base/collections.js";
import type { PageText } from "../../page/draft.js";
import { type Edit, insertion, replacement } from "../../page/edits.js";
import type { PageElement } from "../../page/element.js";
import type { Kind } from "../../page/kinds.js";
import type { Visitor } from "../../page/scan.js";
import { isBlank } from "../../page/text.js";

/**
 * Puts the block (or nothing, if it is "") where the earlier one stood, or else at `headEnd`, if that is given. Each
 * of the `carriers` gets a copy: templates with colours, whose content may be shown in a shadow root that page
 * styles do not reach, and content that a theme moves into another page.
 */
export function placeBlock(
  block: string,
  headEnd: number | undefined,
  earlier: readonly PageElement[],
  carriers: readonly PageElement[],
): Edit[] {
  const PAGE = -1;
  const isFirst = firstTimes();
  const isFirstFor = (carrier: PageElement | undefined): boolean => isFirst(carrier?.start ?? PAGE);
  const carrierOf = ({ template, parent }: PageElement): PageElement | undefined =>
    template ?? carriers.find(({ start }) => start === parent?.start);

  const edits = earlier.map((element) => replacement(element, isFirstFor(carrierOf(element)) ? block : ""));
  if (block === "") return edits;
  if (headEnd !== undefined && isFirstFor(undefined)) edits.push(insertion(headEnd, block));
  for (const carrier of carriers) {
    // The copy goes at the end, since scripts often take a template's first child.
    if (carrier.hasEndTag && isFirstFor(carrier)) edits.push(insertion(carrier.contentEnd, block));
  }
  return edits;
}

/** How Material's instant navigation, bookdown's gitbook, swup and Barba mark the part that they replace. */
const CONTAINERS = new Map([
  ["data-md-component", "container"],
  ["class", "book-body"],
  ["id", "swup"],
  ["data-barba", "container"],
]);

/** For a quick search of the body: of each pair, whichever is rare, the name or the value. */
export const SWAP_SIGNS = { names: ["data-md-component", "data-barba"], values: ["book-body", "swup"] };

/** Whether a theme's script replaces this element on navigation, and leaves the head as it was. */
export function isSwapped(element: PageElement, source: string): boolean {
  if (element.kind.name !== "div" && element.kind.name !== "main") return false;
  const mark = element.attributes.find(({ name, raw }) => CONTAINERS.get(name) === raw);
  return mark !== undefined && (mark.name !== "data-md-component" || source.includes("navigation.instant"));
}

const PROLOGUE = /^\uFEFF?(?:\s*<(?:\?|!doctype|!--.*?--(?=>))[^>]*>)*/is;

/** Finds the end of the head: https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inhead */
export class HeadFinder implements Visitor {
  /** False for a fragment. */
  isDocument = false;
  /** The end of `<head>`, or else the place just before the page's first content. */
  private headEnd: number | undefined;
  /** The last place between two elements, for a page that is all head. Its very end may be in an unclosed script. */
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
      // Stray content ends the head early, but the theme's styles may still follow, up to `</head>`.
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
