import path from "node:path";
import { findConfig, optionsIn } from "../base/options/config.js";
import { listOf, type RunOptions } from "../base/options/options.js";
import type { Ignore } from "../run/inputs.js";
import type { Invocation } from "./program.js";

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
  const defaults = await optionsIn(configFile);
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
