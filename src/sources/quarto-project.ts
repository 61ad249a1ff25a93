import path from "node:path";
import { readTextFile, statOf } from "../base/files/read.js";
import { walkFolders } from "../base/files/walk.js";
import { specOf } from "../base/options/catalog.js";
import { listOf, type OneOrMany, type Options, OPTIONS_KEY } from "../base/options/options.js";
import { ownOptionsOf } from "./markdown/front-matter.js";
import type { Source } from "./source-map.js";

/* A Quarto project's sources and their metadata: https://quarto.org/docs/projects/quarto-projects.html */

const QUARTO_SOURCE = /^(?!_|readme\.).*\.(?:[qr]?md|ipynb)$/i;
const LISTS_US = /^\s*filters:(?:.*\r?\n(?=\s*[-#]|[ \t]))*.*highlight-html(?![\w-]*:)/m;

function metadataFileIn(folder: string, name: string): string | undefined {
  return ["yml", "yaml"]
    .map((extension) => path.join(folder, `${name}.${extension}`))
    .find((file) => statOf(file));
}

/** Quarto also sets its variables for a lone document. */
export function isQuartoProject(folder: string): boolean {
  return metadataFileIn(folder, "_quarto") !== undefined;
}

export function isBookProject(folder: string): boolean {
  const file = metadataFileIn(folder, "_quarto");
  return file !== undefined && /^book:/m.test(readTextFile(file));
}

/** The files that Quarto renders unless it is given a list. */
export function quartoSourcesIn(project: string): string[] {
  const enters = (folder: string): boolean => !/^_|^renv$/.test(path.basename(folder));
  const files = [...walkFolders(project, { enters })].flat().map(({ file }) => file);
  return files.filter((file) => QUARTO_SOURCE.test(path.basename(file)));
}

/** A source's text. Of a notebook, that is its raw and Markdown cells. */
export function readQuartoSource(file: string): Source {
  const text = statOf(file)?.isFile() ? readTextFile(file) : "";
  if (!/\.ipynb$/i.test(file) || text === "") return { file, text };
  const { cells = [] } = JSON.parse(text) as { cells?: { cell_type: string; source: OneOrMany<string> }[] };
  const prose = cells
    .filter((cell) => cell.cell_type !== "code")
    .map(({ source }) => listOf(source).join(""));
  return { file, text: prose.join("\n\n") };
}

/** The options in a source's own front matter. */
export function quartoOptionsOf(file: string): Options {
  return ownOptionsOf(readQuartoSource(file));
}

/** The project's metadata for a source, from the top down, each file as front matter. */
function sharedMetadataOf(file: string, project: string): Source[] {
  // The first profile wins: https://quarto.org/docs/projects/profiles.html
  const profiles = (process.env.QUARTO_PROFILE ?? "").split(",").filter(Boolean).reverse();
  const below = path.relative(project, path.dirname(file)).split(path.sep);
  const folders = new Set([project, ...below.map((_, at) => path.join(project, ...below.slice(0, at + 1)))]);
  return [
    ...["_quarto", ...profiles.map((name) => `_quarto-${name}`)].map((name) => metadataFileIn(project, name)),
    ...[...folders].map((folder) => metadataFileIn(folder, "_metadata")),
  ].flatMap((each) => (each === undefined ? [] : { file: each, text: asFrontMatter(readTextFile(each)) }));
}

function asFrontMatter(yaml: string): string {
  return `---\n${yaml.replace(/^\s*(?:---\s*)?/, "")}\n---\n`;
}

/** The options that a project gives a source. Each path counts from the file that holds it. */
export function sharedOptionsOf(file: string, project: string): Options {
  return addUpOptions(sharedMetadataOf(file, project).map(ownOptionsOf));
}

/** A project file with our key further in, such as under a format. Quarto loses that key for a page that has its own. */
export function fileWithNestedOptions(file: string, project: string): string | undefined {
  const nested = new RegExp(`^[ \\t]+${OPTIONS_KEY}:`, "m");
  return sharedMetadataOf(file, project).find(({ text }) => nested.test(text))?.file;
}

/** Styles, rules and selectors add up, as Quarto's own lists do. Of other options, the last counts. */
export function addUpOptions(layers: readonly Options[]): Options {
  const merged: Record<string, unknown> = {};
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    merged[key] = specOf(key)?.isRepeatable ? [merged[key] ?? [], value].flat() : value;
  }
  return merged;
}

/** All the options of a source, or nothing if it lists our filter, which has then used them. */
export function unusedOptionsOf(file: string, project: string): Options | undefined {
  const layers = [...sharedMetadataOf(file, project), readQuartoSource(file)];
  const listsUs = ({ text }: Source): boolean =>
    LISTS_US.test(/^\s*---[^]*?\n(?:---|\.\.\.)/.exec(text)?.[0] ?? "");
  return layers.some(listsUs) ? undefined : addUpOptions(layers.map(ownOptionsOf));
}
