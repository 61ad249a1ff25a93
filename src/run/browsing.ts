import path from "node:path";
import { formatPlace, type Warning } from "../base/diagnostics.js";
import { isPageName, PIPE } from "../base/files/paths.js";
import type { Paper } from "../base/options/options.js";
import { auditPage } from "../outputs/browser/audit/audit.js";
import { isSamePdf, printPdf } from "../outputs/browser/pdf.js";
import { type Site, Viewer } from "../outputs/browser/viewer.js";
import { folderOf, type Page } from "../page/page.js";
import type { Outcome } from "../pipeline.js";

/** A session's use of the browser. Only a run that needs one loads this. */
export class Browsing {
  readonly viewer: Viewer;

  constructor(sites: readonly Site[]) {
    this.viewer = new Viewer(sites);
  }

  /** If only its date differs from the PDF that is `present`, that one is kept. */
  async print(
    { result, styles }: Outcome,
    page: Page,
    paper: Paper | undefined,
    present: Buffer | undefined,
  ): Promise<{ bytes: Buffer; warnings: Warning[] }> {
    const standard = styles?.settings.colors.standard;
    const { bytes, warnings } = await printPdf(this.viewer, result, standInFor(page), paper, standard);
    return { bytes: present && isSamePdf(present, bytes) ? present : bytes, warnings };
  }

  /** `output` is missing where no page is written. */
  async audit({ result, styles, warnings }: Outcome, page: Page, output?: string): Promise<Warning[]> {
    if (!styles) return [];
    const file = output === undefined || output === PIPE ? standInFor(page) : path.resolve(output);
    const { cascade, settings } = styles;
    const found = await auditPage(this.viewer, result, cascade.vocabulary, file, settings.colors.standard);
    // The pipeline has warned at the same place of an unclosed marker, and of a colour that is lost on a fill.
    const ofPage = warnings.filter((warning) => !page.warnings?.includes(warning));
    const told = new Map([
      ["visible-marker", ofPage.map(formatPlace)],
      ["unreadable-highlight", ofPage.filter(({ code }) => code === "low-contrast").map(formatPlace)],
    ]);
    const isTold = (warning: Warning): boolean =>
      told.get(warning.code)?.includes(formatPlace(warning)) ?? false;
    return found.filter((warning) => !isTold(warning));
  }
}

/** A path at which to show a page that is not written, in the folder that its `url()` values count from. */
function standInFor(page: Page): string {
  const name = path.basename(page.path ?? "page");
  return path.join(page.outputFolder ?? folderOf(page), isPageName(name) ? name : `${name}.html`);
}
