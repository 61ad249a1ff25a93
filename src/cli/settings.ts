import path from "node:path";
import { findConfig, optionsIn } from "../base/options/config.js";
import { listOf, type OptionLayers, resolveOptions, type RunOptions } from "../base/options/options.js";
import type { Ignore } from "../run/inputs.js";
import type { Invocation } from "./program.js";

/** The command line together with its config file. */
export interface Settings extends OptionLayers<RunOptions> {
  names: string[];
  /** The flags and the config file together. */
  options: RunOptions;
  ignore: Ignore;
  configFile: string | undefined;
}

export async function resolveSettings({ operands, flags, config: named }: Invocation): Promise<Settings> {
  const configFile =
    named === false ? undefined : named === undefined ? findConfig(process.cwd()) : path.resolve(named);
  const config = await optionsIn(configFile);
  const options = resolveOptions({ flags, config });
  const folder =
    flags.ignore === undefined && configFile !== undefined ? path.dirname(configFile) : process.cwd();
  const ignore = { patterns: listOf(options.ignore), folder };
  return { names: operands, options, config, flags, ignore, configFile };
}
