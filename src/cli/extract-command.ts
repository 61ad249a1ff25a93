import { HighlightError, usageError } from "../base/diagnostics.js";
import { requireEncoding } from "../base/files/encoding.js";
import { inFile } from "../base/files/errors.js";
import { kindOfSource, PIPE } from "../base/files/paths.js";
import { byLikeness } from "../base/nearest.js";
import { optionsWithin } from "../base/options/catalog.js";
import { makesEdition } from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { findPassages, type Passage } from "../outputs/extract/passages.js";
import { Pipeline } from "../pipeline.js";
import type { Job, LoadedPage } from "../sources/job.js";
import { loadPages } from "../sources/load.js";
import { EXIT, printError, printWarning } from "./reporter.js";
import type { Settings } from "./settings.js";
import { asJson, writeText } from "./terminal.js";

/** `highlight-html extract`. A name without a passage is an error, but the others are still printed. */
export async function extract(settings: Settings): Promise<number> {
  const { flags, options } = settings;
  const [file = PIPE, ...names] = settings.names;
  refuseRMarkdown(file);
  if (makesEdition(flags)) throw usageError("extract takes --lang and --drop only with --strings");
  if (options.encoding !== undefined) requireEncoding(options.encoding);
  try {
    const job: Job = { sources: [file], output: PIPE };
    const since =
      names.length === 0 || names.some((name) => /^#?changed$/.test(name)) ? options.since : undefined;
    const loaded =
      since === undefined ? (await loadPages(job, settings))[0] : await loadCompared(job, settings, since);
    const unmatched = new UnmatchedNames();
    const passages = findPassages(loaded.page, names, loaded.options, unmatched);
    // A config file's matches are for a whole site, so one page may well lack them.
    const warnings = flags.match === undefined ? [] : unmatched.warnings();
    for (const warning of warnings) printWarning(warning, file);
    await writeText(options.json ? asJson(passages) : asText(passages, names.length === 1));

    const found = new Set(passages.map(({ name }) => name));
    // That nothing has changed is an answer, not a mistyped name.
    if (since !== undefined) found.add("changed");
    const absent = names.filter((name) => !found.has(name.replace(/^[#.]/, "")));
    const all = absent.length > 0 ? findPassages(loaded.page, [], loaded.options) : [];
    for (const name of absent) {
      const [nearest] = byLikeness(name, new Set(all.map((passage) => passage.name)));
      const hint = nearest === undefined ? "" : `; did you mean "${nearest}"?`;
      printError(new HighlightError("no-passage", `no tag or id is named "${name}"${hint}`, { file }));
    }
    if (absent.length > 0) return EXIT.error;
    return options.strict && warnings.length > 0 ? EXIT.found : EXIT.done;
  } catch (error) {
    throw inFile(error, file);
  }
}

/** The page with its changes marked, in memory. Places in it are still those of the source. */
async function loadCompared(job: Job, settings: Settings, since: string): Promise<LoadedPage> {
  const { EarlierVersions } = await import("../run/earlier-version.js");
  const { loadWithEarlier, processCompared } = await import("../run/earlier-pages.js");
  const versions = new EarlierVersions(since, [job]);
  const [loaded] = await loadWithEarlier(job, settings, versions).finally(() => {
    versions.close();
  });
  const pipeline = await Pipeline.create({
    ...optionsWithin("content", loaded.options),
    match: undefined,
    since,
  });
  const { result } = processCompared(pipeline, loaded.page, new UnmatchedNames());
  return {
    ...loaded,
    page: { ...loaded.page, text: result.text, locate: (offset) => result.placeOf(offset) },
  };
}

export function refuseRMarkdown(file: string): void {
  if (kindOfSource(file) === "rmarkdown") {
    throw usageError("extract only reads, and so runs no R; render the file first and give its page");
  }
}

/** For one name the text stands alone, ready to be pasted. */
function asText(passages: readonly Passage[], isOneName: boolean): string {
  return passages
    .map(({ name, line, text }) => `${isOneName ? "" : `[${name}, line ${line}]\n`}${text}\n`)
    .join("\n");
}
