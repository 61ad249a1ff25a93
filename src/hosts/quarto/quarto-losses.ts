import { excerpt, type Warning } from "../../base/diagnostics.js";
import { listOf, type Options, OPTIONS_KEY } from "../../base/options/options.js";
import { createLocator } from "../../base/positions.js";
import { type Document, type Node, nodesWithin } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { isBookProject, readQuartoSource } from "../../sources/quarto-project.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";

/* What Quarto has taken away before any filter sees it. */

/** Quarto's stand-ins for callouts, floats and the like. Only the extension can give them their ids and classes. */
const NODE_KIND = "__quarto_custom_type";
const HIDES_NAMES = /^(?:Callout|FloatRefTarget|Proof|Theorem|Tabset|ConditionalBlock)$/;
const USE_EXTENSION = 'use the extension, "filters: [highlight-html]"';
const FIRST_HEADING = /^#+ .*/m;
const LAST_MARKER = new RegExp(String.raw`\{(${TAG_PATTERN})((?:\s+[^\s{}]+)+)\}\s*$`);

export function warnOfNestedOptions(file: string): Warning {
  const message = `Quarto replaces the nested "${OPTIONS_KEY}:" here by that of a page; move it to the top level`;
  return { code: "renderer-warning", message, file, line: 1, column: 1 };
}

export function warnOfHiddenNames(document: Document, { drop }: Options): Warning[] {
  const hidesNames = (node: Node): boolean =>
    node.t === "Div" && node.c[0][2].some(([key, kind]) => key === NODE_KIND && HIDES_NAMES.test(kind));
  if (listOf(drop).length === 0 || !nodesWithin(document.blocks).some(hidesNames)) return [];
  const message = `Quarto hides the ids and classes of callouts, floats, tabs and solutions from a JSON filter, so "drop" leaves them in; ${USE_EXTENSION}`;
  return [{ code: "edition-leak", message, line: 1, column: 1 }];
}

/** Quarto takes the braces at the end of a chapter's title for attributes, whatever they hold. */
export function warnOfEatenTitles(
  files: readonly string[],
  project: string,
  vocabulary: Vocabulary,
): Warning[] {
  return (isBookProject(project) ? files : []).flatMap((file) => {
    const { text } = readQuartoSource(file);
    const prose = text.replace(/^(```|~~~|---)[^]*?^\1/gm, (block) => block.replace(/[^\n]/g, " "));
    const heading = FIRST_HEADING.exec(prose);
    const [, tag = "", words = ""] = LAST_MARKER.exec(heading?.[0] ?? "") ?? [];
    if (!heading || !/\s[^\s#.=-][^\s=]*(?!\S)/.test(words) || vocabulary.resolve(tag) === undefined) {
      return [];
    }
    const message = `Quarto takes a marker at the end of a chapter's title for attributes, and drops its words; write <${tag}${excerpt(words)}> there`;
    return { code: "renderer-warning", message, file, ...createLocator(text)(heading.index) };
  });
}
