import { type Block, isRendered, replaceNodes } from "../../bridge/pandoc-tree/pandoc-nodes.js";

/** Whether some of the text is written by Pandoc or Word alone, and so stays dark whatever the look. */
export function holdsUncoloredText(blocks: Block[]): boolean {
  let isFound = false;
  replaceNodes(blocks, (node) => {
    isFound ||=
      ["Note", "Math", "CodeBlock", "BulletList", "OrderedList"].includes(node.t) ||
      (node.t === "Cite" && !isRendered(node.c[1])) ||
      ((node.t === "RawInline" || node.t === "RawBlock") && node.c[0] === "openxml");
    return isFound ? [node] : undefined;
  });
  return isFound;
}
