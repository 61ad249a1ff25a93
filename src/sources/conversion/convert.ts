import fs from "node:fs";
import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { kindOfSource } from "../../base/files/paths.js";
import { readFile, statOf } from "../../base/files/read.js";
import {
  type OptionLayers,
  type Options,
  refuseTranslation,
  resolveOptions,
} from "../../base/options/options.js";
import type { DocumentFormat } from "../../outputs/formats.js";
import type { Figure } from "../../outputs/tex-images.js";
import type { Counts } from "../../pipeline.js";
import type { Job } from "../job.js";
import { inScratchFolder, installVariables, writeIn } from "../programs.js";
import type { Conversion } from "./conversion.js";
import { markdownConversion } from "./from-markdown.js";
import { rMarkdownConversion } from "./from-rmarkdown.js";
import {
  type Comparison,
  type DocumentVersion,
  type FilterReport,
  HANDOVER_VARIABLE,
  type HandoverFile,
} from "./handover.js";

export interface ConversionRequest {
  layers: OptionLayers;
  /** Compiles the styles and rules, so that broken ones stop the job early and `--watch` learns their files. */
  compile: (options: Options) => Promise<unknown>;
}

interface Converted {
  bytes: Buffer;
  figures: Figure[];
  counts: Counts;
  isCompared: boolean;
  warnings: Warning[];
}

/**
 * A fixed date gives the same docx for the same source: https://pandoc.org/MANUAL.html#reproducible-builds
 * 1980 is the earliest that a zip file can hold.
 */
const FIXED_DATE = "315532800";

/** Takes Markdown or R Markdown through the user's Pandoc and our filter. Nothing is written to the output's folder. */
export async function convertDocument(
  job: Job,
  format: DocumentFormat,
  { layers, compile }: ConversionRequest,
  readEarlier?: () => Promise<DocumentVersion | undefined>,
): Promise<Converted> {
  const conversion = conversionOf(job, layers);
  refuseTranslation(conversion.options);
  await compile(conversion.options);
  const earlier = await readEarlier?.();
  return inScratchFolder(async (scratch) => {
    const comparison = earlier && { ...comparisonFor(job, layers, scratch), earlier };
    const { result, report, rendererWarnings } = await runFilter(
      job,
      format,
      conversion,
      scratch,
      comparison,
    );
    const { bytes } = readFile(result);
    const placed = (await format.loadImagePlacer?.())?.(bytes, job, scratch, report.counts.removedParts > 0);
    return {
      bytes: placed?.bytes ?? bytes,
      figures: placed?.figures ?? [],
      counts: report.counts,
      isCompared: earlier !== undefined,
      warnings: [...rendererWarnings, ...report.warnings, ...(placed?.warnings ?? [])],
    };
  });
}

/** Converts an earlier version as far as the filter, which reports it. Its warnings are of no use to anyone now. */
export function readDocumentVersion(
  job: Job,
  format: DocumentFormat,
  layers: OptionLayers,
): Promise<DocumentVersion | undefined> {
  const conversion = conversionOf(job, layers);
  return inScratchFolder(async (scratch) => {
    const { report } = await runFilter(job, format, conversion, scratch, comparisonFor(job, layers, scratch));
    return report.version;
  });
}

function conversionOf(job: Job, layers: OptionLayers): Conversion {
  return (kindOfSource(job.sources[0]) === "markdown" ? markdownConversion : rMarkdownConversion)(
    job,
    layers,
  );
}

/** R draws its figures into `scratch`. */
function comparisonFor({ sources }: Job, layers: OptionLayers, scratch: string): Comparison {
  const { since, deletions } = resolveOptions(layers);
  const pictureFolders = [scratch, ...sources.map((source) => path.resolve(path.dirname(source)))];
  return { options: { since, deletions }, pictureFolders };
}

async function runFilter(
  { sources: [file], output }: Job,
  format: DocumentFormat,
  conversion: Conversion,
  scratch: string,
  comparison: Comparison | undefined,
): Promise<{
  result: string;
  report: Exclude<FilterReport, { error: unknown }>;
  rendererWarnings: Warning[];
}> {
  // Figures are stored under this name, so it must be safe for both a shell and TeX.
  const name = path.parse(output).name.replace(/[^\p{L}\p{N}_-]/gu, "-");
  const result = path.join(scratch, name + format.extension);
  const reportFile = path.join(scratch, "report.json");
  const handover: HandoverFile = {
    ...conversion.handover(scratch),
    ...(comparison && { comparison }),
    report: reportFile,
  };
  const handoverFile = writeIn(scratch, "handover.json", JSON.stringify(handover));
  const env = {
    SOURCE_DATE_EPOCH: FIXED_DATE,
    ...process.env,
    ...installVariables(),
    [HANDOVER_VARIABLE]: handoverFile,
  };
  const rendererWarnings = await conversion.run({ format, scratch, result, env }).catch((error: unknown) => {
    // If our filter stopped Pandoc, the filter's error says more than Pandoc's.
    readReport(reportFile);
    throw error;
  });
  const report = readReport(reportFile);
  if (!report) {
    throw new HighlightError("pandoc-failed", "this output format did not run our filter", { file });
  }
  return { result, report, rendererWarnings };
}

/** Throws the filter's error. Gives `undefined` if the filter has not run. */
function readReport(file: string): Exclude<FilterReport, { error: unknown }> | undefined {
  if (!statOf(file)?.size) return undefined;
  const report = JSON.parse(fs.readFileSync(file, "utf8")) as FilterReport;
  if ("error" in report) throw new HighlightError(report.error.code, report.error.reason, report.error.place);
  return report;
}
