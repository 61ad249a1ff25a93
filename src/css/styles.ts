import fs from "node:fs";
import path from "node:path";
import { textColorsOf } from "../color/contrast.js";
import { parsePadding } from "../color/padding.js";
import type { Warning } from "../diagnostics.js";
import { packagePath } from "../files/paths.js";
import { lazy } from "../lazy.js";
import { listOf, type Options, type Theme } from "../options/options.js";
import { isLiteralStyle } from "../options/paths.js";
import { sourceOfTags, StyleCompiler } from "./compiler.js";
import type { PageStyles } from "./page-styles.js";
import type { Sheet, StyleSource } from "./sheet.js";
import { type StyleSettings, Stylesheet } from "./stylesheet.js";

const ARTICLE_CLASSES =
  "side-left side-right fullwidth quote-left quote-right embed-left embed-right appendix";

const articleSheet = lazy((): Sheet => ({
  imports: [],
  css: fs.readFileSync(packagePath("dist/article.css"), "utf8").trim(),
  tags: ARTICLE_CLASSES.split(" ").map((name) => `.${name}`),
  rules: [],
  warnings: [],
}));

/** The styles of a run: `--tags`, compiled once, and joined for each page with what the page brings. */
export class Styles {
  /** About `--tags`, and so the same for every page. */
  readonly warnings: Warning[];
  private readonly settings: StyleSettings;
  private readonly compiler: StyleCompiler;
  private readonly given: Sheet[];
  /** One page of a site mostly has the same styles as the one before. */
  private latest: { key: string; stylesheet: Stylesheet } | undefined;

  constructor(options: Options, onInput: (file: string) => void = () => undefined) {
    const { contrast = true, printCss = true, cache = true, anyTag = false } = options;
    const [colors, padding] = [textColorsOf(options), parsePadding(options.padding)];
    const loadPaths = listOf(options.loadPath).map((folder) => path.resolve(folder));
    const tags = listOf(options.tags);
    for (const file of tags) if (!isLiteralStyle(file)) onInput(path.resolve(file));

    this.settings = { colors, padding, contrast, printCss, anyTag };
    this.compiler = new StyleCompiler({ loadPaths, colors, padding }, cache, onInput);
    this.given = tags.map((value) => this.compiler.compile(sourceOfTags(value)));
    this.warnings = this.join("none", this.given, []).warningsFor(this.given);
  }

  /** `chunks` are styles from a Markdown source. */
  forPage(
    { kept, sassBlocks }: PageStyles,
    theme: Theme,
    chunks: readonly StyleSource[] = [],
  ): { stylesheet: Stylesheet; warnings: Warning[] } {
    const compile = (sources: readonly StyleSource[]): Sheet[] =>
      sources.map((source) => this.compiler.compile(source));
    const earlier = this.given.length === 0 ? kept : [];
    if (sassBlocks.length + chunks.length === 0) {
      const key = JSON.stringify([theme, earlier.map(({ text, folder }) => [text, folder])]);
      if (this.latest?.key !== key) {
        this.latest = { key, stylesheet: this.join(theme, [...compile(earlier), ...this.given], []) };
      }
      return { stylesheet: this.latest.stylesheet, warnings: [] };
    }
    const [fromChunks, fromPage] = [compile(chunks), compile(sassBlocks)];
    const stylesheet = this.join(theme, [...compile(earlier), ...this.given, ...fromChunks], fromPage);
    return { stylesheet, warnings: stylesheet.warningsFor([...fromChunks, ...fromPage]) };
  }

  private join(theme: Theme, user: Sheet[], page: Sheet[]): Stylesheet {
    return new Stylesheet({ theme: theme === "article" ? [articleSheet()] : [], user, page }, this.settings);
  }
}
