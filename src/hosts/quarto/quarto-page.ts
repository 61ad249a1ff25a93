import path from "node:path";
import type { Warning } from "../../base/diagnostics.js";
import { listOf, type Options } from "../../base/options/options.js";
import { UnmatchedNames } from "../../base/unmatched-names.js";
import { type Document, type Node, nodesWithin } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { headerKey } from "../../highlights/tables/reading/row-shapes.js";
import { isQuartoProject, quartoOptionsOf, quartoSourcesIn } from "../../sources/quarto-project.js";
import { filterDocument, type Filtered, type FilterJob } from "../pandoc/filter-document.js";
import { leaveNotes } from "./page-notes.js";

/** Quarto's stand-ins for callouts, floats and the like. Only the extension can give them their ids and classes. */
const NODE_KIND = "__quarto_custom_type";
const HIDES_NAMES = /^(?:Callout|FloatRefTarget|Proof|Theorem|Tabset|ConditionalBlock)$/;
const USE_EXTENSION = 'use the extension, "filters: [highlight-html]"';

/** The filter under Quarto, whether the extension has started it or the document lists it as a JSON filter. */
export async function filterQuartoPage(document: Document, job: FilterJob): Promise<Filtered> {
  const {
    QUARTO_PROJECT_DIR: project = ".",
    QUARTO_DOCUMENT_PATH = ".",
    QUARTO_DOCUMENT_FILE = "",
  } = process.env;
  const isExtension = process.env.HIGHLIGHT_HTML_QUARTO_INPUT !== undefined;
  const file = path.resolve(QUARTO_DOCUMENT_PATH, QUARTO_DOCUMENT_FILE);
  const blind = isExtension ? [] : warnOfHiddenNames(document, job.options);

  const unmatched = new UnmatchedNames();
  const filtered = await filterDocument(document, { ...job, unmatched });
  if (isQuartoProject(project)) {
    const isAlone = quartoSourcesIn(project).length < 2;
    const isOwn = ownSubjectTest(file);
    const searches = unmatched.handOver((subject) => !isAlone && !isOwn(subject));
    const { cascade, tags = [] } = filtered.styles ?? {};
    const notes = { defined: [...(cascade?.vocabulary.defined ?? [])], used: [...tags], searches };
    if (isExtension) leaveNotes(project, `${file} ${job.format}`, notes);
  }
  return { ...filtered, warnings: [...blind, ...filtered.warnings, ...unmatched.warnings()] };
}

function warnOfHiddenNames(document: Document, { drop }: Options): Warning[] {
  const hidesNames = (node: Node): boolean =>
    node.t === "Div" && node.c[0][2].some(([key, kind]) => key === NODE_KIND && HIDES_NAMES.test(kind));
  if (listOf(drop).length === 0 || !nodesWithin(document.blocks).some(hidesNames)) return [];
  const message = `Quarto hides the ids and classes of callouts, floats, tabs and solutions from a JSON filter, so "drop" leaves them in; ${USE_EXTENSION}`;
  return [{ code: "edition-leak", message, line: 1, column: 1 }];
}

/** Quarto merges a page's options with the project's. What the page itself asks for, the page must have. */
function ownSubjectTest(file: string): (subject: string) => boolean {
  const { rules, table, drop } = quartoOptionsOf(file);
  const ruleTexts = listOf(rules).flatMap((rule) =>
    typeof rule === "string" ? rule : [rule.rule, rule.table],
  );
  const wordsOf = (text: string): string =>
    ` ${headerKey(text)
      .split(/[^\p{L}\p{N}]+/u)
      .filter(Boolean)
      .join(" ")} `;
  const own = wordsOf([...ruleTexts, table, ...listOf(drop)].join(" "));
  return (subject) => own.includes(wordsOf(subject.replace(/^(?:drop|table) /, "")));
}
