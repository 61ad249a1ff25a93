import type { Warning } from "../../base/diagnostics.js";
import { optionsWithin } from "../../base/options/catalog.js";
import { resolvePaths } from "../../base/options/option-paths.js";
import type { Options } from "../../base/options/options.js";
import type { DocumentFormat } from "../../outputs/formats.js";
import type { Handover } from "./handover.js";

/** One run of Pandoc. Paths are absolute. */
export interface PandocRun {
  format: DocumentFormat;
  /** A folder for all that the run writes, which is removed afterwards. */
  scratch: string;
  /** The file in `scratch` to write. */
  result: string;
  env: NodeJS.ProcessEnv;
}

/** Sources that have been read, and the way to take them through Pandoc. */
export interface Conversion {
  options: Options;
  handover: (scratch: string) => Handover;
  run: (run: PandocRun) => Promise<Warning[]>;
}

/** The options that the filter needs, with absolute paths. */
export function filterOptionsOf(options: Options): Options {
  return resolvePaths(optionsWithin("document", options), process.cwd());
}
