import path from "node:path";
import { firstTimes } from "../base/collections.js";
import { countOf, excerpt, type Warning } from "../base/diagnostics.js";
import { displayPath } from "../base/files/paths.js";
import { leadsSomewhere } from "../base/files/read.js";
import type { Draft } from "../page/draft.js";
import { attributeOf, findAttribute } from "../page/element.js";
import { relativePathOf } from "../page/links.js";
import { folderOf, type Page } from "../page/page.js";
import { scan } from "../page/scan.js";

/* A page is published with the files around it, which a run may leave behind or out of date. */

/** Whatever may be a `src`, also in a script or a comment. The value is only looked at, so no match hides the next. */
const ANY_SOURCE = /src\s*=\s*(?="([^"]*)|'([^']*)|([^\t\n\f\r >]{1,4096}))/gi;

/** Warns of a `.gz` or `.br` copy of a page, which servers send in place of the page. */
export function staleTwins(output: string): Warning[] {
  const message =
    "this compressed copy holds the page as it was before; compress after highlight-html has run";
  return [`${output}.gz`, `${output}.br`]
    .filter(leadsSomewhere)
    .map((file) => ({ code: "stale-copy", message, file, line: 1, column: 1 }));
}

/** One warning, for the images that are found from the source's folder but not from the result's. */
export function imagesLeftBehind(result: Draft, page: Page): Warning[] {
  const [from, to] = [folderOf(page), page.outputFolder];
  if (to === undefined || to === from || page.path === undefined || !/<img\s/i.test(page.text)) return [];
  const isLost = (file: string): boolean =>
    leadsSomewhere(path.join(from, file)) && !leadsSomewhere(path.join(to, file));
  if (!mayName(result.text, isLost)) return [];
  const lost = new Map<string, number>();
  let hasBase = false as boolean;
  scan(result, {
    open(element) {
      const { name } = element.kind;
      hasBase ||= name === "base" && findAttribute(element, "href") !== undefined;
      const file = name === "img" ? relativePathOf(attributeOf(element, "src")) : undefined;
      if (file !== undefined && !lost.has(file) && isLost(file)) lost.set(file, element.start);
    },
  });
  const [first] = lost;
  if (!first || hasBase) return [];
  const others = lost.size > 1 ? ` and ${countOf(lost.size - 1, "other image")}` : "";
  const message = `-o leaves ${excerpt(first[0])}${others} behind; copy the images to ${displayPath(to)}, or embed them`;
  return [{ code: "missing-image", message, ...result.placeOf(first[1]) }];
}

/** False only if no `src` names such a file, which saves most pages a scan. */
function mayName(html: string, isSought: (file: string) => boolean): boolean {
  const isFirst = firstTimes();
  for (const [, doubleQuoted, singleQuoted, bare] of html.matchAll(ANY_SOURCE)) {
    const file = relativePathOf(doubleQuoted ?? singleQuoted ?? bare);
    // Only the scan decodes character references.
    if (file !== undefined && isFirst(file) && (file.includes("&") || isSought(file))) return true;
  }
  return false;
}
