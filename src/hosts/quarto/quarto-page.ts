import path from "node:path";
import { lazy } from "../../base/lazy.js";
import { listOf, type Options } from "../../base/options/options.js";
import type { Locate } from "../../base/positions.js";
import { UnmatchedNames } from "../../base/unmatched-names.js";
import type { Document } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { headerKey } from "../../highlights/tables/reading/row-shapes.js";
import { isHtml } from "../../outputs/formats.js";
import {
  addUpOptions,
  fileWithNestedOptions,
  isBookProject,
  isQuartoProject,
  quartoOptionsOf,
  quartoSourcesIn,
  readQuartoSource,
  sharedOptionsOf,
} from "../../sources/quarto-project.js";
import { locateInSources } from "../../sources/source-map.js";
import { filterDocument, type Filtered, type FilterJob } from "../pandoc/filter-document.js";
import { optionsOf } from "../pandoc/metadata-options.js";
import { leaveNotes } from "./page-notes.js";
import { warnOfEatenTitles, warnOfHiddenNames, warnOfNestedOptions } from "./quarto-losses.js";

interface QuartoPage {
  project: string;
  file: string;
  isInProject: boolean;
  /** The options in the page's own front matter. */
  own: Options;
  /** All that apply: the config file's, the project's and the page's. */
  options: Options;
}

/** The page that Quarto is rendering. */
export function readQuartoPage(document: Document, config: Options): QuartoPage {
  const {
    QUARTO_PROJECT_DIR: project = ".",
    QUARTO_DOCUMENT_PATH = ".",
    QUARTO_DOCUMENT_FILE = "",
  } = process.env;
  const file = path.resolve(QUARTO_DOCUMENT_PATH, QUARTO_DOCUMENT_FILE);
  const own = quartoOptionsOf(file);
  const isInProject = isQuartoProject(project);
  const shared = isInProject ? sharedOptionsOf(file, project) : {};
  const handedOver = optionsOf(document.meta, () => (Object.keys(own).length > 0 ? own : shared).match);
  const options = { ...config, ...projectOptions(handedOver, own, shared) };
  return { project, file, isInProject, own, options };
}

/** The filter under Quarto, whether the extension has started it or the document lists it as a JSON filter. */
export async function filterQuartoPage(
  document: Document,
  job: FilterJob,
  config: Options,
): Promise<Filtered> {
  const isExtension = process.env.HIGHLIGHT_HTML_QUARTO_INPUT !== undefined;
  const { project, file, isInProject, own, options } = readQuartoPage(document, config);
  const nested =
    isInProject && Object.keys(own).length > 0 ? fileWithNestedOptions(file, project) : undefined;
  const blind = [
    ...(isExtension ? [] : warnOfHiddenNames(document, options)),
    ...(nested === undefined ? [] : [warnOfNestedOptions(nested)]),
  ];

  const sources = isInProject ? quartoSourcesIn(project) : [file];
  // A book's PDF or Word file is made from all its chapters at once.
  const rendered = isHtml(job.format) || !isBookProject(project) ? [file] : sources;
  const locatorFor = (html: string): Locate => {
    const [quoted, inSources] = [
      job.locatorFor(html),
      lazy(() => locateInSources(html, rendered.map(readQuartoSource))),
    ];
    // Words that no source has were computed, and are quoted. A notebook's lines are not those of its text.
    return (offset) => {
      const place = inSources()(offset);
      return place.line > 1 && !place.file?.endsWith(".ipynb") ? place : quoted(offset);
    };
  };
  const unmatched = new UnmatchedNames();
  const quarto = isExtension ? "extension" : "filter";
  const filtered = await filterDocument(document, { ...job, options, locatorFor, unmatched, quarto });
  if (isInProject) {
    const isOwn = ownSubjectTest(own);
    const searches = unmatched.handOver((subject) => sources.length > 1 && !isOwn(subject));
    const { cascade, tags = [] } = filtered.styles ?? {};
    const notes = { defined: [...(cascade?.vocabulary.defined ?? [])], used: [...tags], searches };
    if (cascade) blind.push(...warnOfEatenTitles(rendered, project, cascade.vocabulary));
    if (isExtension) leaveNotes(project, `${file} ${job.format}`, notes);
  }
  return { ...filtered, warnings: [...blind, ...filtered.warnings, ...unmatched.warnings()] };
}

/**
 * Quarto hands over a page's own options in place of the project's, so those are added. A page without any gets the
 * project's, but their paths would count from the page's folder.
 */
function projectOptions(handedOver: Options, own: Options, shared: Options): Options {
  if (Object.keys(own).length > 0) return addUpOptions([shared, handedOver]);
  const { tags = handedOver.tags, loadPath = handedOver.loadPath } = shared;
  return { ...shared, ...handedOver, ...(tags && { tags }), ...(loadPath && { loadPath }) };
}

/** What the page itself asks for, the page must have. */
function ownSubjectTest({ rules, table, drop, match }: Options): (subject: string) => boolean {
  const ruleTexts = listOf(rules).flatMap((rule) =>
    typeof rule === "string" ? rule : [rule.rule, rule.table],
  );
  const wordsOf = (text: string): string =>
    ` ${headerKey(text)
      .split(/[^\p{L}\p{N}]+/u)
      .filter(Boolean)
      .join(" ")} `;
  const own = wordsOf([...ruleTexts, table, ...listOf(drop), ...listOf(match)].join(" "));
  return (subject) => own.includes(wordsOf(subject.replace(/^(?:drop|table) /, "")));
}
