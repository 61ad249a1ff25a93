import { isDeepStrictEqual } from "node:util";
import { lazy } from "../../base/lazy.js";
import { slotOf } from "../../bridge/numbered-html.js";
import { readWords, writeFormula } from "../../bridge/pandoc-tree/inline-words.js";
import {
  type Attr,
  type Block,
  type Inline,
  noAttr,
  type Node,
  replaceNodes,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Additions } from "../../bridge/pandoc-tree/read-document.js";
import { isChangedPassage } from "../../bridge/pandoc-tree/removed-parts.js";
import { nodeOf, type PandocSlot } from "../../bridge/pandoc-tree/slots.js";
import { isDeletion } from "../../page/element.js";
import { escapeHtml } from "../../page/text.js";
import { childElements, isElement, isText, lineage, type TreeElement } from "../../page/tree.js";
import type { Appearance } from "../../styling/appearance/appearance.js";

/** A no-break space: wide enough to show a legend's colour, and never trimmed away. */
const SWATCH = "\u00A0";

/** Brings the looks of a page's elements onto spans and cells, which are all that a look writer knows. */
export class NodeLooks implements Additions {
  readonly takesAttributes = false;
  readonly byAttr = new Map<Attr, Appearance>();
  /** The spans of `--since` and of `--deletions`. They do not continue in a note, which is compared by itself. */
  readonly changes = new Set<Attr>();
  readonly removals = new Set<Attr>();
  /** The `del` elements that have found a place in the document. */
  readonly shownDeletions = new Set<TreeElement>();
  /** The spans that a marker or the author made, unlike those that carry a block's look. */
  private readonly passages = new Set<Attr>();
  private readonly formulas = lazy(() => {
    const nodes = this.slots.map(nodeOf).filter((node) => node?.t === "Math");
    return new Map(nodes.map((node) => [writeFormula(node.c[1]), node]));
  });

  constructor(
    private readonly appearanceOf: (element: TreeElement) => Appearance,
    private readonly slots: readonly PandocSlot[],
  ) {}

  readonly passage = (element: TreeElement | undefined, _: Attr, content: Inline[]): Inline[] => {
    const attr = noAttr();
    if (!element || content.length === 0 || !this.keepPassage(attr, element)) return content;
    return [{ t: "Span", c: [attr, content] }];
  };

  readonly continuationOf = (attr: Attr): Attr | undefined => {
    const [look, continued] = [this.byAttr.get(attr), noAttr()];
    return look && this.passages.has(attr) && this.keep(continued, look) ? continued : undefined;
  };

  /** A paragraph for each line of the legend. */
  readonly legend = (legend: TreeElement): Block[] =>
    childElements(legend).map((line) => ({ t: "Para", c: this.legendParts(line) }));

  /** Gives the document's own nodes their looks, once the document is read back. */
  addToOwnNodes(elements: readonly TreeElement[], document: unknown): void {
    const wrapped = new Map<Node, Appearance>();
    for (const element of elements) {
      const slot = slotOf(element, this.slots);
      if (!slot || slot.isScaffold) continue;
      const node = nodeOf(slot);
      const { isCell, isBlock } = element.scanned.kind;
      if (slot.attr && isCell) this.keep(slot.attr, this.lookFromBlocks(element));
      else if (node?.t === "Span") this.keepPassage(node.c[0], element);
      else if (node?.t === "Code" || node?.t === "Link") wrapped.set(node, this.ownLook(element));
      else if (slot.list && slot.holds === "inlines" && (node?.t === "Plain" || isBlock)) {
        const content = slot.list.splice(0) as Inline[];
        for (const part of this.spanWith(this.lookFromBlocks(element), content)) slot.list.push(part);
      }
    }
    replaceNodes(document, (node) => {
      const look = wrapped.get(node);
      wrapped.delete(node);
      return look && this.spanWith(look, [node as Inline]);
    });
  }

  /** For a match in code. Padding would push the columns out of line. */
  inCode(span: TreeElement, content: Inline[]): Inline[] {
    if (isDeletion(span.scanned)) this.shownDeletions.add(span);
    return this.spanWith({ ...this.appearanceOf(span), padding: undefined }, content);
  }

  /** For a raw table's cell or caption. Nothing if the look is empty. */
  shownLookOfBlock(element: TreeElement): Appearance | undefined {
    return ifShown(this.lookFromBlocks(element));
  }

  /** For the passages around text in a raw table, from the inside out. Nothing if the look is empty. */
  shownLookOf(elements: readonly TreeElement[]): Appearance | undefined {
    const padding = elements.map(this.appearanceOf).find(({ fill }) => fill)?.padding;
    return ifShown({ ...this.merged(elements), padding });
  }

  /** The merged looks of the element and the blocks around it, up to an enclosing cell, which has its own look. */
  private lookFromBlocks(element: TreeElement): Appearance {
    const line = lineage(element);
    const cell = line.findIndex(
      (above) => above !== element && above.scanned.kind.isCell && slotOf(above, this.slots),
    );
    const blocks = line.slice(0, cell < 0 ? undefined : cell).filter((above) => above.scanned.kind.isBlock);
    return this.merged(blocks);
  }

  /** The element's look without an inherited colour, so that a link keeps its link colour. */
  private ownLook(element: TreeElement): Appearance {
    const look = this.appearanceOf(element);
    const isInherited = isDeepStrictEqual(look.color, this.merged(lineage(element).slice(1)).color);
    return isInherited && !look.fill ? { ...look, color: undefined } : look;
  }

  /** `elements` go from the inside out, and inner ones win. A block's padding does not pass to its text. */
  private merged(elements: readonly TreeElement[]): Appearance {
    const entries = elements.toReversed().flatMap((element) => Object.entries(this.appearanceOf(element)));
    return Object.fromEntries(entries.filter(([key, value]) => value !== undefined && key !== "padding"));
  }

  private legendParts(element: TreeElement): Inline[] {
    return element.children.flatMap((child): Inline[] => {
      if (isText(child)) return this.legendText(child.data);
      if (!isElement(child)) return [];
      if (child.name === "b") return [{ t: "Strong", c: this.legendParts(child) }];
      if (child.name !== "i") return this.legendParts(child);
      const width = child.prev || child.next ? 1 : 3;
      return this.spanWith(this.appearanceOf(child), [{ t: "Str", c: SWATCH.repeat(width) }]);
    });
  }

  /** A legend quotes cells as text. Text in `\(` and `\)` becomes a formula only if the document has that formula. */
  private legendText(text: string): Inline[] {
    return text.split(/(\\\(.*?\\\))/).flatMap((part) => {
      const formula = this.formulas().get(part);
      return formula ? [structuredClone(formula)] : readWords(escapeHtml(part));
    });
  }

  spanWith(look: Appearance, content: Inline[]): Inline[] {
    const attr = noAttr();
    return content.length > 0 && this.keep(attr, look) ? [{ t: "Span", c: [attr, content] }] : content;
  }

  private keepPassage(attr: Attr, element: TreeElement): boolean {
    if (isDeletion(element.scanned)) this.shownDeletions.add(element);
    (isDeletion(element.scanned)
      ? this.removals
      : isChangedPassage(element)
        ? this.changes
        : this.passages
    ).add(attr);
    return this.keep(attr, this.appearanceOf(element));
  }

  /** Records the look, unless it is empty. Returns whether it did. */
  private keep(attr: Attr, look: Appearance): boolean {
    const shows = ifShown(look) !== undefined;
    if (shows) this.byAttr.set(attr, look);
    return shows;
  }
}

function ifShown(look: Appearance): Appearance | undefined {
  return Object.values(look).some((value) => value !== undefined) ? look : undefined;
}
