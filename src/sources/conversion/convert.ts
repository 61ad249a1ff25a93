import path from "node:path";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { kindOfSource } from "../../base/files/paths.js";
import { readFile } from "../../base/files/read.js";
import { type OptionLayers, type Options, refuseTranslation } from "../../base/options/options.js";
import type { DocumentFormat } from "../../outputs/formats.js";
import type { Figure } from "../../outputs/tex-images.js";
import type { Counts } from "../../pipeline.js";
import type { Job } from "../job.js";
import { inScratchFolder } from "../programs.js";
import { readReport, setUpFilter } from "./filter-setup.js";
import { markdownConversion } from "./from-markdown.js";
import { rMarkdownConversion } from "./from-rmarkdown.js";

export interface ConversionRequest {
  layers: OptionLayers;
  /** Compiles the styles and rules, so that broken ones stop the job early and `--watch` learns their files. */
  compile: (options: Options) => Promise<unknown>;
}

interface Converted {
  bytes: Buffer;
  figures: Figure[];
  counts: Counts;
  warnings: Warning[];
}

/** 1980, the earliest date that a zip file can hold. A fixed one gives the same docx for the same source. */
const FIXED_DATE = "315532800";

/** Takes Markdown or R Markdown through the user's Pandoc and our filter. Nothing is written to the output's folder. */
export async function convertDocument(
  job: Job,
  format: DocumentFormat,
  { layers, compile }: ConversionRequest,
): Promise<Converted> {
  const [file] = job.sources;

  const conversion = (kindOfSource(file) === "markdown" ? markdownConversion : rMarkdownConversion)(
    job,
    layers,
  );
  refuseTranslation(conversion.options);
  await compile(conversion.options);
  return inScratchFolder(async (scratch) => {
    // Figures are filed under this name, which a shell and TeX must both take as it is.
    const name = path.parse(job.output).name.replace(/[^\p{L}\p{N}_-]/gu, "-");
    const result = path.join(scratch, name + format.extension);
    const { variables, ...filters } = setUpFilter(scratch, conversion.handover(scratch));
    const env = { SOURCE_DATE_EPOCH: FIXED_DATE, ...process.env, ...variables };
    const rendererWarnings = await conversion
      .run({ format, scratch, result, env, ...filters })
      .catch((error: unknown) => {
        // Where the filter stopped Pandoc, its own error says more.
        readReport(scratch);
        throw error;
      });
    const report = readReport(scratch);
    if (!report) {
      throw new HighlightError("pandoc-failed", "this output format did not run our filter", { file });
    }

    const { bytes } = readFile(result);
    const placed = (await format.loadImagePlacer?.())?.(bytes, job, scratch, report.counts.removedParts > 0);
    return {
      bytes: placed?.bytes ?? bytes,
      figures: placed?.figures ?? [],
      counts: report.counts,
      warnings: [...rendererWarnings, ...report.warnings, ...(placed?.warnings ?? [])],
    };
  });
}
