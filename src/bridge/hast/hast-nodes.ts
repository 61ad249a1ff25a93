import type { Place } from "../../base/diagnostics.js";

export interface JsxAttribute {
  type: string;
  name?: string;
  value?: string | { type: string; value: string; data?: { estree?: unknown } } | null;
}

/** The fields that we read from a node of hast (https://github.com/syntax-tree/hast), mdast or MDX. */
export interface TreeNode {
  type: string;
  value?: string;
  children?: TreeNode[];
  position?: { start: Place & { offset?: number }; end: Place & { offset?: number } };
  data?: Record<string, unknown>;
  /** For an element. A `<template>` keeps its children in `content`. */
  tagName?: string;
  properties?: Record<string, unknown>;
  content?: TreeNode;
  /** For a JSX element. */
  name?: string | null;
  attributes?: JsxAttribute[];
}

export interface PageFile {
  path?: string | undefined;
  value?: string | Uint8Array;
  data: Record<string, unknown>;
}

/** A vfile: https://github.com/vfile/vfile */
export interface SourceFile extends PageFile {
  message(reason: string, options: { place: Place; ruleId: string; source: string }): { file?: string };
}

export interface Processor {
  attachers: readonly (readonly [{ name: string }, ...unknown[]])[];
  data(): { micromarkExtensions?: unknown[] };
}

export function isJsxElement({ type }: TreeNode): boolean {
  return type === "mdxJsxFlowElement" || type === "mdxJsxTextElement";
}

/** The node and its descendants, in document order. */
export function* nodesIn(node: TreeNode): Generator<TreeNode> {
  yield node;
  for (const child of node.children ?? []) yield* nodesIn(child);
}

export function sourceOf({ value = "" }: PageFile): string {
  return typeof value === "string" ? value : new TextDecoder().decode(value);
}
