import type { Place } from "../../base/diagnostics.js";

export interface JsxAttribute {
  type: string;
  name?: string;
  value?: string | { type: string; value: string; data?: { estree?: unknown } } | null;
}

/** A node of hast, mdast or MDX, as far as it is read here. */
export interface TreeNode {
  type: string;
  value?: string;
  children?: TreeNode[];
  position?: { start: Place & { offset?: number }; end: Place & { offset?: number } };
  data?: Record<string, unknown>;
  /** Of an element. A template keeps its children in `content`. */
  tagName?: string;
  properties?: Record<string, unknown>;
  content?: TreeNode;
  /** Of a JSX element. */
  name?: string | null;
  attributes?: JsxAttribute[];
}

export interface SourceFile {
  path?: string | undefined;
  value?: string | Uint8Array;
  data: Record<string, unknown>;
  message(reason: string, options: { place: Place; ruleId: string; source: string }): { file?: string };
}

export interface Processor {
  attachers: readonly (readonly [{ name: string }, ...unknown[]])[];
  data(): { micromarkExtensions?: unknown[] };
}

export function isJsxElement({ type }: TreeNode): boolean {
  return type === "mdxJsxFlowElement" || type === "mdxJsxTextElement";
}

/** The node and all below it, in document order. */
export function* nodesIn(node: TreeNode): Generator<TreeNode> {
  yield node;
  for (const child of node.children ?? []) yield* nodesIn(child);
}

export function sourceOf({ value = "" }: SourceFile): string {
  return typeof value === "string" ? value : new TextDecoder().decode(value);
}
