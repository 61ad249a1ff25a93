import type { Warning } from "../../base/diagnostics.js";
import { inFile } from "../../base/files/errors.js";
import { objectWith } from "../../bridge/hast/expressions.js";
import { changeAttributes } from "../../bridge/hast/hast-attributes.js";
import {
  nodesIn,
  type PageFile,
  type Processor,
  type SourceFile,
  sourceOf,
  type TreeNode,
} from "../../bridge/hast/hast-nodes.js";
import { readIntoHast } from "../../bridge/hast/read-hast.js";
import { NumberedHast } from "../../bridge/hast/write-hast.js";
import { BLOCK_ATTRIBUTE } from "../../styling/block/stored-format.js";
import type { ContentHighlighter } from "../content.js";
import { keepLateCode, type LateCode, lateCodeOf } from "./late-code.js";
import { locatorOf } from "./locate.js";
import { acceptMarkers, restoreHyphens } from "./marker-syntax.js";

export type Transformer = (root: TreeNode, file: SourceFile) => undefined;

/** Sets a processor up for markers. `show` is for hosts that never print a file's messages. */
export function attach(
  processor: Processor,
  highlighter: ContentHighlighter,
  show?: (warnings: Warning[], file: SourceFile, root: TreeNode) => void,
  lateCode?: LateCode,
): Transformer {
  acceptMarkers(processor);
  return (root, file) => {
    const warnings = highlightTree(
      root,
      file,
      highlighter,
      compilesToJsx(processor),
      lateCode ?? lateCodeOf(processor),
    );
    for (const warning of warnings) addMessage(file, warning);
    show?.(warnings, file, root);
  };
}

export function compilesToJsx({ attachers }: Processor): boolean {
  return attachers.some(([plugin]) => plugin.name === "rehypeRecma");
}

/** Changes a hast tree in place, and adds its CSS. */
export function highlightTree(
  root: TreeNode,
  file: PageFile,
  highlighter: ContentHighlighter,
  isJsx = false,
  lateCode?: LateCode,
): Warning[] {
  const source = sourceOf(file);
  restoreHyphens(root, source);
  const numbered = new NumberedHast(root);
  try {
    const locate = locatorOf(numbered, source);
    const { html, css, warnings } = highlighter.process(numbered.html, { path: file.path, locate });
    if (html !== numbered.html) {
      const restoreCode = lateCode && keepLateCode(root, lateCode);
      readIntoHast(root, html, numbered.slots);
      warnings.push(...(restoreCode?.() ?? []));
    }
    if (css) addStyle(root, styleNode(`\n${css}\n`, file, isJsx));
    return warnings;
  } catch (error) {
    throw file.path === undefined ? error : inFile(error, file.path);
  }
}

function addMessage(file: SourceFile, { code, message, line, column, file: stylesheet }: Warning): void {
  const added = file.message(message, { place: { line, column }, ruleId: code, source: "highlight-html" });
  if (stylesheet !== undefined) added.file = stylesheet;
}

/** The style goes into the head. Without a head it goes last, since themes style the first child of their content. */
function addStyle(root: TreeNode, style: TreeNode): void {
  changeAttributes(style, {}, { [BLOCK_ATTRIBUTE]: "" });
  const head = root.children?.some(({ tagName }) => tagName === "html")
    ? [...nodesIn(root)].find(({ tagName }) => tagName === "head")
    : undefined;
  (head ?? root).children?.push(style);
}

function styleNode(css: string, file: PageFile, isJsx: boolean): TreeNode {
  if (!isJsx) {
    return { type: "element", tagName: "style", properties: {}, children: [{ type: "text", value: css }] };
  }
  // JSX runtimes escape a style's text. Astro and React each have an attribute for text that must stay as it is.
  const content =
    "astro" in file.data
      ? { type: "mdxJsxAttribute", name: "set:html", value: css }
      : { type: "mdxJsxAttribute", name: "dangerouslySetInnerHTML", value: objectWith("__html", css) };
  return { type: "mdxJsxFlowElement", name: "style", attributes: [content], children: [] };
}
