import { usageError } from "../base/diagnostics.js";
import { isPdfName } from "../base/files/paths.js";
import { isSamePdf } from "../outputs/browser/pdf.js";
import type { Request } from "../sources/conversion/conversion.js";
import { convertDocument } from "../sources/conversion/convert.js";
import type { Job } from "../sources/job.js";
import { type Prepared, presentContent } from "./prepared.js";

/** A Word or LaTeX file, as Pandoc makes it. Only a run that needs one loads this. */
export async function prepareDocument(job: Job, request: Request): Promise<Prepared> {
  // From a config file it is meant for the pages.
  if (request.given.audit) {
    throw usageError(
      "--audit looks at a page in the browser; leave it out, or give -o an .html or .pdf file",
    );
  }
  const { bytes, figures, counts, warnings } = await convertDocument(job, request);
  const changedFigures = figures.filter((figure) => !isPresent(figure.file, figure.bytes));
  return {
    output: job.output,
    parts: [bytes],
    changed: changedFigures.length > 0 || !isPresent(job.output, bytes),
    stamp: undefined,
    backup: undefined,
    figures: changedFigures,
    counts,
    warnings,
  };
}

/** R dates each PDF that it draws. */
function isPresent(file: string, bytes: Buffer): boolean {
  const present = presentContent(file);
  return present !== undefined && (isPdfName(file) ? isSamePdf(present, bytes) : present.equals(bytes));
}
