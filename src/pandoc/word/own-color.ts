import { type Block, type Inline, replaceNodes } from "../nodes.js";

/** Until citeproc has run, a citation holds its source, which citeproc replaces together with any colour. */
export function isUnrendered(citation: Inline[]): boolean {
  return citation.some((node) => node.t === "Str" && node.c.includes("@"));
}

/** Whether some of the text is written by Pandoc or Word alone, and so stays dark whatever the look. */
export function holdsUncoloredText(blocks: Block[]): boolean {
  let isFound = false;
  replaceNodes(blocks, (node) => {
    isFound ||=
      ["Note", "Math", "CodeBlock", "BulletList", "OrderedList"].includes(node.t) ||
      (node.t === "Cite" && isUnrendered(node.c[1])) ||
      ((node.t === "RawInline" || node.t === "RawBlock") && node.c[0] === "openxml");
    return isFound ? [node] : undefined;
  });
  return isFound;
}
