import { type Block, type Inline, replaceNodes } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { besideDisplayMaths } from "./display-maths.js";
import type { RunFormat } from "./run-format.js";

const NODES = [
  ["bold", "Strong"],
  ["italic", "Emph"],
  ["underline", "Underline"],
  ["strike", "Strikeout"],
] as const;

/** Wraps content in Pandoc's own nodes, which also style text that cannot be raw, such as a pending citation. */
export function inStylingNodes(content: Inline[], inner: RunFormat, around: RunFormat): Inline[] {
  // Pandoc treats an image or a formula differently while it stands alone in its paragraph.
  if (content.every(({ t }) => t === "Image" || t === "Math")) return content;
  const added = NODES.filter(([key]) => inner[key] && !around[key]);
  return added.reduce<Inline[]>((c, [, t]) => [{ t, c }], content);
}

export function styleParagraphs(blocks: Block[], inner: RunFormat, around: RunFormat): void {
  const styled = (content: Inline[]): Inline[] =>
    besideDisplayMaths(content, (text) => inStylingNodes(text, inner, around));
  replaceNodes(blocks, (node) => {
    switch (node.t) {
      case "Plain":
      case "Para":
        return [{ t: node.t, c: styled(node.c) }];
      case "LineBlock":
        return [{ t: node.t, c: node.c.map(styled) }];
      case "Header":
        return [{ t: node.t, c: [node.c[0], node.c[1], styled(node.c[2])] }];
      case "DefinitionList":
        for (const item of node.c) item[0] = styled(item[0]);
        return undefined;
      case "Note":
        return [node];
      default:
        return undefined;
    }
  });
}
