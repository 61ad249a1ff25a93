import { nodesIn, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";

const TAG = new RegExp(String.raw`(?<![^\s{<|])${TAG_PATTERN}`, "g");
const withOneDash = (tag: string): string => tag.replace(/[-–—]{2,}|[–—]/g, "—");

/** Smart punctuation makes a dash of the hyphens in `.note--wide`. The source tells how the tag was typed. */
export function restoreHyphens(root: TreeNode, source: string): void {
  const typed = new Map(
    (source.match(TAG) ?? []).filter((tag) => tag.includes("--")).map((tag) => [withOneDash(tag), tag]),
  );
  if (typed.size === 0) return;
  for (const parent of nodesIn(root)) {
    const isCell = parent.tagName === "td" || parent.tagName === "th";
    if (parent.tagName === "code") continue;
    for (const node of parent.children ?? []) {
      if (node.type !== "text") continue;
      node.value = node.value?.replace(TAG, (tag, offset: number, text: string) =>
        isCell || /[{<]/.test(text.charAt(offset - 1)) ? (typed.get(withOneDash(tag)) ?? tag) : tag,
      );
    }
  }
}
