import fs from "node:fs";
import path from "node:path";
import { lazy } from "../../base/lazy.js";
import { isLiteralStyle } from "../../base/options/option-paths.js";
import { listOf, type Options, type Theme } from "../../base/options/options.js";
import { packagePath } from "../../base/package.js";
import type { StyleSource } from "../../page/page.js";
import { textColorsOf } from "../color/contrast.js";
import { parsePadding } from "../color/padding.js";
import { Cascade } from "./cascade.js";
import { sourceOfTags, StyleCompiler } from "./compiler.js";
import type { ReadTags, Sheet } from "./sheet.js";

const ARTICLE_CLASSES =
  "side-left side-right fullwidth quote-left quote-right embed-left embed-right appendix";

const articleSheet = lazy((): Sheet => ({
  imports: [],
  laterLayers: [],
  namespaces: [],
  css: fs.readFileSync(packagePath("dist/article.css"), "utf8").trim(),
  tags: ARTICLE_CLASSES.split(" ").map((name) => `.${name}`),
  rules: [],
  warnings: [],
}));

/** The styles that come with one page. */
interface PageSources {
  theme: Theme;
  /** The user's styles in the block of an earlier run. */
  kept: readonly StyleSource[];
  /** `<style type="text/scss">` and `text/sass`. */
  sassBlocks: readonly StyleSource[];
  /** The style chunks of a Markdown source. */
  chunks: readonly StyleSource[];
}

/** Compiles `--tags` once, and joins it for each page with what that page brings. */
export class SheetLoader {
  /** The cascade of `--tags` alone. */
  readonly given: Cascade;
  private readonly compiler: StyleCompiler;
  private readonly anyTag: boolean;
  /** One page of a site mostly has the same styles as the one before. */
  private latest: { key: string[]; cascade: Cascade } | undefined;

  constructor(
    options: Options,
    onInput: (file: string) => void = () => undefined,
    readTags: ReadTags = sourceOfTags,
  ) {
    const [colors, padding] = [textColorsOf(options), parsePadding(options.padding)];
    const loadPaths = listOf(options.loadPath).map((folder) => path.resolve(folder));
    const tags = listOf(options.tags);
    for (const file of tags) if (!isLiteralStyle(file)) onInput(path.resolve(file));

    this.anyTag = options.anyTag ?? false;
    this.compiler = new StyleCompiler({ loadPaths, colors, padding }, options.cache ?? true, onInput);
    const sheets = tags.map((value) => this.compiler.compile(readTags(value)));
    this.given = new Cascade([], sheets, [], this.anyTag);
  }

  /** `added` are the sheets that are the page's own, and new in this run. */
  forPage({ theme, kept, sassBlocks, chunks }: PageSources): { cascade: Cascade; added: Sheet[] } {
    const compile = (sources: readonly StyleSource[]): Sheet[] =>
      sources.map((source) => this.compiler.compile(source));
    const earlier = this.given.user.length === 0 ? kept : [];
    const cascadeOf = (fromChunks: Sheet[], fromPage: Sheet[]): Cascade => {
      const user = [...compile(earlier), ...this.given.user, ...fromChunks];
      return new Cascade(theme === "article" ? [articleSheet()] : [], user, fromPage, this.anyTag);
    };
    if (sassBlocks.length + chunks.length === 0) {
      const key = [theme, ...earlier.flatMap(({ text, folder }) => [text, folder])];
      if (this.latest?.key.length !== key.length || this.latest.key.some((part, at) => part !== key[at])) {
        this.latest = { key, cascade: cascadeOf([], []) };
      }
      return { cascade: this.latest.cascade, added: [] };
    }
    const [fromChunks, fromPage] = [compile(chunks), compile(sassBlocks)];
    return { cascade: cascadeOf(fromChunks, fromPage), added: [...fromChunks, ...fromPage] };
  }
}
