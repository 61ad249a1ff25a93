import path from "node:path";
import { type Place, type Warning, withCommas } from "../../base/diagnostics.js";
import { displayPath, isInside, PIPE } from "../../base/files/paths.js";
import { readTextFile, statOf } from "../../base/files/read.js";
import { walkFolders } from "../../base/files/walk.js";
import { createLocator } from "../../base/positions.js";
import { describeLeak, type Finding, Secrets } from "./secrets.js";
import { eachWord, withoutMarkup } from "./words.js";

/** A limit, since the output may lie in a home folder. The nearest files are read first. */
const MAX_FILES = 5_000;
const TEXT_FILE =
  /\.(?:x?html?|[cm]?js|json|map|xml|rss|atom|txt|md|markdown|[rq]md|rst|adoc|tex|ipynb|csv|tsv|svg|ya?ml|r|py)$/i;
/** In the folder that holds the sources, such files are sources or other editions, and are not taken as published. */
const WORKING_FILE = /\.(?:x?html?|md|markdown|[rq]md|rst|adoc|tex|ipynb|csv|tsv|ya?ml|r|py)$/i;
const SEARCH_INDEX = /search.?index|lunr/i;

export interface MadeEdition {
  sources: readonly string[];
  output: string;
  secrets: Secrets;
}

/** Looks for removed text in the files that would be published with some editions. `outputs` are the run's own pages. */
export function leaksInFolder(
  folder: string,
  editions: readonly MadeEdition[],
  outputs: readonly string[],
): Warning[] {
  const sources = editions.flatMap((edition) => edition.sources).filter((source) => source !== PIPE);
  const isWorkingFolder = sources.some((source) => isInside(source, folder));
  const own = new Set([...sources, ...outputs].map((file) => path.resolve(file)));
  const all = new Secrets([], new Set(editions.flatMap(({ secrets }) => [...secrets.names])));
  for (const { secrets } of editions) all.include(secrets);

  const warnings = editions.flatMap((edition) => filesLeftBehind(edition, isWorkingFolder));
  // A page has checked its own links, but a site's contents repeat the headings of every page.
  const checked = new Map(editions.map(({ output, secrets }) => [output, secrets]));
  for (const file of outputs.length > 1 ? outputs : []) {
    const text = readOrNothing(file);
    const finding = all.findLinkIn(text);
    if (!finding || checked.get(file)?.findLinkIn(text)) continue;
    const message = describeLeak(finding, "a link", "drop that entry too");
    warnings.push(leakWarning(message, file, createLocator(text)(finding.offset)));
  }
  const { files, isWhole } = listFiles(folder);
  for (const file of files) {
    if (own.has(path.resolve(file)) || (isWorkingFolder && WORKING_FILE.test(file))) continue;
    const text = withoutMarkup(readOrNothing(file));
    const finding =
      all.findIn(text) ?? (SEARCH_INDEX.test(path.basename(file)) ? findInIndex(text, editions) : undefined);
    if (!finding) continue;
    const message = describeLeak(finding, "this file", "do not publish it with the edition");
    warnings.push(leakWarning(message, file, createLocator(text)(finding.offset)));
  }
  if (isWhole || isWorkingFolder) return warnings;
  const message = `only the nearest ${withCommas(MAX_FILES)} files here were searched for removed text; check the others`;
  return [...warnings, leakWarning(message, folder)];
}

function findInIndex(text: string, editions: readonly MadeEdition[]): Finding | undefined {
  const stems = new Map(Array.from(eachWord(text), ({ word, offset }) => [word, offset]));
  return editions.map(({ secrets }) => secrets.findAmong(stems)).find(Boolean);
}

/** In a working folder, only the figures that a renderer filed under the edition's own name count. */
function filesLeftBehind({ output, secrets }: MadeEdition, isWorkingFolder: boolean): Warning[] {
  return secrets.files
    .filter((file) => !isWorkingFolder || file.startsWith(`${path.parse(output).name}_files/`))
    .map((file) => path.join(path.dirname(output), file))
    .filter((file) => statOf(file)?.isFile())
    .map((file) => leftBehind(file, output));
}

export function leftBehind(file: string, edition: string): Warning {
  const message = `only a removed part of ${displayPath(edition)} used this file; do not publish it with the edition`;
  return leakWarning(message, file);
}

function leakWarning(message: string, file: string, place: Place = { line: 1, column: 1 }): Warning {
  return { code: "edition-leak", message, file, ...place };
}

function listFiles(top: string): { files: string[]; isWhole: boolean } {
  const files: string[] = [];
  let folderCount = 0;
  // A folder that cannot be read cannot be published either, so a failure is not reported.
  for (const found of walkFolders(top)) {
    if (files.length + ++folderCount > MAX_FILES) return { files, isWhole: false };
    for (const { file } of found) {
      if (TEXT_FILE.test(file) && !path.basename(file).startsWith(".")) files.push(file);
    }
  }
  return { files: files.sort(), isWhole: true };
}

function readOrNothing(file: string): string {
  try {
    return statOf(file)?.isFile() ? readTextFile(file) : "";
  } catch {
    return "";
  }
}
