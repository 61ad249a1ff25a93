import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Node } from "postcss-value-parser";
import { valueParser } from "./css-libraries.js";
import { unescapeCss } from "./escape.js";

// One compiled sheet serves pages in many folders, so its relative URLs are kept absolute behind this mark.
const MARK = "hh-url:";
const MARKED = new RegExp(`"${MARK}([^"]*)"`, "g");
const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:|[/#?]|$)/i;

const folderUrl = (folder: string): URL => pathToFileURL(path.join(folder, path.sep));

/** Marks the relative URLs in a declaration's value or, with `isImport`, in the parameters of `@import`. */
export function anchorUrls(value: string, folder: string, isImport = false): string {
  if (!isImport && !/url\(|image-set\(/i.test(value)) return value;
  const anchor = (node: Node | undefined): void => {
    const target = node && unescapeCss(node.value).trim();
    if (target === undefined || NOT_RELATIVE.test(target)) return;
    const href = new URL(target, folderUrl(folder)).href.replaceAll("\\", "%5C");
    Object.assign(node as Node, { type: "string", quote: '"', value: MARK + href });
  };
  const parsed = valueParser()(value);
  if (isImport && parsed.nodes[0]?.type === "string") anchor(parsed.nodes[0]);
  parsed.walk((node) => {
    if (node.type !== "function") return;
    if (/^url$/i.test(node.value)) anchor(node.nodes[0]);
    else if (/image-set$/i.test(node.value)) {
      node.nodes.filter(({ type }) => type === "string").forEach(anchor);
    }
  });
  return valueParser().stringify(parsed.nodes);
}

/** Makes the marked URLs relative to the folder of the page that will hold them. */
export function rebaseUrls(css: string, pageFolder: string): string {
  if (!css.includes(MARK)) return css;
  const base = folderUrl(pageFolder);
  return css.replace(MARKED, (marked, href: string) =>
    URL.canParse(href) ? `"${relativeUrl(base, new URL(href))}"` : marked,
  );
}

function relativeUrl(base: URL, target: URL): string {
  const drive = (url: URL): string => url.host + (/^\/[a-z]:/i.exec(url.pathname)?.[0].toLowerCase() ?? "");
  if (drive(base) !== drive(target)) return target.href;
  const relative = path.posix.relative(base.pathname, target.pathname) || ".";
  // Without `./`, a first segment with a colon would read as a scheme.
  return (/^[^/]*:/.test(relative) ? "./" : "") + relative + target.search + target.hash;
}
