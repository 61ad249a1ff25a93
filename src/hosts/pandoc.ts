import fs from "node:fs";
import { text as readAll } from "node:stream/consumers";
import { isRecord } from "../base/collections.js";
import {
  HighlightError,
  messageOf,
  type Place,
  printable,
  usageError,
  type Warning,
} from "../base/diagnostics.js";
import { readTextFile } from "../base/files/read.js";
import { refuseComparison } from "../base/options/check.js";
import { findConfig, optionsIn } from "../base/options/config.js";
import { makesEdition, resolveOptions } from "../base/options/options.js";
import { ownVersion } from "../base/package.js";
import type { Document } from "../bridge/pandoc-tree/pandoc-nodes.js";
import { NO_COUNTS } from "../pipeline.js";
import {
  type FilterReport,
  type Handover,
  HANDOVER_VARIABLE,
  type HandoverFile,
} from "../sources/conversion/handover.js";
import { ownOptionsOf } from "../sources/markdown/front-matter.js";
import { fillKnittedPage, knittedMarkdownIn } from "../sources/placeholders/knitted.js";
import { locateInSources } from "../sources/source-map.js";
import { filterDocument, type Filtered, type FilterJob } from "./pandoc/filter-document.js";
import { optionsOf } from "./pandoc/metadata-options.js";
import { mendMisreadings } from "./pandoc/misread.js";
import { QuotedPlaces } from "./pandoc/quoted-places.js";

const PROGRAM = "highlight-html-pandoc";
const USAGE = `${PROGRAM} is a filter for Pandoc: pandoc paper.md --filter ${PROGRAM} -o paper.pdf`;
/** From lua/mend.lua, in place of a format: for a page whose markers are converted later. */
const MEND_ONLY = "--mend-only";
/** From lua/citations.lua, in place of a format: it needs to see only what an edition removes. */
const TRIAL = "--trial";
/** From lua/code.lua, in place of a format: Pandoc has written the code that has matches. */
const SPLICE_CODE = "--splice-code";
/** Pandoc 2.11 brought the tables that all later trees have. */
const OLDEST_API = 22;

/** Runs the filter and returns its exit code. Pandoc names the output format, and pipes the tree through. */
export async function main([format]: readonly string[]): Promise<number> {
  if (format === "--help" || format === "--version") {
    process.stdout.write(`${format === "--help" ? USAGE : ownVersion()}\n`);
    return 0;
  }
  if (format === MEND_ONLY) return mendOnly();
  if (format === SPLICE_CODE) return spliceCode();
  const { [HANDOVER_VARIABLE]: handoverFile, HIGHLIGHT_HTML_KNIT: knitFile } = process.env;
  if (knitFile) {
    const { filterForKnit } = await import("./knit.js");
    return filterForKnit(knitFile, (handover) => filterHandedOver(format, handover));
  }
  if (!handoverFile) return filterAlone(format);
  return filterForCommand(format, JSON.parse(fs.readFileSync(handoverFile, "utf8")) as HandoverFile);
}

/** The styles are not read until the page is made, so any well-formed name counts as a tag. */
async function mendOnly(): Promise<number> {
  const { document } = await readInput(MEND_ONLY);
  const { HIGHLIGHT_HTML_NOTES: notes, HIGHLIGHT_HTML_QUARTO_INPUT: input } = process.env;
  const markdown = input ? readTextFile(input) : notes && knittedMarkdownIn(notes);
  await mendMisreadings(document, { anyTag: true }, [], markdown);
  process.stdout.write(JSON.stringify(document));
  return 0;
}

async function spliceCode(): Promise<number> {
  const { document } = await readInput(SPLICE_CODE);
  const { spliceHits } = await import("./pandoc/html-code.js");
  const isAllShown = spliceHits(document);
  process.stdout.write(JSON.stringify(document));
  if (isAllShown) return 0;
  const message =
    "the output goes without matches in code that a later filter has changed; the text is all there";
  process.stderr.write(`${PROGRAM}: warning: ${message}\n`);
  return (await optionsIn(findConfig(process.cwd()))).strict ? 1 : 0;
}

async function filterAlone(format: string | undefined): Promise<number> {
  const places = new QuotedPlaces();
  const tell = (level: string, message: string, place: Partial<Place> = {}): void => {
    const parts = [PROGRAM, level, places.describe(place), message].filter(Boolean);
    process.stderr.write(`${printable(parts.join(": "))}\n`);
  };
  try {
    const { json, document, name } = await readInput(format);
    const config = await optionsIn(findConfig(process.cwd()));
    if (name !== TRIAL) refuseComparison({}, config);
    // Only Quarto gives its filters this variable.
    const isInQuarto = process.env.QUARTO_FILTER_PARAMS !== undefined;
    const quarto = isInQuarto ? await import("./quarto/quarto-page.js") : undefined;
    // A trial needs no matches, and Quarto's are read from the source.
    const own = optionsOf(document.meta, quarto || name === TRIAL ? () => [] : undefined);
    const options = resolveOptions({ flags: {}, config }, own);
    const job = { format: name, options, hasSections: true, chunks: [], locatorFor: places.locatorFor };
    // A trial must make the same edition as the real run, so it needs the project's options too.
    const { isChanged, warnings } = await (quarto && name !== TRIAL
      ? quarto.filterQuartoPage(document, job, config)
      : filterOrTry(document, {
          ...job,
          options: quarto?.readQuartoPage(document, config).options ?? options,
        }));
    for (const warning of warnings) tell("warning", warning.message, warning);
    if (config.strict && warnings.length > 0) return 1;
    process.stdout.write(isChanged ? JSON.stringify(document) : json);
    return 0;
  } catch (error) {
    if (error instanceof HighlightError) tell("error", error.reason, error);
    else tell("error", `unexpected failure, which is a bug in ${PROGRAM}: ${messageOf(error)}`);
    return 2;
  }
}

/** A trial has no warnings: the real run follows, and gives them. */
async function filterOrTry(document: Document, job: FilterJob): Promise<Filtered> {
  if (job.format !== TRIAL) return filterDocument(document, job);
  const isChanged =
    makesEdition(job.options) && (await filterDocument(document, { ...job, format: "json" })).isChanged;
  return { isChanged, counts: NO_COUNTS, warnings: [] };
}

async function filterHandedOver(format: string | undefined, handover: Handover): Promise<Filtered> {
  const { layers, sources, hasSections, chunks, knitted, comparison } = handover;
  const unknownKeys: Warning[] = [];
  const { json, document, name } = await readInput(format);
  const markdown = knitted ? knittedMarkdownIn(knitted.notes) : sources.map(({ text }) => text).join("\n\n");
  const typed = knitted && { file: knitted.source.file, text: markdown ?? knitted.source.text };
  const filtered = await filterOrTry(document, {
    format: name,
    options: resolveOptions(
      layers,
      optionsOf(document.meta, () => typed && ownOptionsOf(typed).match),
    ),
    hasSections,
    chunks,
    markdown,
    comparison: name === TRIAL ? undefined : comparison,
    fill: (html) => (knitted ? fillKnittedPage(html, knitted, unknownKeys) : html),
    locatorFor: (html) => locateInSources(html, sources),
  });
  process.stdout.write(filtered.isChanged ? JSON.stringify(document) : json);
  return { ...filtered, warnings: [...unknownKeys, ...filtered.warnings] };
}

async function filterForCommand(format: string | undefined, handover: HandoverFile): Promise<number> {
  const report = (content: FilterReport): void => {
    fs.writeFileSync(handover.report, JSON.stringify(content));
  };
  try {
    const { counts, warnings, version } = await filterHandedOver(format, handover);
    report({ counts, warnings, version });
    return 0;
  } catch (error) {
    if (!(error instanceof HighlightError)) throw error;
    const { code, reason, file, line, column } = error;
    report({ error: { code, reason, place: { file, line, column } } });
    return 2;
  }
}

async function readInput(
  format: string | undefined,
): Promise<{ json: string; document: Document; name: string }> {
  if (format === undefined || process.stdin.isTTY) throw usageError(USAGE);
  const json = await readAll(process.stdin);
  let tree: unknown;
  try {
    tree = JSON.parse(json);
  } catch {
    // Told below, like any other input that is no tree.
  }
  const version: unknown =
    isRecord(tree) && Array.isArray(tree.blocks) ? tree["pandoc-api-version"] : undefined;
  if (!Array.isArray(version)) throw usageError(`the input is not Pandoc's JSON; ${USAGE}`);
  if (version[0] === 1 && Number(version[1]) < OLDEST_API) {
    throw new HighlightError("pandoc-missing", "this Pandoc is too old; install Pandoc 2.11 or later");
  }
  return { json, document: tree as Document, name: format };
}
