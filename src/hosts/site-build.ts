import { printable } from "../base/diagnostics.js";
import { checkOptions, refuseComparison } from "../base/options/check.js";
import type { Options } from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import type { Result } from "../library.js";
import { Pipeline } from "../pipeline.js";

/** One page may well lack a column, a selector or a phrase. */
const ABOUT_THE_WHOLE_SITE = new Set(["unknown-column", "unmatched-selector", "unmatched-text"]);

/** The core, for hosts that hand over whole pages and say when they are done. */
export class SiteBuild {
  private readonly unmatched = new UnmatchedNames();

  private constructor(private readonly pipeline: Pipeline) {}

  static async start(options: Options): Promise<SiteBuild> {
    const checked = checkOptions(options, "file");
    refuseComparison(checked);
    return new SiteBuild(await Pipeline.create(checked));
  }

  process(text: string, path: string): Result {
    const ofPage = new UnmatchedNames();
    const { result, warnings } = this.pipeline.process({ text, path }, ofPage);
    this.unmatched.takeOver(ofPage.handOver((_, code) => ABOUT_THE_WHOLE_SITE.has(code)));
    return { html: result.text, warnings: [...warnings, ...ofPage.warnings()] };
  }

  /** Lines for the host's log, about what no page has. They hold only if the build has seen every page. */
  finish(): string[] {
    return this.unmatched
      .warnings()
      .map(({ message }) => printable(`highlight-html: warning: on all pages, ${message}`));
  }
}
