import { usageError } from "../base/diagnostics.js";
import { isSamePdf } from "../outputs/browser/pdf.js";
import { type DocumentFormat, formatOfFile } from "../outputs/formats.js";
import {
  type ConversionRequest,
  convertDocument,
  readDocumentVersion,
} from "../sources/conversion/convert.js";
import type { Job } from "../sources/job.js";
import type { EarlierVersions } from "./earlier-version.js";
import { type Prepared, presentContent } from "./prepared.js";

/** A Word or LaTeX file, as Pandoc makes it. Only a run that needs one loads this. */
export async function prepareDocument(
  job: Job,
  format: DocumentFormat,
  request: ConversionRequest,
  earlier?: EarlierVersions,
): Promise<Prepared> {
  // Only the flag is refused: a config file's `audit` is meant for the runs that make pages.
  if (request.layers.flags.audit) {
    throw usageError(
      "--audit looks at a page in the browser; leave it out, or give -o an .html or .pdf file",
    );
  }
  const { bytes, figures, counts, warnings, isCompared } = await convertDocument(
    job,
    format,
    request,
    async () =>
      earlier?.use(job, (sources) => readDocumentVersion({ ...job, sources }, format, request.layers)),
  );
  const companions = figures.filter((figure) => !isPresent(figure.file, figure.bytes));
  const changed = companions.length > 0 || !isPresent(job.output, bytes);
  return {
    output: job.output,
    parts: [bytes],
    changed,
    companions,
    counts,
    warnings,
    ...(earlier && !isCompared && { isNew: true }),
  };
}

/** R writes the date into each PDF figure, so those are compared without it. */
function isPresent(file: string, bytes: Buffer): boolean {
  const present = presentContent(file);
  if (!present) return false;
  return formatOfFile(file).maker === "browser" ? isSamePdf(present, bytes) : present.equals(bytes);
}
