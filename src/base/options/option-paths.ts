import path from "node:path";
import { PIPE } from "../files/paths.js";
import { statOf } from "../files/read.js";
import { listOf, type RunOptions } from "./options.js";

export function isLiteralStyle(value: string): boolean {
  return value.includes("{");
}

/** Options from a config file or front matter, with their paths taken from that file's folder. */
export function resolvePaths(options: RunOptions, folder: string): RunOptions {
  const resolve = (value: string): string => path.resolve(folder, value);
  const { tags, loadPath, translate, since, output } = options;
  const resolved = { ...options };
  if (tags !== undefined) {
    resolved.tags = listOf(tags).map((tag) => (isLiteralStyle(tag) ? tag : resolve(tag)));
  }
  if (loadPath !== undefined) resolved.loadPath = listOf(loadPath).map(resolve);
  if (translate !== undefined) resolved.translate = resolve(translate);
  // Any other `since` names a git revision.
  if (since !== undefined && (/^\.\.?[\\/]/.test(since) || statOf(resolve(since)) || statOf(since))) {
    resolved.since = resolve(since);
  }
  // A trailing separator says that the output is a folder.
  if (output !== undefined && output !== PIPE) {
    resolved.output = resolve(output) + (/[\\/]$/.test(output) ? path.sep : "");
  }
  return resolved;
}
