import type { Warning } from "../../base/diagnostics.js";
import type { Options } from "../../base/options/options.js";
import type { DocumentFormat } from "../../outputs/formats.js";
import type { Handover } from "./handover.js";

/** One run of Pandoc. Paths are absolute. */
export interface PandocRun {
  format: DocumentFormat;
  /** Holds all that the run writes, and is removed afterwards. */
  scratch: string;
  /** The file in `scratch` to write. */
  result: string;
  /** The Lua filter that starts ours. */
  filter: string;
  /** The Lua filter that an edition needs before citeproc. */
  citationFilter: string;
  env: NodeJS.ProcessEnv;
}

/** Sources that have been read, and the way to take them through Pandoc. */
export interface Conversion {
  options: Options;
  handover: (scratch: string) => Omit<Handover, "report">;
  run: (run: PandocRun) => Promise<Warning[]>;
}
