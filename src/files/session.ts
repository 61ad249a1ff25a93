import path from "node:path";
import { HighlightError, type Warning } from "../diagnostics.js";
import { type Outcome, type Page, Pipeline } from "../highlighter.js";
import { type FileOptions, makesEdition, type Options } from "../options/options.js";
import { Sightings } from "../sightings.js";
import type { Decoded } from "./character-codec.js";
import { decodePage, requireEncoding } from "./encoding.js";
import { inFile } from "./errors.js";
import { identityOf, type Job, usageError } from "./jobs.js";
import { isOtherSource, kindOfSource, PIPE } from "./paths.js";
import { type FileContent, readFile, readSource, statOf } from "./read.js";

/** A page ready for the pipeline, with the options that its source brings. */
export interface Loaded {
  page: Page;
  options: Options;
  codec: Omit<Decoded, "text">;
  /** The input, where the page is the input itself and was not rendered from it. */
  original?: FileContent;
  warnings?: Warning[];
}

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
  readonly sightings = new Sightings();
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
      const { page, options, codec, original, warnings = [] } = await this.load(job);
      this.refuseEditionInPlace(options, job, isInPlace);
      const pipeline = await this.pipelineFor(options);
      const { result, tagged, warnings: pageWarnings } = pipeline.process(page, this.sightings);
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

  async load(job: Job): Promise<Loaded> {
    const { options } = this;
    const [source] = job.sources;
    refuseOtherFiles(source);
    const kind = kindOfSource(source);
    if (kind === "markdown") {
      return (await import("../render/markdown-page.js")).loadMarkdown(job, this.given, this.defaults);
    }
    if (kind === "rmarkdown") return (await import("../render/rmarkdown.js")).loadRMarkdown(job, options);
    const original = await readSource(source);
    const { text, ...codec } = decodePage(original.bytes, options.encoding);
    return { page: { text, ...pathsOf(job, original.stamp !== undefined) }, options, codec, original };
  }

  private refuseEditionInPlace(options: Options, { output }: Job, isInPlace: boolean): void {
    const isUnnamed = this.options.output === undefined && output !== PIPE;
    if (!makesEdition(options) || !(isInPlace || isUnnamed)) return;
    throw usageError("--lang and --drop remove content, so they need a file of their own; name it with -o");
  }
}

/** Where a job's page comes from and goes to. On standard output, it is taken to land in the working directory. */
export function pathsOf(
  { sources: [source], output }: Job,
  isFile = true,
): Pick<Page, "path" | "outputFolder"> {
  return {
    path: isFile ? source : undefined,
    outputFolder: path.resolve(output === PIPE ? "." : path.dirname(output)),
  };
}

/** Chunks end at edits, so none cuts a character in two. */
function encodeChunks({ forEachChunk }: Outcome["result"], { encode, tail }: Loaded["codec"]): Buffer[] {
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

function refuseOtherFiles(file: string): void {
  if (!isOtherSource(file)) return;
  const reason = /\.qmd$/i.test(file)
    ? 'Quarto renders .qmd files; add "post-render: npx highlight-html --quarto" under "project:" in _quarto.yml'
    : /ss$/i.test(file)
      ? "this is a stylesheet, not a page; put --tags before it"
      : "this is not an HTML, Markdown or R Markdown file; render it to HTML first";
  throw new HighlightError("not-a-page", reason, { file });
}
