import type { Warning } from "../../base/diagnostics.js";
import { formatsTables, hasMatches, type Options } from "../../base/options/options.js";
import type { UnmatchedNames } from "../../base/unmatched-names.js";
import { Matcher } from "../../highlights/matches/matcher.js";
import { TableFormatter } from "../../highlights/tables/formatter.js";
import type { Page } from "../../page/page.js";
import { Pipeline } from "../../pipeline.js";
import { Edition } from "../../rewrites/editions/edition.js";
import { stringsOf } from "../../rewrites/translations/source-page.js";
import type { PageStrings } from "../../rewrites/translations/table/update.js";
import { Blocks } from "../../styling/block/blocks.js";

/** The texts that a translation would meet, once the page has been through the stages before translation. */
export function findStrings(
  page: Page,
  options: Options & { lang: string; translate: string },
  unmatched: UnmatchedNames,
): PageStrings & { warnings: Warning[] } {
  const blocks = new Blocks(options);
  const pipeline = new Pipeline(options, blocks, {
    edition: new Edition(options),
    ...(formatsTables(options) && { tables: new TableFormatter(options) }),
    ...(hasMatches(options) && { matches: new Matcher(options) }),
  });
  const { result, warnings } = pipeline.process({ ...page, isInPlace: false }, unmatched);
  return {
    ...result.attempt(() => stringsOf(result, options.lang, page.path)),
    // Faults in the styles do not bear on the texts.
    warnings: warnings.filter((warning) => !blocks.warnings.includes(warning)),
  };
}
