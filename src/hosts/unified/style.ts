import { objectWith } from "../../bridge/hast/expressions.js";
import { changeAttributes } from "../../bridge/hast/hast-attributes.js";
import {
  type JsxAttribute,
  nodesIn,
  type Processor,
  type SourceFile,
  type TreeNode,
} from "../../bridge/hast/hast-nodes.js";
import { BLOCK_ATTRIBUTE } from "../../styling/block/stored-format.js";

/** What becomes of the tree. JSX runtimes escape a style's text, and each has its own way to be told not to. */
export type Output = "html" | "react" | "astro";

export function outputOf({ attachers }: Processor, file: SourceFile): Output {
  if (!attachers.some(([plugin]) => plugin.name === "rehypeRecma")) return "html";
  return "astro" in file.data ? "astro" : "react";
}

/** In the head if there is one. Otherwise last, since themes style the first child of their content. */
export function addStyle(root: TreeNode, css: string, output: Output): void {
  const style = styleNode(`\n${css}\n`, output);
  changeAttributes(style, {}, { [BLOCK_ATTRIBUTE]: "" });
  const head = root.children?.some(({ tagName }) => tagName === "html")
    ? [...nodesIn(root)].find(({ tagName }) => tagName === "head")
    : undefined;
  (head ?? root).children?.push(style);
}

function styleNode(css: string, output: Output): TreeNode {
  if (output === "html") {
    return { type: "element", tagName: "style", properties: {}, children: [{ type: "text", value: css }] };
  }
  const content: JsxAttribute =
    output === "astro"
      ? { type: "mdxJsxAttribute", name: "set:html", value: css }
      : { type: "mdxJsxAttribute", name: "dangerouslySetInnerHTML", value: objectWith("__html", css) };
  return { type: "mdxJsxFlowElement", name: "style", attributes: [content], children: [] };
}
