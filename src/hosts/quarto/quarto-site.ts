import path from "node:path";
import { messageOf, printable } from "../../base/diagnostics.js";
import { isPageName } from "../../base/files/paths.js";
import { readTextFile } from "../../base/files/read.js";
import { writeFileSafely } from "../../base/files/write.js";
import { findConfig, optionsIn } from "../../base/options/config.js";
import { UnmatchedNames } from "../../base/unmatched-names.js";
import { applyEdits, removal } from "../../page/edits.js";
import { IndexCleaner } from "../../run/index-cleaner.js";
import { indexesWithoutMarkers } from "../../run/indexes.js";
import { writePrepared } from "../../run/prepared.js";
import { isPartialRender, quartoOutputs } from "../../run/quarto-render.js";
import { SiteTags } from "../../run/site-tags.js";
import { Vocabulary } from "../../styling/tags/vocabulary.js";
import { takeNotes } from "./page-notes.js";

/** Quarto copies titles into these as they were typed, after the filters have run. */
const QUOTES_TITLE =
  /(?<= class="quarto-xref">).*?<\/a>|(?<=<nav class="quarto-page-breadcrumbs).*?<\/nav>|(?<=<title>)[^<]*|(?<=<meta (?:name|property)="(?:og|twitter):\w+" content=")[^"]*/g;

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
      unmatched.takeOver(searches);
    }
    // Without a folder of its own there is no site, and a file that looks like an index is the user's.
    const site = path.resolve(project, output);
    const indexes = site === path.resolve(project) ? [] : indexesWithoutMarkers(site, Infinity, tags);
    for (const index of indexes) await writePrepared(index);
    for (const page of quartoOutputs().filter(isPageName)) await cleanTitles(page, tags);

    const warnings = isPartialRender() ? [] : unmatched.warnings();
    for (const { message } of warnings) tell("warning", `on all pages, ${message}`);
    return warnings.length > 0 && (await optionsIn(findConfig(path.resolve(project)))).strict ? 1 : 0;
  } catch (error) {
    tell("error", messageOf(error));
    return 2;
  }
}

async function cleanTitles(page: string, tags: SiteTags): Promise<void> {
  const cleaner = new IndexCleaner(tags);
  const html = readTextFile(page);
  const cleaned = html.replace(QUOTES_TITLE, (title) => applyEdits(title, cleaner.inXml(title).map(removal)));
  if (cleaned !== html) await writeFileSafely(page, [Buffer.from(cleaned)]);
}
