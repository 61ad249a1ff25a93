import path from "node:path";
import { usageError } from "../base/diagnostics.js";
import { isPageName } from "../files/paths.js";
import { readTextFile } from "../files/read.js";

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
