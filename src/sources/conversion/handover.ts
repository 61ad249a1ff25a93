import type { Place, Warning } from "../../base/diagnostics.js";
import type { FileOptions, OptionLayers, Options } from "../../base/options/options.js";
import type { StyleSource } from "../../page/page.js";
import type { Counts } from "../../pipeline.js";
import type { KnittedSource } from "../placeholders/knitted.js";
import type { Source } from "../source-map.js";

/** Names a JSON file with a `Handover`, when our own command runs Pandoc. */
export const HANDOVER_VARIABLE = "HIGHLIGHT_HTML_HANDOVER";

/** What the command or the R package tells the filter, which then reads no config file and prints nothing. Paths are absolute. */
export interface Handover {
  layers: OptionLayers<Options>;
  /** The sources' own style chunks. */
  chunks: StyleSource[];
  /** A warning's place is found by searching these for its text. */
  sources: Source[];
  /** Whether a heading's classes belong to its whole section, as in R Markdown. */
  hasSections: boolean;
  /** For the placeholders of an R Markdown file. */
  knitted?: KnittedSource;
  comparison?: Comparison;
}

/** For `--since`. Without `earlier`, the document is itself the earlier version, and the filter only reports it. */
export interface Comparison {
  options: Pick<FileOptions, "since" | "deletions">;
  pictureFolders: string[];
  earlier?: DocumentVersion | undefined;
}

/** A document as it is compared. */
export interface DocumentVersion {
  /** The numbered HTML. */
  text: string;
  chunks: readonly StyleSource[];
  /** A digest of each picture that could be read, by its address. */
  pictures: Record<string, string>;
  /** What raw LaTeX or OpenXML says outside the tables' cells, where no change can be marked. */
  rawWording: string[];
}

/** A handover as it is stored. */
export interface HandoverFile extends Handover {
  /** The file to which the filter writes its `FilterReport`. */
  report: string;
}

export type FilterReport =
  | { counts: Counts; warnings: Warning[]; version?: DocumentVersion | undefined }
  | { error: { code: string; reason: string; place: Partial<Place> } };
