import type { PageElement } from "./element.js";
import { hashOfKind, type Kind, KIND_HASHES } from "./kinds.js";

type Test = (kind: Kind, isForeign?: boolean) => boolean;

function named(list: string): Test {
  const names = list.split(" ");
  return (kind) => names.includes(kind.name);
}

const never: Test = () => false;
const holdsSections = named("table template");
const holdsRows = named("tbody thead tfoot table template");
const holdsCells: Test = (kind) => kind.name === "tr" || holdsRows(kind);
/** The "integration points" of SVG and MathML, whose content is HTML again. */
const holdsHtml = named("foreignobject desc title mi mo mn ms mtext annotation-xml");
const isScope: Test = (kind, isForeign) => kind.isScope || (isForeign === true && holdsHtml(kind));
const isParagraphScope: Test = (kind, isForeign) => isScope(kind, isForeign) || kind.name === "button";
const isTransparentToItems = named("address div p");
const isItemScope: Test = (kind, isForeign) =>
  isScope(kind, isForeign) || (kind.isBlock && !isTransparentToItems(kind));
const isInlineScope: Test = (kind, isForeign) => isScope(kind, isForeign) || kind.isBlock;
const isTemplate = named("template");
/** These end SVG or MathML, as blocks do: https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inforeign */
const isHtmlOnlyInline = named("b big br code em i img small span strong sub sup u");

/**
 * The stack of open elements, with the HTML standard's rules for omitted end tags. htmlparser2's own
 * rules look only at the innermost element, so they misread `<td><p>1<td>2` and `<li><b>a<li>b`.
 * https://html.spec.whatwg.org/multipage/parsing.html#tree-construction
 */
export class OpenElements {
  current: PageElement | undefined;
  depth = 0;
  /** How many elements are open for each hash of a name, so that most searches need not walk the stack. */
  private readonly counts = new Uint16Array(KIND_HASHES);
  /** Inline elements whose end tag came inside a block. They close when that block does. */
  private readonly endedEarly = new Set<PageElement | undefined>();

  constructor(private readonly listener: { close?(element: PageElement): void }) {}

  /** True where a start tag makes an SVG or MathML element. */
  get inForeignContent(): boolean {
    return this.current !== undefined && this.current.isForeign && !holdsHtml(this.current.kind);
  }

  has(name: string): boolean {
    return this.find(name, never) !== undefined;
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
    else this.close(this.findSiblingEndedBy(kind), offset);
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
    if (kind.name === "template") return this.find(kind.name, never);
    if (kind.name === "table") return this.find(kind.name, isTemplate);
    if (kind.isTablePart) return this.find(kind.name, holdsSections);
    const endsBlocks = kind.isBlock || kind.isScope || kind.name === "button";
    return this.find(kind.name, endsBlocks ? isScope : isInlineScope);
  }

  private makeRoomInTable(kind: Kind, offset: number): void {
    if (kind.name === "col" && this.current?.kind.name === "colgroup") return;
    const holds = kind.isCell ? holdsCells : kind.name === "tr" ? holdsRows : holdsSections;
    if (this.current && holds(this.current.kind)) return;
    const holder = this.search(holds, never);
    const isSameKind: Test = (open) => (kind.isCell ? open.isCell : open.name === kind.name);
    if (holder) while (this.current !== holder) this.pop(offset);
    // A fragment of bare rows or cells has no holder. There, a row ends the open row, and a cell the open cell.
    else this.close(this.search(isSameKind, holds), offset);
  }

  private findSiblingEndedBy({ name }: Kind): PageElement | undefined {
    switch (name) {
      case "li":
        return this.find(name, isItemScope);
      case "dd":
      case "dt":
        return this.find("dd", isItemScope) ?? this.find("dt", isItemScope);
      case "rt":
      case "rp":
        return this.find("rt", named("ruby")) ?? this.find("rp", named("ruby"));
      case "optgroup":
        return this.find(name, isInlineScope) ?? this.find("option", isInlineScope);
      case "a":
      case "button":
      case "option":
        return this.find(name, isInlineScope);
      default:
        return name === "table" ? this.find(name, isScope) : undefined;
    }
  }

  private close(element: PageElement | undefined, start: number, end = start): void {
    if (!element) return;
    while (this.current !== element) this.pop(start);
    this.pop(start, end);
    while (this.endedEarly.size > 0 && this.endedEarly.delete(this.current)) this.pop(end);
  }

  private find(name: string, stopsAt: Test): PageElement | undefined {
    return this.counts[hashOfKind(name)] ? this.search((kind) => kind.name === name, stopsAt) : undefined;
  }

  private search(matches: Test, stopsAt: Test): PageElement | undefined {
    for (let element = this.current; element; element = element.parent) {
      if (matches(element.kind)) return element;
      if (stopsAt(element.kind, element.isForeign)) break;
    }
    return undefined;
  }

  private count({ kind: { hash } }: PageElement, change: number): void {
    this.counts[hash] = (this.counts[hash] ?? 0) + change;
  }
}
