import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Importer } from "sass";
import { decodeTextFile } from "../../base/files/encoding.js";
import { isInside } from "../../base/files/paths.js";
import { lazy } from "../../base/lazy.js";
import { packagePath } from "../../base/package.js";
import type { StyleSource } from "../../page/page.js";
import { type Inputs, readInput } from "./cache.js";
import { withPlainSpaces } from "./odd-spaces.js";

const ownModule = lazy(() => packagePath("styles/_index.scss"));
const SYNTAXES: Record<string, StyleSource["syntax"]> = {
  ".sass": "indented",
  ".scss": "scss",
  ".css": "css",
};

export function syntaxOf(file: string): StyleSource["syntax"] | undefined {
  return SYNTAXES[path.extname(file).toLowerCase()];
}

/**
 * Loads files for Sass, by Sass's own rules. Its built-in loader reads only UTF-8, cannot be confined,
 * and does not tell which files it looked for in vain, which the cache must know.
 */
export function createImporter(
  source: StyleSource,
  loadPaths: readonly string[],
  inputs: Inputs,
  edit: (text: string) => string = (text) => text,
): Importer<"sync"> {
  const contents = new Map<string, Buffer>();
  const exists = (file: string): boolean => {
    const bytes = readInput(file, inputs);
    if (bytes) contents.set(file, bytes);
    return bytes !== undefined;
  };

  return {
    canonicalize(url, { fromImport }) {
      if (url === "highlight-html") return exists(ownModule()) ? pathToFileURL(ownModule()) : null;
      // Sass first asks with the URL resolved against the loading file, then with the bare URL.
      const targets = url.startsWith("file:")
        ? [url]
        : loadPaths.map((folder) => new URL(url, pathToFileURL(folder + path.sep)).href);
      for (const target of targets.filter((href) => href.startsWith("file:"))) {
        const file = findStylesheet(fileURLToPath(target), fromImport, exists);
        if (file === undefined) continue;
        if (source.isConfined) {
          requireInside(file, [source.folder, ...loadPaths, ...(source.alsoAllowed ?? [])]);
        }
        return pathToFileURL(file);
      }
      return null;
    },
    load(url) {
      const file = fileURLToPath(url);
      const bytes = contents.get(file);
      if (!bytes) return null;
      const text = edit(withPlainSpaces(decodeTextFile(bytes, file)));
      return { contents: text, syntax: syntaxOf(file) ?? "scss", sourceMapUrl: url };
    },
  };
}

function findStylesheet(
  target: string,
  fromImport: boolean,
  exists: (file: string) => boolean,
): string | undefined {
  const extensionGroups = [[".sass", ".scss"], [".css"]];
  const spellings = (stem: string): string[][] =>
    [...(fromImport ? [`${stem}.import`] : []), stem].flatMap((name) =>
      extensionGroups.map((extensions) => extensions.map((extension) => name + extension)),
    );
  const importOnly = fromImport ? [[target.replace(/\.\w+$/, ".import$&")]] : [];
  const groups = syntaxOf(target)
    ? [...importOnly, [target]]
    : [...spellings(target), ...spellings(path.join(target, "index"))];
  for (const group of groups) {
    const found = group
      .flatMap((file) => [path.join(path.dirname(file), `_${path.basename(file)}`), file])
      .filter(exists);
    if (found.length > 1) throw new Error(`it is not clear which file to load: ${found.join(" or ")}`);
    if (found.length === 1) return found[0];
  }
  return undefined;
}

function requireInside(file: string, folders: readonly string[]): void {
  const real = fs.realpathSync(file);
  if (folders.some((folder) => fs.existsSync(folder) && isInside(real, fs.realpathSync(folder)))) return;
  throw new Error("styles in a page can load files only from its folder and the load paths; add one with -I");
}
