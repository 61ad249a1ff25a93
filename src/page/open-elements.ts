import type { PageElement } from "./element.js";
import { type Kind, KIND_COUNT, kindIndexOf } from "./kinds.js";

type Test = (kind: Kind, isForeign?: boolean) => boolean;

const named =
  (...names: string[]): Test =>
  (kind) =>
    names.includes(kind.name);

const holdsSections = named("table", "template");
const holdsRows = named("tbody", "thead", "tfoot", "table", "template");
const holdsCells: Test = (kind) => kind.name === "tr" || holdsRows(kind);
const holdsHtml = named("foreignobject", "desc", "title", "mi", "mo", "mn", "ms", "mtext", "annotation-xml");
const isScope: Test = (kind, isForeign) => kind.isScope || (isForeign === true && holdsHtml(kind));
const isParagraphScope: Test = (kind, isForeign) => isScope(kind, isForeign) || kind.name === "button";
const isTransparentToItems = named("address", "div", "p");
const isItemScope: Test = (kind, isForeign) =>
  isScope(kind, isForeign) || (kind.isBlock && !isTransparentToItems(kind));
const isInlineScope: Test = (kind, isForeign) => isScope(kind, isForeign) || kind.isBlock;
const isTemplate = named("template");
const isHtmlOnlyInline = named(
  "b",
  "big",
  "br",
  "code",
  "em",
  "i",
  "img",
  "small",
  "span",
  "strong",
  "sub",
  "sup",
  "u",
);

/**
 * The stack of open elements, with the HTML standard's rules for omitted end tags. htmlparser2's own
 * rules look only at the innermost element, so they misread `<td><p>1<td>2` and `<li><b>a<li>b`.
 */
export class OpenElements {
  current: PageElement | undefined;
  depth = 0;
  /** How many are open in each slot, so that most searches need not walk the stack. */
  private readonly counts = new Uint16Array(KIND_COUNT);
  /** Inline elements whose end tag came inside a block. They close when that block does. */
  private readonly endedEarly = new Set<PageElement>();

  constructor(private readonly listener: { close?(element: PageElement): void }) {}

  /** True where a start tag makes an SVG or MathML element. */
  get inForeignContent(): boolean {
    return this.current !== undefined && this.current.isForeign && !holdsHtml(this.current.kind);
  }

  has(name: string): boolean {
    return this.find(name, () => false) !== undefined;
  }

  push(element: PageElement): void {
    this.current = element;
    this.depth++;
    this.count(element, 1);
  }

  /** Closes the innermost element, whose end tag, if any, runs from `start` to `end`. */
  pop(start: number, end = start): void {
    const element = this.current;
    if (!element) return;
    element.contentEnd = start;
    element.end = end;
    this.current = element.parent;
    this.depth--;
    this.count(element, -1);
    this.listener.close?.(element);
  }

  /** Closes what a start tag of this kind ends in a browser. */
  makeRoomFor(kind: Kind, offset: number): void {
    if (kind.isBlock || (this.inForeignContent && isHtmlOnlyInline(kind))) {
      while (this.inForeignContent) this.pop(offset);
    }
    if (this.inForeignContent) return;
    if (this.current?.kind.name === "head" && !kind.isMetadata) this.pop(offset);
    if (kind.isTablePart) this.makeRoomInTable(kind, offset);
    else this.endSibling(kind, offset);
    if (kind.endsParagraph) this.close(this.find("p", isParagraphScope), offset);
    if (kind.isHeading && this.current?.kind.isHeading) this.pop(offset);
  }

  /** Closes the element that an end tag names. False if a browser would close nothing here. */
  end(kind: Kind, start: number, end: number): boolean {
    const element = this.current?.kind.name === kind.name ? this.current : this.findEnded(kind);
    if (element) {
      this.close(element, start, end);
    } else if (!kind.isBlock) {
      const crossed = this.find(kind.name, isScope);
      if (crossed) this.endedEarly.add(crossed);
    }
    return element !== undefined;
  }

  private findEnded(kind: Kind): PageElement | undefined {
    // Among SVG or MathML elements, an end tag passes every scope.
    for (let element = this.current; element?.isForeign; element = element.parent) {
      if (element.kind.name === kind.name) return element;
    }
    if (kind.isHeading) return this.search((open) => open.isHeading, isScope);
    if (kind.name === "template") return this.find(kind.name, () => false);
    if (kind.name === "table") return this.find(kind.name, isTemplate);
    if (kind.isTablePart) return this.find(kind.name, holdsSections);
    return this.find(
      kind.name,
      kind.isBlock || kind.isScope || kind.name === "button" ? isScope : isInlineScope,
    );
  }

  private makeRoomInTable(kind: Kind, offset: number): void {
    if (kind.name === "col" && this.current?.kind.name === "colgroup") return;
    const holds = kind.isCell ? holdsCells : kind.name === "tr" ? holdsRows : holdsSections;
    // A fragment of bare rows or cells has no holder; there a part ends the open one of its kind.
    if (this.current && holds(this.current.kind)) return;
    const holder = this.search(holds, () => false);
    if (holder) while (this.current !== holder) this.pop(offset);
    else {
      this.close(
        this.search((open) => (kind.isCell ? open.isCell : open.name === kind.name), holds),
        offset,
      );
    }
  }

  private endSibling({ name }: Kind, offset: number): void {
    switch (name) {
      case "li":
        this.close(this.find(name, isItemScope), offset);
        break;
      case "dd":
      case "dt":
        this.close(this.find("dd", isItemScope) ?? this.find("dt", isItemScope), offset);
        break;
      case "rt":
      case "rp":
        this.close(this.find("rt", named("ruby")) ?? this.find("rp", named("ruby")), offset);
        break;
      case "optgroup":
        this.close(this.find(name, isInlineScope) ?? this.find("option", isInlineScope), offset);
        break;
      case "a":
      case "button":
      case "option":
        this.close(this.find(name, isInlineScope), offset);
        break;
      case "table":
        this.close(this.find(name, isScope), offset);
    }
  }

  private close(element: PageElement | undefined, start: number, end = start): void {
    if (!element) return;
    while (this.current !== element) this.pop(start);
    this.pop(start, end);
    while (this.endedEarly.size > 0 && this.closeEndedEarly(end));
  }

  private closeEndedEarly(offset: number): boolean {
    const ended = this.current !== undefined && this.endedEarly.delete(this.current);
    if (ended) this.pop(offset);
    return ended;
  }

  private find(name: string, stopsAt: Test): PageElement | undefined {
    return this.counts[kindIndexOf(name)] ? this.search((kind) => kind.name === name, stopsAt) : undefined;
  }

  private search(matches: Test, stopsAt: Test): PageElement | undefined {
    for (let element = this.current; element; element = element.parent) {
      if (matches(element.kind)) return element;
      if (stopsAt(element.kind, element.isForeign)) break;
    }
    return undefined;
  }

  private count({ kind: { slot } }: PageElement, change: number): void {
    this.counts[slot] = (this.counts[slot] ?? 0) + change;
  }
}
