import fs from "node:fs";
import path from "node:path";
import { usageError } from "../base/diagnostics.js";
import { listOf, type RunOptions } from "../options/options.js";
import type { Ignore } from "../run/inputs.js";
import type { Invocation } from "./program.js";

const CONFIG_NAMES = ["json", "yaml", "yml"].map((extension) => `highlight-html.config.${extension}`);

/** An invocation with its config file taken in. */
export interface Settings {
  names: string[];
  options: RunOptions;
  /** What only the config file says. A Markdown file's front matter wins over these, but not over flags. */
  defaults: RunOptions;
  flags: RunOptions;
  ignore: Ignore;
  configFile: string | undefined;
}

export async function resolveSettings({ operands, flags, config }: Invocation): Promise<Settings> {
  const configFile =
    config === false ? undefined : config === undefined ? findConfig(process.cwd()) : path.resolve(config);
  const defaults = configFile === undefined ? {} : await (await import("./config.js")).readConfig(configFile);
  const options = { ...defaults, ...flags };
  const folder =
    flags.ignore === undefined && configFile !== undefined ? path.dirname(configFile) : process.cwd();
  return {
    names: operands,
    options,
    defaults,
    flags,
    ignore: { patterns: listOf(options.ignore), folder },
    configFile,
  };
}

export function isConfigName(name: string): boolean {
  return CONFIG_NAMES.includes(name.toLowerCase());
}

function findConfig(folder: string): string | undefined {
  const found = namesIn(folder).filter(isConfigName);
  if (found.length > 1) {
    throw usageError(`${folder} has both ${found.join(" and ")}; keep one, or name one with --config`);
  }
  if (found[0] !== undefined) return path.join(folder, found[0]);
  return path.dirname(folder) === folder ? undefined : findConfig(path.dirname(folder));
}

/** Listed, so that a config file counts in any letter case, as it would on Windows and macOS. */
function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return CONFIG_NAMES.filter((name) => fs.existsSync(path.join(folder, name)));
  }
}
