import path from "node:path";
import { usageError } from "../base/diagnostics.js";
import { isInside, isPageName } from "../base/files/paths.js";
import { readTextFile } from "../base/files/read.js";
import type { Input } from "../run/inputs.js";

/** The pages that Quarto has just rendered. It lists them in a file when they are too many for a variable. */
export function quartoPages(): string[] {
  const {
    QUARTO_PROJECT_OUTPUT_FILES,
    QUARTO_USE_FILE_FOR_PROJECT_OUTPUT_FILES: listFile,
    QUARTO_PROJECT_DIR,
  } = process.env;
  const list = listFile ? readTextFile(listFile) : QUARTO_PROJECT_OUTPUT_FILES;
  if (list === undefined) {
    throw usageError(
      '--quarto found no QUARTO_PROJECT_OUTPUT_FILES; run it as the "post-render" command in _quarto.yml',
    );
  }
  return list
    .split(/\r?\n/)
    .filter(isPageName)
    .map((file) => path.resolve(QUARTO_PROJECT_DIR ?? ".", file));
}

/** `quarto render page.qmd` and `quarto preview` hand over only some pages of the site. */
export function isPartialRender(): boolean {
  return process.env.QUARTO_PROJECT_RENDER_ALL !== "1";
}

/** The folder of the rendered site. */
function quartoRoot(): string | undefined {
  const { QUARTO_PROJECT_DIR = ".", QUARTO_PROJECT_OUTPUT_DIR } = process.env;
  return QUARTO_PROJECT_OUTPUT_DIR === undefined
    ? undefined
    : path.resolve(QUARTO_PROJECT_DIR, QUARTO_PROJECT_OUTPUT_DIR);
}

/** Quarto names single files, so its site is among no listed folders. */
export function withQuartoRoot(listed: readonly string[]): string[] {
  return [...listed, quartoRoot() ?? []].flat();
}

/** `-o` mirrors the whole site, whichever of its pages were rendered. */
export function fromQuartoRoot(input: Input): Input {
  const root = quartoRoot();
  return root !== undefined && isInside(input.file, root) ? { ...input, root, isListed: true } : input;
}
