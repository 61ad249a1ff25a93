import { closest, type PageElement, wordsOf } from "../../page/element.js";

/** The elements that limit how far a marker may reach from where it begins. */
export interface Bounds {
  /** The nearest block. An angle marker ends in it. */
  block: PageElement | undefined;
  /** The nearest cell, title, option or template. No marker enters or leaves one half-way. */
  enclosure: PageElement | undefined;
  /** No span can stand here, so a marker goes and only its text stays. */
  isTextOnly: boolean;
}

const TEXT_ONLY = new Set(["title", "option", "select"]);

const isEnclosure = ({ kind }: PageElement): boolean =>
  kind.isCell || kind.name === "template" || TEXT_ONLY.has(kind.name);

export function boundsOf(parent: PageElement | undefined): Bounds {
  const block = closest(parent, (element) => element.kind.isBlock || isEnclosure(element));
  const enclosure = closest(block, isEnclosure);
  return { block, enclosure, isTextOnly: enclosure !== undefined && TEXT_ONLY.has(enclosure.kind.name) };
}

/** The element whose end a brace marker cannot outlive: the one that holds its block's siblings. */
export function braceLimit({ block, enclosure }: Bounds): PageElement | undefined {
  if (!block || block === enclosure) return block;
  const { parent } = block;
  // Paragraphs are siblings to their author even if each has a wrapper: a loose list's item, or Asciidoctor's div.
  const isWrapped =
    block.kind.name === "p" &&
    parent &&
    (parent.kind.name === "li" || wordsOf(parent, "class").includes("paragraph"));
  return isWrapped ? parent.parent : parent;
}
