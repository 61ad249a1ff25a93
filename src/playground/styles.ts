import fs from "node:fs";
import path from "node:path";
import { HighlightError } from "../base/diagnostics.js";
import { isInside } from "../base/files/paths.js";
import { identityOf } from "../base/files/read.js";
import { isLiteralStyle } from "../base/options/option-paths.js";
import { listOf, type Options } from "../base/options/options.js";
import type { StyleSource } from "../page/page.js";
import { sourceOfTags } from "../styling/sheets/compiler.js";
import { syntaxOf } from "../styling/sheets/sass-importer.js";
import type { ReadTags } from "../styling/sheets/sheet.js";

/** A styles editor, as a value of `tags`. */
export interface EditedStyle {
  editor: number;
  value: string;
  source: StyleSource;
}

/** An editor without a file counts only when it holds something. */
export function editedStyles(
  files: readonly (string | undefined)[],
  texts: readonly string[],
): EditedStyle[] {
  return files.flatMap((file, editor) => {
    const text = texts[editor] ?? "";
    const origin = { file: file ?? `--tags ${editor + 1}`, line: 1, column: 1 };
    if (file !== undefined) {
      const syntax = syntaxOf(file) ?? "scss";
      return {
        editor,
        value: file,
        source: { text, syntax, folder: path.dirname(file), path: file, origin },
      };
    }
    if (text.trim() === "") return [];
    // Without a brace, `--tags` would take the text for a file's name.
    const value = isLiteralStyle(text) ? text.trimEnd() : `${text.trimEnd()}\n// {}`;
    return { editor, value, source: { ...sourceOfTags(value), origin } };
  });
}

/** Reads a style from its editor if it has one. A style may load only from its own folder and `allowed`. */
export function readerOf(styles: readonly EditedStyle[], allowed: readonly string[] | undefined): ReadTags {
  return (value) => {
    const edited = styles.find((style) => style.value === value)?.source;
    if (!allowed) return edited ?? sourceOfTags(value);
    if (!edited && !isLiteralStyle(value)) requireAllowed(value, allowed);
    return { ...(edited ?? sourceOfTags(value)), isConfined: true, alsoAllowed: allowed };
  };
}

/** Typed front matter can name load paths and a table, which would widen what may be read. */
export function checkPaths({ loadPath, translate }: Options, allowed: readonly string[]): void {
  for (const file of [...listOf(loadPath), ...listOf(translate)]) requireAllowed(file, allowed);
}

function requireAllowed(file: string, allowed: readonly string[]): void {
  const resolve = fs.existsSync(file) ? identityOf : (name: string) => path.resolve(name);
  if (allowed.some((entry) => isInside(resolve(file), resolve(entry)))) return;
  const reason = `${file} lies outside the folders that the playground reads; start it again with -I and that folder`;
  throw new HighlightError("invalid-option", reason);
}
