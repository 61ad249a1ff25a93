import path from "node:path";
import { usageError } from "../base/diagnostics.js";
import { isInside } from "../base/files/paths.js";
import { readTextFile } from "../base/files/read.js";
import type { Input } from "./inputs.js";

/* Quarto's variables for a post-render command: https://quarto.org/docs/projects/scripts.html */

/** The files that Quarto has just rendered. It lists them in a file when they are too many for a variable. */
export function quartoOutputs(): string[] {
  const { QUARTO_PROJECT_DIR = ".", QUARTO_USE_FILE_FOR_PROJECT_OUTPUT_FILES: listFile } = process.env;
  const list = listFile ? readTextFile(listFile) : process.env.QUARTO_PROJECT_OUTPUT_FILES;
  if (list === undefined) {
    throw usageError(
      '--quarto found no QUARTO_PROJECT_OUTPUT_FILES; run it as the "post-render" command in _quarto.yml',
    );
  }
  return list
    .split(/\r?\n/)
    .filter(Boolean)
    .map((file) => path.resolve(QUARTO_PROJECT_DIR, file));
}

/** The folder of the rendered site. */
export function quartoRoot(): string | undefined {
  const { QUARTO_PROJECT_DIR = ".", QUARTO_PROJECT_OUTPUT_DIR } = process.env;
  return QUARTO_PROJECT_OUTPUT_DIR === undefined
    ? undefined
    : path.resolve(QUARTO_PROJECT_DIR, QUARTO_PROJECT_OUTPUT_DIR);
}

/** Adds the site's folder to the folders that the user named, since Quarto hands over only files. */
export function withQuartoRoot(listed: readonly string[]): string[] {
  return [...listed, quartoRoot() ?? []].flat();
}

/** Counts a page from the site's folder, so that `-o` mirrors the same tree whichever pages were rendered. */
export function fromQuartoRoot(input: Input): Input {
  const root = quartoRoot();
  return root !== undefined && isInside(input.file, root) ? { ...input, root, isListed: true } : input;
}

/** `quarto render page.qmd` and `quarto preview` hand over only some pages of the site. */
export function isPartialRender(): boolean {
  return process.env.QUARTO_PROJECT_RENDER_ALL !== "1";
}
