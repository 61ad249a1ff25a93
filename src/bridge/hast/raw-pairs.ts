import type { TreeNode } from "./hast-nodes.js";

const LONE_TAG = /^\s*<(\/?)([a-z][a-z\d-]*)(\s(?:"[^"]*"|'[^']*'|[^<>"'])*)?>\s*$/i;
const CLASS = /\sclass\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/i;

export interface RawPair {
  name: string;
  classes: string;
  /** The index of the end tag. */
  end: number;
}

/**
 * Markdown leaves `<kbd>x</kbd>` as three siblings, two of them `raw`. The core must see them as one element,
 * to leave code alone and to nest its spans well. The pairs are given by the index of their start tag.
 */
export function findRawPairs(siblings: readonly TreeNode[]): Map<number, RawPair> {
  const pairs = new Map<number, RawPair>();
  const open: { name: string; classes: string; start: number }[] = [];
  siblings.forEach(({ type, value = "" }, index) => {
    const [, slash, written, attributes = ""] = (type === "raw" ? LONE_TAG.exec(value) : null) ?? [];
    const name = written?.toLowerCase();
    if (name === undefined) return;
    if (!slash) {
      open.push({ name, classes: CLASS.exec(attributes)?.slice(1).join("") ?? "", start: index });
      return;
    }
    const depth = open.findLastIndex((tag) => tag.name === name);
    const [tag] = depth < 0 ? [] : open.splice(depth);
    if (tag) pairs.set(tag.start, { name, classes: tag.classes, end: index });
  });
  return pairs;
}
