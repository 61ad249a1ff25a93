import type { TreeElement } from "./tree.js";

/** The id that a link within the page points to. */
export function targetOf({ name, attribs: { href } }: TreeElement): string | undefined {
  if (name !== "a" || !href?.startsWith("#")) return undefined;
  try {
    return decodeURIComponent(href.slice(1));
  } catch {
    return href.slice(1);
  }
}
