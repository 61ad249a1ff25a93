import type { Warning } from "../../base/diagnostics.js";
import { isJsxElement, nodesIn, type Processor, type TreeNode } from "../../bridge/hast/hast-nodes.js";

/** Code that the host draws after our step, from its plain text. A span in it would be lost, or would spoil it. */
export interface LateCode {
  holds: (node: TreeNode) => boolean;
  /** Who draws it, and what to do about that. */
  reason: string;
}

const HIGHLIGHTER = /^rehype.*(?:shiki|prism|highlight$|prettycode|expressivecode|starrynight)/i;

export function isPlainCodeBlock({ tagName, children = [] }: TreeNode): boolean {
  const [code] = children;
  return tagName === "pre" && code?.tagName === "code" && !code.children?.some(({ type }) => type !== "text");
}

export function isCodeComponent(node: TreeNode): boolean {
  return isJsxElement(node) && /^Code(?:Block|Inline)?$/.test(node.name ?? "");
}

/** Plain code blocks, if the processor has one of the known syntax highlighters. */
export function lateCodeOf({ attachers }: Processor): LateCode | undefined {
  const name = attachers.find(([plugin]) => HIGHLIGHTER.test(plugin.name))?.[0].name;
  const own = attachers.findIndex(([plugin]) => plugin.name === "highlightHtml");
  if (name === undefined || attachers.findIndex(([plugin]) => plugin.name === name) < own) return undefined;
  return {
    holds: isPlainCodeBlock,
    reason: `${name} colours it later; put highlight-html after that plugin`,
  };
}

/** Returns the step that puts such code back as it is now, with a warning at the first that had changed. */
export function keepLateCode(root: TreeNode, { holds, reason }: LateCode): () => Warning[] {
  const kept = [...nodesIn(root)].filter(holds).map((code) => ({
    code,
    nodes: new Map(Array.from(nodesIn(code), (node) => [node, node.children])),
  }));
  return () => {
    const changed = kept.filter(({ code, nodes }) =>
      [...nodesIn(code)].some((node) => node.type !== "text" && !nodes.has(node)),
    );
    for (const { nodes } of changed) {
      for (const [node, children] of nodes) if (children) node.children = children;
    }
    return changed.slice(0, 1).map(({ code }) => {
      const { line = 1, column = 1 } = code.position?.start ?? {};
      return {
        code: "script-code",
        message: `a match is not shown in this code, since ${reason}`,
        line,
        column,
      };
    });
  };
}
