import path from "node:path";
import { isInside } from "../base/files/paths.js";
import { statOf } from "../base/files/read.js";
import { isLiteralStyle } from "../base/options/option-paths.js";
import { listOf, type Options } from "../base/options/options.js";
import { packagePath } from "../base/package.js";
import { SheetLoader } from "../styling/sheets/loader.js";

/**
 * The paths and patterns on which the styles depend. Eleventy takes them only at its start, so
 * patterns stand in for the partials that are yet to be written.
 */
export function watchTargetsOf(options: Options): string[] {
  const named = [...listOf(options.tags), ...listOf(options.loadPath)].filter(
    (name) => !isLiteralStyle(name),
  );
  const loaded = styleInputsOf(options).filter(
    (file) => statOf(file) && !isInside(file, packagePath("styles")),
  );
  const patterns = loaded
    .filter((file) => /\.s[ac]ss$/i.test(file))
    .map((file) => path.dirname(file))
    // A folder outside the project may be as large as the user's home.
    .map((folder) => path.join(folder, isInside(folder, process.cwd()) ? "**" : "", "*.{scss,sass}"));
  const targets = [...named, ...loaded, ...patterns].map(
    (target) => path.relative(process.cwd(), target).replaceAll(path.sep, "/") || ".",
  );
  return [...new Set(targets)];
}

/** Not by a pipeline, which would make the plugin asynchronous. */
function styleInputsOf(options: Options): string[] {
  const files: string[] = [];
  try {
    new SheetLoader(options, (file) => files.push(file));
  } catch {
    // The build reports the fault, and the files that led to it are the ones to watch.
  }
  return files;
}
