import { countOf, usageError, type Warning, withCommas } from "../base/diagnostics.js";
import { inFile } from "../base/files/errors.js";
import { displayPath, PIPE } from "../base/files/paths.js";
import { asLanguageTag } from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { findStrings } from "../outputs/extract/page-strings.js";
import { type PageStrings, updateTable } from "../rewrites/translations/table/update.js";
import { listInputs } from "../run/inputs.js";
import { loadPages } from "../sources/load.js";
import { refuseRMarkdown } from "./extract-command.js";
import { EXIT, printNote, printWarning } from "./reporter.js";
import type { Settings } from "./settings.js";
import { asJson, writeText } from "./terminal.js";

/** `highlight-html extract --strings`. The table is written once, after every page has been read. */
export async function writeStrings(table: string, settings: Settings): Promise<number> {
  const { names, flags, options, ignore } = settings;
  if (flags.since !== undefined) throw usageError("extract takes --since only without --strings");
  const lang = options.lang && asLanguageTag(options.lang);
  if (lang === undefined) {
    throw usageError("--strings needs the language to translate into; add one, such as --lang fr");
  }
  const unmatched = new UnmatchedNames();
  const pages: PageStrings[] = [];
  let warningCount = 0;
  const warn = (warning: Warning, file: string): void => {
    warningCount++;
    printWarning(warning, file);
  };
  const { inputs, errors } = listInputs(names, ignore);
  if (errors[0]) throw errors[0];
  for (const { file } of inputs) {
    refuseRMarkdown(file);
    try {
      const [loaded] = await loadPages({ sources: [file], output: PIPE }, settings);
      const page = findStrings(loaded.page, { ...loaded.options, lang, translate: table }, unmatched);
      for (const warning of page.warnings) warn(warning, file);
      pages.push(page);
    } catch (error) {
      throw inFile(error, file);
    }
  }
  // A config file's rules may be meant for other pages, but a --drop that misses would show a secret to the translator.
  for (const warning of flags.drop ? unmatched.warnings() : []) warn(warning, names[0] ?? PIPE);

  const { warnings, ...update } = await updateTable(table, pages, lang);
  for (const warning of warnings) warn(warning, table);
  const { strings, added, untranslated } = update;
  const summary = `${countOf(strings, "text")}, ${withCommas(added)} new, ${withCommas(untranslated)} to translate`;
  if (options.json) await writeText(asJson({ table, ...update }));
  else if (!options.quiet) printNote(`${displayPath(table)}: ${summary}`);
  return options.strict && warningCount > 0 ? EXIT.found : EXIT.done;
}
