import path from "node:path";
import { getOrAdd } from "../base/collections.js";
import { usageError, type Warning } from "../base/diagnostics.js";
import { requireEncoding } from "../base/files/encoding.js";
import { inFile } from "../base/files/errors.js";
import { isInside, PIPE } from "../base/files/paths.js";
import { leadsTo } from "../base/files/read.js";
import {
  type FileOptions,
  makesEdition,
  type OptionLayers,
  type Options,
  resolveOptions,
} from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import type { Site } from "../outputs/browser/viewer.js";
import { Pipeline } from "../pipeline.js";
import type { MadeEdition } from "../rewrites/editions/folder-leaks.js";
import { documentFormatOf, type Job, type LoadedPage, makesPdf } from "../sources/job.js";
import { loadPages } from "../sources/load.js";
import type { Browsing } from "./browsing.js";
import type { EarlierVersions } from "./earlier-version.js";
import { PageOutput } from "./page-output.js";
import type { Prepared } from "./prepared.js";
import { SiteTags } from "./site-tags.js";

/** Takes jobs through the pipeline, compiling styles once for all of them. */
export class Session {
  readonly unmatched = new UnmatchedNames();
  readonly tags = new SiteTags();
  private readonly editions: MadeEdition[] = [];
  private readonly editionOutputs: string[] = [];
  private readonly pageOutput: PageOutput;
  private readonly options: FileOptions;
  private readonly pipelines = new Map<string, Promise<Pipeline>>();
  private browsing: Promise<Browsing> | undefined;
  private earlier: EarlierVersions | undefined;

  constructor(
    private readonly layers: OptionLayers,
    /** Told of each file that the styles depend on. */
    private readonly onStyleInput?: (file: string) => void,
  ) {
    this.options = resolveOptions(layers);
    this.pageOutput = new PageOutput(this.options);
    if (this.options.encoding !== undefined) requireEncoding(this.options.encoding);
  }

  /** Finds what `--since` stands for, before any of the jobs is prepared. The session must then be closed. */
  async findEarlier(jobs: readonly Job[]): Promise<void> {
    const { since, deletions, output } = this.options;
    if (since === undefined) {
      // A config file's `deletions` is meant for the runs that compare.
      if (this.layers.flags.deletions) {
        throw usageError("--deletions needs --since, to name the earlier version");
      }
      return;
    }
    const lacksOwnFile = (job: Job): boolean =>
      job.output !== PIPE && (output === undefined || replacesSource(job));
    if (deletions && jobs.some(lacksOwnFile)) {
      throw usageError("--deletions adds the removed words, so it needs a file of its own; name it with -o");
    }
    this.earlier = new (await import("./earlier-version.js")).EarlierVersions(since, jobs);
  }

  pipelineFor(options: Options = this.options): Promise<Pipeline> {
    const create = (): Promise<Pipeline> => Pipeline.create(options, this.onStyleInput);
    return getOrAdd(this.pipelines, JSON.stringify(options), create);
  }

  needsBrowser(job: Job): boolean {
    return (this.options.audit === true && !documentFormatOf(job)) || makesPdf(job);
  }

  /** The first call starts the browser, and names the sites to serve to it. The session must then be closed. */
  async openBrowser(sites: readonly Site[] = []): Promise<Browsing> {
    this.browsing ??= import("./browsing.js").then(({ Browsing }) => new Browsing(sites));
    const browsing = await this.browsing;
    await browsing.viewer.start();
    return browsing;
  }

  async close(): Promise<void> {
    this.earlier?.close();
    await (await this.browsing)?.viewer.close();
  }

  /** A job has one page, unless it renders a book. `onText` is given the HTML of the first. */
  async prepare(job: Job, onText?: (html: string) => void): Promise<[Prepared, ...Prepared[]]> {
    const [source] = job.sources;
    try {
      const format = documentFormatOf(job);
      if (format) {
        const { prepareDocument } = await import("./document-output.js");
        const compile = this.pipelineFor.bind(this);
        return [await prepareDocument(job, format, { layers: this.layers, compile }, this.earlier)];
      }
      const isInPlace = !job.origin?.finish && replacesSource(job);
      this.refuseEditionInPlace(this.options, job, isInPlace);
      if (isInPlace && makesPdf(job)) {
        throw usageError("the PDF would replace its own source; give -o another name");
      }
      // A missing browser should stop the job before a long render in R, not after it.
      if (this.needsBrowser(job)) await this.openBrowser();
      const [first, ...others] = await (this.earlier
        ? (await import("./earlier-pages.js")).loadWithEarlier(job, this.layers, this.earlier)
        : loadPages(job, this.layers));
      this.refuseEditionInPlace(first.options, job, isInPlace);
      const pages: [Prepared, ...Prepared[]] = [await this.process(first, job, isInPlace, onText)];
      for (const loaded of others) pages.push(await this.process(loaded, job, isInPlace));
      return pages;
    } catch (error) {
      throw inFile(error, source);
    }
  }

  /** Warns of removed text in the files beside the run's editions. `output` is the file or folder that was written. */
  async leaks(output = this.options.output): Promise<Warning[]> {
    const { editions } = this;
    const [first] = editions;
    if (!first || output === undefined) return [];
    const isFile = path.resolve(output) === path.resolve(first.output) || !isInside(first.output, output);
    const { leaksInFolder } = await import("../rewrites/editions/folder-leaks.js");
    return leaksInFolder(isFile ? path.dirname(first.output) : output, editions, this.editionOutputs);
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
    const outcome = page.earlier
      ? (await import("./earlier-pages.js")).processCompared(pipeline, page, this.unmatched)
      : pipeline.process(page, this.unmatched);
    const browser = this.needsBrowser(job) ? await this.openBrowser() : undefined;
    const prepared = await this.pageOutput.prepare(job, { ...loaded, page }, outcome, browser);
    const { result, secrets, styles } = outcome;
    onText?.(result.text);
    if (styles) this.tags.add(styles.cascade.vocabulary, styles.tags);
    if (makesEdition(options)) this.editionOutputs.push(output);
    if (secrets && output !== PIPE) this.editions.push({ sources: job.sources, output, secrets });
    return this.earlier && !page.earlier ? { ...prepared, isNew: true } : prepared;
  }

  private refuseEditionInPlace(options: Options, { output, origin }: Job, isInPlace: boolean): void {
    const isUnnamed = this.options.output === undefined && output !== PIPE && !origin?.finish;
    if (!makesEdition(options) || !(isInPlace || isUnnamed)) return;
    if (origin && makesEdition(origin.options)) {
      throw usageError(
        '"drop" and "lang" in Quarto\'s metadata need the extension, "filters: [highlight-html]"; the page still has all its content',
      );
    }
    if (options.translate !== undefined) {
      throw usageError("--translate replaces the text, so it needs a file of its own; name it with -o");
    }
    throw usageError("--lang and --drop remove content, so they need a file of their own; name it with -o");
  }
}

function replacesSource({ sources: [source], output }: Job): boolean {
  return output !== PIPE && (output === source || leadsTo(output, source));
}
