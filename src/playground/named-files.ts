import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isInside } from "../base/files/paths.js";
import type { PageText } from "../page/draft.js";
import { attributeOf } from "../page/element.js";
import { scan } from "../page/scan.js";

const TYPES: Partial<Record<string, string>> = {
  ".css": "text/css",
  ".apng": "image/apng",
  ".avif": "image/avif",
  ".bmp": "image/bmp",
  ".gif": "image/gif",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".webp": "image/webp",
};
const LOADING_ELEMENTS = new Set(["link", "img", "source", "image", "use", "video", "input"]);
const URL_ATTRIBUTES = ["src", "href", "xlink:href", "poster"];
/** `url()` without quotes, or any string, since `@import` and `image-set()` take those. */
const CSS_URL = /url\(\s*([^\s"')]+)|"([^"\n]*)"|'([^'\n]*)'/gi;

export interface Asset {
  file: string;
  type: string;
}

/**
 * `named` are the images and styles under `folder` that a page or its styles refer to, as paths from there.
 * `withheld` are the addresses of those that lie outside `folder`, but not on the web.
 */
export function namedFiles(page: PageText, folder: string): Record<"named" | "withheld", Set<string>> {
  const [named, withheld] = [new Set<string>(), new Set<string>()];
  const add = (url: string, from: string): void => {
    const file = fileAt(url, from);
    const name = file && path.relative(folder, file);
    const asset = name && !named.has(name) ? assetAt(name, folder) : undefined;
    if (file && !isInside(file, folder) && path.extname(file).toLowerCase() in TYPES) withheld.add(url);
    if (!file || !name || !asset) return;
    named.add(name);
    if (asset.type !== "text/css") return;
    for (const inner of urlsInCss(fs.readFileSync(asset.file, "utf8"))) add(inner, path.dirname(file));
  };
  for (const url of urlsInPage(page)) add(url, folder);
  return { named, withheld };
}

/** Gives only an image or stylesheet that is in the folder and not hidden, before and after following links. */
export function assetAt(name: string, folder: string): Asset | undefined {
  const typeOf = (file: string, root: string): string | undefined => {
    const isHidden = path
      .relative(root, file)
      .split(path.sep)
      .some((part) => part.startsWith("."));
    return isInside(file, root) && !isHidden ? TYPES[path.extname(file).toLowerCase()] : undefined;
  };
  try {
    const requested = path.resolve(folder, name);
    if (typeOf(requested, folder) === undefined) return undefined;
    const file = fs.realpathSync(requested);
    const type = typeOf(file, fs.realpathSync(folder));
    fs.accessSync(file, fs.constants.R_OK);
    return type !== undefined && fs.statSync(file).isFile() ? { file, type } : undefined;
  } catch {
    return undefined;
  }
}

function urlsInPage(page: PageText): string[] {
  const urls: string[][] = [];
  scan(page, {
    close(element) {
      const { name } = element.kind;
      const valueOf = (attribute: string): string => attributeOf(element, attribute) ?? "";
      const css =
        name === "style" ? page.text.slice(element.contentStart, element.contentEnd) : valueOf("style");
      urls.push(urlsInCss(css));
      if (LOADING_ELEMENTS.has(name)) {
        urls.push(URL_ATTRIBUTES.map(valueOf), valueOf("srcset").split(/[\s,]+/));
      }
    },
  });
  return urls.flat();
}

function urlsInCss(css: string): string[] {
  return Array.from(css.matchAll(CSS_URL), ([, bare, double, single]) => bare ?? double ?? single ?? "");
}

function fileAt(url: string, folder: string): string | undefined {
  if (/^(?:[a-z][a-z\d+.-]*:|[/\\#?]|$)/i.test(url.trim())) return undefined;
  try {
    return fileURLToPath(new URL(url, pathToFileURL(folder + path.sep)));
  } catch {
    return undefined;
  }
}
