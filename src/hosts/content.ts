import path from "node:path";
import type { Warning } from "../base/diagnostics.js";
import { currentStamp } from "../base/files/read.js";
import type { KeysOfScope } from "../base/options/catalog.js";
import { checkOptions } from "../base/options/check.js";
import { formatsTables, hasMatches, type Options } from "../base/options/options.js";
import type { Locate } from "../base/positions.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { Matcher } from "../highlights/matches/matcher.js";
import { TableFormatter } from "../highlights/tables/formatter.js";
import { Pipeline } from "../pipeline.js";
import { Blocks } from "../styling/block/blocks.js";

/** The options that apply to a part of a page. */
export type ContentOptions = Pick<Options, KeysOfScope<"content">>;

export interface MarkdownItOptions extends ContentOptions {
  /** Gets each warning of each render, with that render's `env`. Default: print it to stderr, once. */
  onWarning?: ((warning: Warning, env: unknown) => void) | undefined;
}

export interface HighlightedContent {
  /** Without a style block: each host has its own way to carry CSS. */
  html: string;
  css: string;
  warnings: Warning[];
}

/** The core, for hosts that hand over one document's content at a time and cannot wait for a promise. */
export class ContentHighlighter {
  private readonly options: Options;
  private compiled: { pipeline: Pipeline; stamps: Map<string, string | undefined> } | undefined;

  private plain: ContentHighlighter | undefined;

  constructor(options: ContentOptions = {}) {
    this.options = checkOptions(options, "content");
  }

  /** For finding out what is a marker. A match would change any text. */
  get withoutMatches(): ContentHighlighter {
    if (!hasMatches(this.options)) return this;
    return (this.plain ??= new ContentHighlighter({ ...this.options, match: [] }));
  }

  /** The files that the styles depend on, for the host to watch. */
  get styleFiles(): string[] {
    return [...this.compile().stamps].flatMap(([file, stamp]) => (stamp === undefined ? [] : file));
  }

  /** `locate` gives the place in the source of an offset in `html`. */
  process(html: string, source: { path?: string | undefined; locate?: Locate } = {}): HighlightedContent {
    const { pipeline } = this.compile();
    // Unmatched columns and selectors go unreported: no host says when its last document is done.
    const { result, styles, warnings } = pipeline.process(
      { text: html, isPart: true, ...source },
      new UnmatchedNames(),
    );
    return { html: result.text, css: styles?.block?.css ?? "", warnings };
  }

  /** Compiles again whenever a stylesheet has changed, so that a dev server shows the edit. */
  private compile(): NonNullable<typeof this.compiled> {
    const { compiled, options } = this;
    if (compiled && [...compiled.stamps].every(([file, stamp]) => currentStamp(file) === stamp)) {
      return compiled;
    }
    const stamps = new Map<string, string | undefined>();
    const blocks = new Blocks(options, (file) => stamps.set(path.resolve(file), currentStamp(file)));
    const pipeline = new Pipeline(options, blocks, {
      ...(formatsTables(options) && { tables: new TableFormatter(options) }),
      ...(hasMatches(options) && { matches: new Matcher(options) }),
    });
    return (this.compiled = { pipeline, stamps });
  }
}
