import path from "node:path";
import { readTextFile, statOf } from "../base/files/read.js";
import { walkFolders } from "../base/files/walk.js";
import { listOf, type OneOrMany, type Options } from "../base/options/options.js";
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

/** The metadata that applies to a source, from the project's down to its own, each as front matter. */
function metadataOf(file: string, project: string): Source[] {
  const folders = path
    .relative(project, path.dirname(file))
    .split(path.sep)
    .map((_, at, parts) => path.join(project, ...parts.slice(0, at + 1)));
  const files = [
    metadataFileIn(project, "_quarto"),
    ...[...new Set([project, ...folders])].map((folder) => metadataFileIn(folder, "_metadata")),
  ];
  const asFrontMatter = (each: string): Source => ({
    file: each,
    text: `---\n${readTextFile(each).replace(/^\s*(?:---\s*)?/, "")}\n---\n`,
  });
  return [...files.filter((each) => each !== undefined).map(asFrontMatter), readQuartoSource(file)];
}

/** All the options of a source, or nothing if it lists our filter, which has then used them. Lists add up, as in Quarto. */
export function unusedOptionsOf(file: string, project: string): Options | undefined {
  const layers = metadataOf(file, project);
  if (layers.some(({ text }) => LISTS_US.test(/^\s*---[^]*?\n(?:---|\.\.\.)/.exec(text)?.[0] ?? "")))
    return undefined;
  const merged: Record<string, unknown> = {};
  for (const [key, value] of layers.flatMap((layer) => Object.entries(ownOptionsOf(layer)))) {
    const adds = key in merged && (Array.isArray(value) || Array.isArray(merged[key]));
    merged[key] = adds ? [merged[key], value].flat() : value;
  }
  return merged;
}
