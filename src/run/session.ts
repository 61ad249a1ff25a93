import path from "node:path";
import { usageError, type Warning } from "../base/diagnostics.js";
import { requireEncoding } from "../base/files/encoding.js";
import { inFile } from "../base/files/errors.js";
import { isInside, PIPE } from "../base/files/paths.js";
import { identityOf } from "../base/files/read.js";
import { type FileOptions, makesEdition, type Options } from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import type { Site } from "../outputs/browser/viewer.js";
import { Pipeline } from "../pipeline.js";
import type { MadeEdition } from "../rewrites/editions/folder-leaks.js";
import { type Job, type LoadedPage, makesDocument, makesPdf } from "../sources/job.js";
import { loadPages } from "../sources/load.js";
import { Browsing } from "./browsing.js";
import { PageOutput } from "./page-output.js";
import type { Prepared } from "./prepared.js";
import { SiteTags } from "./site-tags.js";

/** Takes jobs through the pipeline, compiling styles once for all of them. */
export class Session {
  readonly unmatched = new UnmatchedNames();
  readonly tags = new SiteTags();
  private readonly editions: MadeEdition[] = [];
  private readonly outputs: string[] = [];
  private readonly pageOutput: PageOutput;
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
    this.pageOutput = new PageOutput(this.options);
    if (this.options.encoding !== undefined) requireEncoding(this.options.encoding);
  }

  pipelineFor(options: Options = this.options): Promise<Pipeline> {
    const key = JSON.stringify(options);
    const pipeline = this.pipelines.get(key) ?? Pipeline.create(options, this.onStyleInput);
    this.pipelines.set(key, pipeline);
    return pipeline;
  }

  needsBrowser(job: Job): boolean {
    return (this.options.audit === true && !makesDocument(job)) || makesPdf(job);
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
      if (makesDocument(job)) return [await this.convert(job)];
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
    const { leaksInFolder } = await import("../rewrites/editions/folder-leaks.js");
    return leaksInFolder(isFile ? path.dirname(first.output) : options.output, editions, this.outputs);
  }

  private async process(
    loaded: LoadedPage,
    job: Job,
    isInPlace: boolean,
    onText?: (html: string) => void,
  ): Promise<Prepared> {
    const { options, output = job.output } = loaded;
    const page = { ...loaded.page, isInPlace };
    const pipeline = await this.pipelineFor(options);
    const outcome = pipeline.process(page, this.unmatched);
    const browser = this.needsBrowser(job) ? await this.openBrowser() : undefined;
    const prepared = await this.pageOutput.prepare(job, { ...loaded, page }, outcome, browser);
    const { result, secrets, styles } = outcome;
    onText?.(result.text);
    if (styles) this.tags.add(styles.cascade.vocabulary, styles.tags);
    if (makesEdition(options)) this.outputs.push(output);
    if (secrets && output !== PIPE) this.editions.push({ sources: job.sources, output, secrets });
    return prepared;
  }

  private async convert(job: Job): Promise<Prepared> {
    const { prepareDocument } = await import("./document-output.js");
    const { given, defaults } = this;
    return prepareDocument(job, { given, defaults, compile: (options) => this.pipelineFor(options) });
  }

  private refuseEditionInPlace(options: Options, { output }: Job, isInPlace: boolean): void {
    const isUnnamed = this.options.output === undefined && output !== PIPE;
    if (!makesEdition(options) || !(isInPlace || isUnnamed)) return;
    if (options.translate !== undefined) {
      throw usageError("--translate replaces the text, so it needs a file of its own; name it with -o");
    }
    throw usageError("--lang and --drop remove content, so they need a file of their own; name it with -o");
  }
}
