import fs from "node:fs";
import path from "node:path";
import { excerpt, type Warning } from "../base/diagnostics.js";
import { isInside } from "../base/files/paths.js";
import { identityOf, readFile, statOf } from "../base/files/read.js";
import { leftBehind } from "../rewrites/editions/folder-leaks.js";

/** A figure that R drew, and its place beside the output. */
export interface Figure {
  file: string;
  bytes: Buffer;
}

export type ImagePlacer = typeof placeImages;

/** An `\includegraphics` or `\includesvg`. A verbatim block is matched first, so that one quoted in it is left alone. */
const IMAGE =
  /\\begin\{verbatim\}[^]*?\\end\{verbatim\}|(\\include(?:graphics|svg)(?:\[(?:[^\]{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\])?\{)([^{}]+)\}/g;
/** knitr names a figure without its extension, and leaves the choice to TeX. */
const EXTENSIONS = ["", ".pdf", ".png", ".jpg", ".jpeg", ".eps"];

/**
 * Makes a `.tex` file's images resolve from where it lands. Of the figures in `scratch`, only those that it
 * includes go along, so an edition takes none that it removed.
 */
export function placeImages(
  tex: Buffer,
  { sources, output }: { sources: [string, ...string[]]; output: string },
  scratch: string,
  isEdition: boolean,
): { bytes: Buffer; figures: Figure[]; warnings: Warning[] } {
  const [drawnIn, landing] = [identityOf(scratch), path.resolve(path.dirname(output))];
  const folders = [drawnIn, ...sources.map((source) => path.dirname(source))];
  const figures = new Map<string, Buffer>();
  const missing = new Set<string>();
  const text = tex.toString().replace(IMAGE, (whole, command: string | undefined, argument: string) => {
    if (command === undefined || argument.includes("#")) return whole;
    const found = findImage(argument.replace(/\\([%&_$])/g, "$1"), folders);
    if (found === undefined) {
      if (findImage(argument, [landing]) === undefined) missing.add(argument);
      return whole;
    }
    const isDrawn = isInside(identityOf(found), drawnIn);
    const file = isDrawn ? path.join(landing, path.relative(drawnIn, identityOf(found))) : found;
    if (isDrawn) figures.set(file, readFile(found).bytes);
    return `${command}${path.relative(landing, file).replaceAll(path.sep, "/").replaceAll("%", "\\%")}}`;
  });

  const warnings = [...missing].map((name): Warning => {
    const message = `TeX will not find the image ${excerpt(name)}; it needs a file, counted from the source's folder`;
    return { code: "missing-image", message, file: sources[0], line: 1, column: 1 };
  });
  for (const name of isEdition ? figuresBelow(drawnIn) : []) {
    const file = path.join(landing, name);
    if (!figures.has(file) && statOf(file)?.isFile()) warnings.push(leftBehind(file, output));
  }
  const included = Array.from(figures, ([file, bytes]) => ({ file, bytes }));
  return { bytes: Buffer.from(text), figures: included, warnings };
}

export function findImage(name: string, folders: readonly string[]): string | undefined {
  return folders
    .flatMap((folder) => EXTENSIONS.map((extension) => path.resolve(folder, name + extension)))
    .find((file) => statOf(file)?.isFile());
}

/** The figures are in subfolders. The files at the top of the scratch folder are our own. */
function figuresBelow(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.includes(path.sep));
}
