import type { Warning } from "../base/diagnostics.js";
import type { UnmatchedNames } from "../base/unmatched-names.js";
import { Blocks } from "../block/blocks.js";
import type { Page } from "../block/page.js";
import { Edition } from "../editions/edition.js";
import { formatsTables, type Options } from "../options/options.js";
import { Pipeline } from "../pipeline.js";
import { TableFormatter } from "../tables/formatter.js";
import { stringsOf } from "../translations/strings.js";
import type { PageStrings } from "../translations/table/update.js";

/** Takes a page through the stages that come before a translation, so that it gives the texts which that will meet. */
export function findStrings(
  page: Page,
  options: Options & { lang: string; translate: string },
  unmatched: UnmatchedNames,
): PageStrings & { warnings: Warning[] } {
  const pipeline = new Pipeline(options, new Blocks(options), {
    edition: new Edition(options),
    ...(formatsTables(options) && { tables: new TableFormatter(options) }),
  });
  const { result, warnings } = pipeline.process({ ...page, isInPlace: false }, unmatched);
  return { ...result.attempt(() => stringsOf(result, options.lang, page.path)), warnings };
}
