import path from "node:path";
import { messageOf, printable } from "../../base/diagnostics.js";
import { findConfig, optionsIn } from "../../base/options/config.js";
import { UnmatchedNames } from "../../base/unmatched-names.js";
import { indexesWithoutMarkers } from "../../run/indexes.js";
import { writePrepared } from "../../run/prepared.js";
import { isPartialRender } from "../../run/quarto-render.js";
import { SiteTags } from "../../run/site-tags.js";
import { Vocabulary } from "../../styling/tags/vocabulary.js";
import { takeNotes } from "./page-notes.js";

/** The extension's step after a project's pages. Quarto has written the search index and the feeds by now. */
export async function finishQuartoSite(): Promise<number> {
  const { QUARTO_PROJECT_DIR: project = ".", QUARTO_PROJECT_OUTPUT_DIR: output = "." } = process.env;
  const tell = (level: string, message: string): void => {
    process.stderr.write(`highlight-html: ${level}: ${printable(message)}\n`);
  };
  try {
    const [tags, unmatched] = [new SiteTags(), new UnmatchedNames()];
    for (const { defined, used, searches } of takeNotes(project)) {
      tags.add(new Vocabulary(new Set(defined)), new Set(used));
      for (const { code, subject, message } of searches)
        unmatched.note(code, subject, message === undefined, () => message ?? "");
    }
    // Without a folder of its own there is no site, and a file that looks like an index is the user's.
    const site = path.resolve(project, output);
    const indexes = site === path.resolve(project) ? [] : indexesWithoutMarkers(site, Infinity, tags);
    for (const index of indexes) await writePrepared(index);

    const warnings = isPartialRender() ? [] : unmatched.warnings();
    for (const { message } of warnings) tell("warning", `on all pages, ${message}`);
    return warnings.length > 0 && (await optionsIn(findConfig(path.resolve(project)))).strict ? 1 : 0;
  } catch (error) {
    tell("error", messageOf(error));
    return 2;
  }
}
