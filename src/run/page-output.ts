import { PIPE } from "../base/files/paths.js";
import type { FileOptions } from "../base/options/options.js";
import type { Outcome } from "../pipeline.js";
import { type Job, type LoadedPage, makesPdf } from "../sources/job.js";
import { planBackup } from "./backup.js";
import type { Browsing } from "./browsing.js";
import { encodeResult } from "./encode-result.js";
import { imagesLeftBehind, staleTwins } from "./files-around.js";
import { type Prepared, presentContent } from "./prepared.js";

/** Turns a run's processed pages into the bytes to write: HTML, or the PDF that the browser prints of it. */
export class PageOutput {
  private hasToldOfImages = false;

  constructor(private readonly options: FileOptions) {}

  /** `browser` is given where the job needs one. */
  async prepare(job: Job, loaded: LoadedPage, outcome: Outcome, browser?: Browsing): Promise<Prepared> {
    const { page, original, output = job.output } = loaded;
    const { result, counts } = outcome;
    const { paper, audit, check } = this.options;
    const present = page.isInPlace || output === PIPE ? original?.bytes : presentContent(output);
    const pdf = makesPdf(job) ? await browser?.print(outcome, page, paper, present) : undefined;
    const audited = audit ? await browser?.audit(outcome, page, pdf ? undefined : output) : undefined;
    const whole = pdf ?? (result.isEdited ? undefined : original);
    const parts = whole ? [whole.bytes] : encodeResult(result, loaded);
    const changed = !present || !consistsOf(present, parts);

    const isWritten = changed && output !== PIPE && !check;
    // A file that `-o` names is overwritten on purpose, and needs no backup.
    const mayReplaceOthers = isWritten && !original && !job.origin && output !== this.options.output;
    const backup = mayReplaceOthers && present ? planBackup(output, present, result.text) : undefined;
    const images = output === PIPE || this.hasToldOfImages ? [] : imagesLeftBehind(result, page);
    this.hasToldOfImages ||= images.length > 0;
    const aside = [...images, ...(backup ? [backup.warning] : []), ...(isWritten ? staleTwins(output) : [])];
    return {
      output,
      parts,
      changed,
      stamp: page.isInPlace ? original?.stamp : undefined,
      companions: backup && [backup],
      counts,
      warnings: [...outcome.warnings, ...(pdf?.warnings ?? []), ...(audited ?? []), ...aside],
    };
  }
}

function consistsOf(bytes: Buffer, parts: readonly Buffer[]): boolean {
  let reached = 0;
  return (
    parts.every((part) => part.equals(bytes.subarray(reached, (reached += part.length)))) &&
    reached === bytes.length
  );
}
