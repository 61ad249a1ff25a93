import type { TreeElement } from "./tree.js";

/** The id that a link within the page points to. */
export function targetOf({ name, attribs: { href } }: TreeElement): string | undefined {
  return name === "a" && href?.startsWith("#") ? decodeUrl(href.slice(1)) : undefined;
}

/** Resolves percent escapes. A text with a broken escape is returned as it is. */
export function decodeUrl(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** The file that a relative URL names, as a path from the page's folder. */
export function relativePathOf(url: string | undefined): string | undefined {
  const path = url?.trim().replace(/[?#][^]*/, "");
  return path && !/^(?:[a-z][a-z\d+.-]*:|[/\\])/i.test(path) ? decodeUrl(path) : undefined;
}
