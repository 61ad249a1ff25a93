import { usageError, type Warning } from "../base/diagnostics.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { requireEncoding } from "../files/encoding.js";
import { inFile } from "../files/errors.js";
import { PIPE } from "../files/paths.js";
import { readFile, statOf } from "../files/read.js";
import { type FileOptions, makesEdition, type Options } from "../options/options.js";
import { type Outcome, Pipeline } from "../pipeline.js";
import type { Job, LoadedPage } from "../sources/job.js";
import { loadPage } from "../sources/load.js";
import { identityOf } from "./jobs.js";

/** A finished page that is not yet written. */
export interface Prepared {
  /** Its bytes, in pieces. */
  parts: Buffer[];
  /** The output differs from what is there. */
  changed: boolean;
  /** Set when rewriting in place: the file's state when it was read. */
  stamp: string | undefined;
  tagged: number;
  warnings: Warning[];
}

/** Takes jobs through the pipeline, compiling styles once for all of them. */
export class Session {
  readonly unmatched = new UnmatchedNames();
  private readonly options: FileOptions;
  private readonly pipelines = new Map<string, Promise<Pipeline>>();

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

  /** The text is only joined, and only kept, for a caller that asks for it. */
  async prepare(job: Job, onText?: (html: string) => void): Promise<Prepared> {
    const [source] = job.sources;
    try {
      const isInPlace =
        job.output !== PIPE && (job.output === source || identityOf(job.output) === identityOf(source));
      this.refuseEditionInPlace(this.options, job, isInPlace);
      const {
        page,
        options,
        codec,
        original,
        warnings = [],
      } = await loadPage(job, this.given, this.defaults);
      this.refuseEditionInPlace(options, job, isInPlace);
      const pipeline = await this.pipelineFor(options);
      const { result, tagged, warnings: pageWarnings } = pipeline.process(page, this.unmatched);
      const parts = original && !result.isEdited ? [original.bytes] : encodeChunks(result, codec);
      onText?.(result.text);
      const present = isInPlace || job.output === PIPE ? original?.bytes : presentContent(job.output);
      return {
        tagged,
        warnings: [...pipeline.warnings, ...warnings, ...pageWarnings],
        parts,
        changed: present?.length !== sizeOf(parts) || !present.equals(Buffer.concat(parts)),
        stamp: isInPlace ? original?.stamp : undefined,
      };
    } catch (error) {
      throw inFile(error, source);
    }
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

export function sizeOf(parts: readonly Buffer[]): number {
  return parts.reduce((size, { length }) => size + length, 0);
}

function presentContent(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? readFile(file).bytes : undefined;
}
