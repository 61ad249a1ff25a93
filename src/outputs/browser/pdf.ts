import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Request } from "playwright-core";
import { excerpt, type Warning } from "../../base/diagnostics.js";
import { withoutPdfDates } from "../../base/files/pdf-dates.js";
import type { ContrastStandard, Paper } from "../../base/options/options.js";
import type { Draft } from "../../page/draft.js";
import { PRINTED_GROUND } from "../../styling/paint/ground.js";
import { finishAnimations } from "./in-page/waiting.js";
import { notesOn } from "./notes.js";
import type { Viewer } from "./viewer.js";

/** For a page whose `@page` rule sets no margin. */
const MARGIN = { top: "18mm", right: "16mm", bottom: "18mm", left: "16mm" };
const VISIBLE_RESOURCES = ["image", "stylesheet", "font", "script"];

/** Prints a result at the address of `file`, so that images, styles and fonts load from that folder. */
export function printPdf(
  viewer: Viewer,
  result: Draft,
  file: string,
  paper: Paper = "a4",
  standard?: ContrastStandard,
): Promise<{ bytes: Buffer; warnings: Warning[] }> {
  const page = { text: result.text, isXml: result.isXml, file };
  return viewer.visit(page, { isPrint: true }, async (tab, { failed }) => {
    await tab.evaluate(finishAnimations);
    await tab.evaluate(unlinkLocalFiles);
    // WCAG's shades for print are made for white paper, but this PDF keeps a dark page's background.
    if (standard === "wcag") await tab.evaluate(styleRoot, PRINTED_GROUND);
    const bytes = await tab.pdf({
      format: paper,
      margin: MARGIN,
      preferCSSPageSize: true,
      printBackground: true,
      // Bookmarks are made from the tagged headings.
      tagged: true,
      outline: true,
    });
    return { bytes, warnings: missingFrom(result, failed, path.dirname(file)) };
  });
}

/** Runs in the page. */
function styleRoot(values: Record<string, string>): void {
  for (const [name, value] of Object.entries(values)) document.documentElement.style.setProperty(name, value);
}

export function isSamePdf(a: Buffer, b: Buffer): boolean {
  return a.length === b.length && withoutPdfDates(a).equals(withoutPdfDates(b));
}

/** Runs in the page. A link to a local file leads nowhere for a reader, and gives the author's folders away. */
function unlinkLocalFiles(): void {
  for (const link of document.querySelectorAll("a")) {
    if (link.protocol !== "file:") continue;
    link.setAttribute("href", link.pathname === location.pathname && link.hash ? link.hash : "#");
  }
}

function missingFrom(result: Draft, failed: readonly Request[], folder: string): Warning[] {
  const notes = notesOn(result);
  for (const request of failed) {
    const [type, url] = [request.resourceType(), request.url()];
    // A script may withdraw a request.
    if (!VISIBLE_RESOURCES.includes(type) || request.failure()?.errorText === "net::ERR_ABORTED") continue;
    const name = nameOf(url, folder);
    const offset = Math.max(0, result.text.indexOf(name), result.text.indexOf(encodeURI(name)));
    const describe = (): string => `the PDF lacks the ${type} ${excerpt(name)}, which did not load`;
    if (type === "image") notes.warn("missing-image", offset, describe);
    else notes.warn("missing-resource", offset, describe);
  }
  return notes.warnings();
}

function nameOf(url: string, folder: string): string {
  try {
    return path.relative(folder, fileURLToPath(url)).replaceAll(path.sep, "/");
  } catch {
    return url;
  }
}
