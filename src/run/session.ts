import path from "node:path";
import { usageError, type Warning } from "../base/diagnostics.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import type { Site } from "../browser/viewer.js";
import type { MadeEdition } from "../editions/folder-leaks.js";
import { requireEncoding } from "../files/encoding.js";
import { inFile } from "../files/errors.js";
import { isInside, PIPE } from "../files/paths.js";
import { identityOf, readFile, statOf } from "../files/read.js";
import { writeFileSafely } from "../files/write.js";
import { SiteTags } from "../markers/site-tags.js";
import { type FileOptions, makesEdition, type Options } from "../options/options.js";
import { type Counts, type Outcome, Pipeline } from "../pipeline.js";
import { type Job, type LoadedPage, makesPdf } from "../sources/job.js";
import { loadPages } from "../sources/load.js";
import { type Backup, planBackup } from "./backup.js";
import type { Browsing } from "./browsing.js";
import { imagesLeftBehind, staleTwins } from "./neighbours.js";

/** A finished page that is not yet written. */
export interface Prepared {
  output: string;
  /** Its bytes, in pieces. */
  parts: Buffer[];
  /** The output differs from what is there. */
  changed: boolean;
  /** Set when rewriting in place: the file's state when it was read. */
  stamp: string | undefined;
  /** Someone else's page that stands at `output`, and where to keep it. */
  backup: Backup | undefined;
  counts: Counts;
  warnings: Warning[];
}

/** Takes jobs through the pipeline, compiling styles once for all of them. */
export class Session {
  readonly unmatched = new UnmatchedNames();
  readonly tags = new SiteTags();
  private readonly editions: MadeEdition[] = [];
  private readonly outputs: string[] = [];
  private hasToldOfImages = false;
  private readonly options: FileOptions;
  private readonly pipelines = new Map<string, Promise<Pipeline>>();
  private browsing: Promise<Browsing> | undefined;

  constructor(
    /** These win over a Markdown file's front matter, which wins over `defaults`. */
    private readonly given: FileOptions,
    private readonly defaults: FileOptions = {},
    /** Told of each file that the styles depend on. */
    private readonly onStyleInput?: (file: string) => void,
  ) {
    this.options = { ...defaults, ...given };
    if (this.options.encoding !== undefined) requireEncoding(this.options.encoding);
  }

  pipelineFor(options: Options = this.options): Promise<Pipeline> {
    const key = JSON.stringify(options);
    const pipeline = this.pipelines.get(key) ?? Pipeline.create(options, this.onStyleInput);
    this.pipelines.set(key, pipeline);
    return pipeline;
  }

  needsBrowser(job: Job): boolean {
    return this.options.audit === true || makesPdf(job);
  }

  /** The first call starts it, and says which sites it serves. The session must then be closed. */
  async openBrowser(sites: readonly Site[] = []): Promise<Browsing> {
    const browsing = await (this.browsing ??= import("./browsing.js").then(
      ({ Browsing }) => new Browsing(sites),
    ));
    await browsing.start();
    return browsing;
  }

  async close(): Promise<void> {
    await (await this.browsing)?.close();
  }

  /** A job has one page, unless it renders a book. The text is only joined, and only kept, for a caller that asks. */
  async prepare(job: Job, onText?: (html: string) => void): Promise<[Prepared, ...Prepared[]]> {
    const [source] = job.sources;
    try {
      const isInPlace =
        job.output !== PIPE && (job.output === source || identityOf(job.output) === identityOf(source));
      this.refuseEditionInPlace(this.options, job, isInPlace);
      if (isInPlace && makesPdf(job)) {
        throw usageError("the PDF would replace its own source; give -o another name");
      }
      // Before R has spent its minutes.
      if (this.needsBrowser(job)) await this.openBrowser();
      const [first, ...others] = await loadPages(job, this.given, this.defaults);
      this.refuseEditionInPlace(first.options, job, isInPlace);
      const pages: [Prepared, ...Prepared[]] = [await this.process(first, job, isInPlace, onText)];
      for (const loaded of others) pages.push(await this.process(loaded, job, isInPlace));
      return pages;
    } catch (error) {
      throw inFile(error, source);
    }
  }

  /** About the files beside the editions that were made. */
  async leaks(): Promise<Warning[]> {
    const { editions, options } = this;
    const [first] = editions;
    if (!first || options.output === undefined) return [];
    const isFile =
      path.resolve(options.output) === path.resolve(first.output) || !isInside(first.output, options.output);
    const { leaksInFolder } = await import("../editions/folder-leaks.js");
    return leaksInFolder(isFile ? path.dirname(first.output) : options.output, editions, this.outputs);
  }

  private async process(
    loaded: LoadedPage,
    job: Job,
    isInPlace: boolean,
    onText?: (html: string) => void,
  ): Promise<Prepared> {
    const { sources, output: planned } = job;
    const { page, options, codec, original, warnings = [], output = planned } = loaded;
    const pipeline = await this.pipelineFor(options);
    const outcome = pipeline.process({ ...page, isInPlace }, this.unmatched);
    const { result, counts, secrets, markers } = outcome;
    const present = isInPlace || output === PIPE ? original?.bytes : presentContent(output);
    const browser = this.needsBrowser(job) ? await this.openBrowser() : undefined;
    const pdf = makesPdf(job) ? await browser?.print(outcome, page, this.options.paper, present) : undefined;
    const audited = this.options.audit
      ? await browser?.audit(outcome, page, pdf ? undefined : output)
      : undefined;
    const whole = pdf ?? (result.isEdited ? undefined : original);
    const parts = whole ? [whole.bytes] : encodeChunks(result, codec);
    onText?.(result.text);
    if (markers) this.tags.add(markers);
    const changed = present?.length !== sizeOf(parts) || !present.equals(Buffer.concat(parts));
    if (makesEdition(options)) this.outputs.push(output);
    if (secrets && output !== PIPE) this.editions.push({ sources, output, secrets });

    const isWritten = changed && output !== PIPE && !this.options.check;
    // A name that the user gave is theirs to overwrite.
    const mayReplaceOthers = isWritten && !original && output !== this.options.output;
    const backup = mayReplaceOthers && present ? planBackup(output, present, result.text) : undefined;
    const images = output === PIPE || this.hasToldOfImages ? [] : imagesLeftBehind(result, page);
    this.hasToldOfImages ||= images.length > 0;
    const aside = [...images, ...(backup ? [backup.warning] : []), ...(isWritten ? staleTwins(output) : [])];
    return {
      output,
      parts,
      changed,
      stamp: isInPlace ? original?.stamp : undefined,
      backup,
      counts,
      warnings: [
        ...pipeline.warnings,
        ...warnings,
        ...outcome.warnings,
        ...(pdf?.warnings ?? []),
        ...(audited ?? []),
        ...aside,
      ],
    };
  }

  private refuseEditionInPlace(options: Options, { output }: Job, isInPlace: boolean): void {
    const isUnnamed = this.options.output === undefined && output !== PIPE;
    if (!makesEdition(options) || !(isInPlace || isUnnamed)) return;
    throw usageError("--lang and --drop remove content, so they need a file of their own; name it with -o");
  }
}

/** Chunks end at edits, so none cuts a character in two. */
function encodeChunks({ forEachChunk }: Outcome["result"], { encode, tail }: LoadedPage["codec"]): Buffer[] {
  const parts: Buffer[] = [];
  forEachChunk((chunk) => parts.push(encode(chunk)));
  return tail ? [...parts, tail] : parts;
}

/** The backup comes first, so that a failure loses nothing. */
export async function writePrepared({ output, parts, stamp, backup }: Prepared): Promise<void> {
  if (backup) await writeFileSafely(backup.file, [backup.bytes]);
  await writeFileSafely(output, parts, stamp);
}

export function sizeOf(parts: readonly Buffer[]): number {
  return parts.reduce((size, { length }) => size + length, 0);
}

function presentContent(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? readFile(file).bytes : undefined;
}
