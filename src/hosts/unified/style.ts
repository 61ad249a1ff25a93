import { objectWith } from "../../bridge/hast/expressions.js";
import { changeAttributes } from "../../bridge/hast/hast-attributes.js";
import { nodesIn, type Processor, type SourceFile, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import { BLOCK_ATTRIBUTE } from "../../styling/block/stored-format.js";

/** The style goes into the head. Without a head it goes last, since themes style the first child of their content. */
export function addStyle(root: TreeNode, css: string, processor: Processor, file: SourceFile): void {
  const style = styleNode(`\n${css}\n`, processor, file);
  changeAttributes(style, {}, { [BLOCK_ATTRIBUTE]: "" });
  const head = root.children?.some(({ tagName }) => tagName === "html")
    ? [...nodesIn(root)].find(({ tagName }) => tagName === "head")
    : undefined;
  (head ?? root).children?.push(style);
}

function styleNode(css: string, { attachers }: Processor, file: SourceFile): TreeNode {
  const compilesToJsx = attachers.some(([plugin]) => plugin.name === "rehypeRecma");
  if (!compilesToJsx) {
    return { type: "element", tagName: "style", properties: {}, children: [{ type: "text", value: css }] };
  }
  // JSX runtimes escape a style's text. Astro and React each have an attribute for text that must stay as it is.
  const content =
    "astro" in file.data
      ? { type: "mdxJsxAttribute", name: "set:html", value: css }
      : { type: "mdxJsxAttribute", name: "dangerouslySetInnerHTML", value: objectWith("__html", css) };
  return { type: "mdxJsxFlowElement", name: "style", attributes: [content], children: [] };
}
