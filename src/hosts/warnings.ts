import { firstTimes } from "../base/collections.js";
import { formatPlace, printable, type Warning } from "../base/diagnostics.js";
import { displayPath } from "../base/files/paths.js";

/** Returns a function that gives a page's warnings as lines for the host's log, each line once. */
export function createWarningFormatter(): (warnings: readonly Warning[], page: string) => string[] {
  const isFirstTime = firstTimes();
  return (warnings, page) =>
    warnings

      .map((warning) => ({ ...warning, file: displayPath(warning.file ?? page) }))
      .map((warning) => printable(`${formatPlace(warning)}: warning: ${warning.message}`))
      .filter(isFirstTime);
}
