import { highlight } from "../../../src/index.ts";
import { UnmatchedNames } from "../../../src/base/unmatched-names.ts";
import { findStrings } from "../../../src/outputs/extract/page-strings.ts";
import { cellOf, writeCsv } from "../../../src/rewrites/translations/table/csv.ts";
import { project } from "../../support/project.js";

export function stringsIn(text, options) {
  const settings = { lang: "fr", translate: "fr.csv", ...options };
  return findStrings({ text }, settings, new UnmatchedNames()).patterns.map((pattern) => pattern.text);
}

/** `table` is a file's content, or English and French pairs. The result is without its style block. */
export async function translate(source, table, options) {
  const content = Array.isArray(table)
    ? writeCsv({ rows: [["en", "fr"], ...table.map((row) => row.map(cellOf))], delimiter: "," })
    : table;
  const file = project({ "fr.csv": content }).at("fr.csv");
  const { html, warnings } = await highlight(source, { lang: "fr", translate: file, ...options });
  return {
    whole: html,
    html: html.replace(/<style data-highlight-html[^]*?<\/style>\n?/, ""),
    warnings,
    codes: warnings.map(({ code }) => code),
  };
}
