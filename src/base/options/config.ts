import fs from "node:fs";
import path from "node:path";
import { usageError } from "../diagnostics.js";
import type { RunOptions } from "./options.js";

const CONFIG_NAMES = ["json", "yaml", "yml"].map((extension) => `highlight-html.config.${extension}`);

/** The options in a config file. The parsers load only if there is such a file. */
export async function optionsIn(configFile: string | undefined): Promise<RunOptions> {
  return configFile === undefined ? {} : (await import("./config-file.js")).readConfig(configFile);
}

export function isConfigName(name: string): boolean {
  return CONFIG_NAMES.includes(name.toLowerCase());
}

/** The nearest config file, in this folder or above it. */
export function findConfig(folder: string): string | undefined {
  const found = namesIn(folder).filter(isConfigName);
  if (found.length > 1) {
    throw usageError(`${folder} has both ${found.join(" and ")}; keep one, or name one with --config`);
  }
  if (found[0] !== undefined) return path.join(folder, found[0]);
  return path.dirname(folder) === folder ? undefined : findConfig(path.dirname(folder));
}

/** Lists the folder, so that a config file counts in any letter case, as it would on Windows and macOS. */
function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return CONFIG_NAMES.filter((name) => fs.existsSync(path.join(folder, name)));
  }
}
