import { type Attr, type Block, type Inline, inlineListsOf, replaceNodes } from "./pandoc-nodes.js";

/**
 * A note inside a passage is part of the passage, but its text is set elsewhere. So each of its paragraphs gets a
 * span of its own. `continuationOf` gives that span's `Attr`, or nothing for a span that is no passage.
 */
export function continueInNotes(part: unknown, continuationOf: (attr: Attr) => Attr | undefined): void {
  const visit = (within: unknown, around: readonly Attr[]): void => {
    replaceNodes(within, (node) => {
      if (node.t === "Span") visit(node.c[1], [node.c[0], ...around]);
      else if (node.t === "Note") for (const attr of around) wrapText(node.c, () => continuationOf(attr));
      else return undefined;
      return [node];
    });
  };
  visit(part, []);
}

function wrapText(blocks: Block[], makeAttr: () => Attr | undefined): void {
  const lists: Inline[][] = [];
  const collect = (part: unknown): void => {
    replaceNodes(part, (node) => {
      for (const list of inlineListsOf(node)) lists.push(list);
      if (node.t !== "DefinitionList") return inlineListsOf(node).length > 0 ? [node] : undefined;
      collect(node.c.map(([, definitions]) => definitions));
      return [node];
    });
  };
  collect(blocks);
  for (const list of lists) {
    const attr = list.length > 0 && makeAttr();
    if (attr) list.push({ t: "Span", c: [attr, list.splice(0)] });
  }
}
