import path from "node:path";
import { isRecord } from "../base/collections.js";
import { displayPath, kindOfSource } from "../base/files/paths.js";
import { flagOf, specOf } from "../base/options/catalog.js";
import { isLiteralStyle } from "../base/options/option-paths.js";
import { type FileOptions, listOf, makesEdition, resolveOptions } from "../base/options/options.js";
import type { Edits, Recipe } from "./protocol.js";
import { commandLine } from "./shell-words.js";
import { frontMatterOptions, type Workspace } from "./workspace.js";

/** The command does not find this name by itself, so saving the file replaces no project's config. */
const CONFIG_NAME = "playground.config.json";

type Entry = [key: string, value: unknown];

/** `given` are the flags together with what the editors hold. Paths count from the working directory. */
export function recipeFor(workspace: Workspace, edits: Edits, given: FileOptions): Recipe {
  const { file, config } = workspace;
  const own = frontMatterOptions(file, edits.text);
  // Config values that the front matter overrides are left out: as flags, they would win over it.
  const inForce = Object.entries(config).filter(([key]) => !(key in own));
  const options = withShortPaths(resolveOptions({ flags: given, config: Object.fromEntries(inForce) }));
  const entries: Entry[] = Object.entries(options);
  const overriding = entries.filter(([key]) => key in own);

  const files = [asOperand(file), ...outputFlags(file, makesEdition({ ...own, ...options }))];
  const commandWith = (flagged: readonly Entry[], ...configFlags: string[]): string | undefined =>
    flagged.some(needsConfig)
      ? undefined
      : commandLine(["npx", "highlight-html", ...files, ...configFlags, ...flagged.flatMap(flagsOf)]);
  return {
    unsaved: unsavedFiles(workspace, edits).map(displayPath),
    command: commandWith(entries, "--no-config"),
    configName: CONFIG_NAME,
    config: `${JSON.stringify(options, null, 2)}\n`,
    configCommand: commandWith(overriding, "--config", CONFIG_NAME),
  };
}

function unsavedFiles({ file, isTour, styleFiles, original }: Workspace, { text, styles }: Edits): string[] {
  return [
    ...(isTour || text !== original.text ? [file] : []),
    ...styleFiles.flatMap((name, index) => (styles[index] === original.styles[index] ? [] : (name ?? []))),
  ];
}

function withShortPaths(options: FileOptions): FileOptions {
  const { tags, loadPath, translate } = options;
  return {
    ...options,
    ...(tags && { tags: listOf(tags).map((tag) => (isLiteralStyle(tag) ? tag : displayPath(tag))) }),
    ...(loadPath && { loadPath: listOf(loadPath).map(displayPath) }),
    ...(translate && { translate: displayPath(translate) }),
  };
}

function asOperand(file: string): string {
  return displayPath(file).replace(/^-/, "./-");
}

/** Adds `-o` for a page, which a pasted command should not rewrite in place, and for an edition, which needs it. */
function outputFlags(file: string, isEdition: boolean): string[] {
  const isPage = kindOfSource(file) === "page";
  if (!isPage && !isEdition) return [];
  const { dir, name, ext } = path.parse(file);
  return ["-o", asOperand(path.join(dir, `${name}-highlighted${isPage ? ext : ".html"}`))];
}

/** A rule for some tables only cannot be written as a flag. */
function needsConfig([key, value]: Entry): boolean {
  return key === "rules" && listOf(value).some(isRecord);
}

function flagsOf([key, value]: Entry): string[] {
  const name = flagOf(key);
  const off = specOf(key)?.off;
  if (off && typeof value === "boolean") return value ? [] : [off.flag];
  if (typeof value === "boolean") return value === name.startsWith("--no-") ? [] : [name];
  if (isRecord(value)) return Object.entries(value).flatMap((pair) => [name, pair.join("=")]);
  if (specOf(key)?.isRepeatable) return listOf(value).flatMap((item) => [name, String(item)]);
  // A config file may give a colour as its three channels.
  return [name, Array.isArray(value) ? `rgb(${value.join(" ")})` : String(value)];
}
