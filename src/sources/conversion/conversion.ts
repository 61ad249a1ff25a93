import type { Warning } from "../../base/diagnostics.js";
import type { DocumentFormat } from "../../base/files/paths.js";
import type { FileOptions, Options } from "../../base/options/options.js";
import type { Handover } from "./handover.js";

/** What a run asks for. `given` wins over a source's front matter, which wins over `defaults`. */
export interface Request {
  given: FileOptions;
  defaults: FileOptions;
  /** Compiles the styles and rules, so that broken ones stop the job early and `--watch` learns their files. */
  compile: (options: Options) => Promise<unknown>;
}

/** One run of Pandoc. Paths are absolute. */
export interface Target {
  format: DocumentFormat;
  /** Holds all that the run writes, and is removed afterwards. */
  scratch: string;
  /** The file in `scratch` to write. */
  result: string;
  /** The Lua filter that starts ours. */
  filter: string;
  /** The one that an edition needs before citeproc. */
  citationFilter: string;
  env: NodeJS.ProcessEnv;
}

/** Sources that have been read, and the way to take them through Pandoc. */
export interface Conversion {
  options: Options;
  handover: (scratch: string) => Omit<Handover, "report">;
  run: (target: Target) => Promise<Warning[]>;
}
