import { usageError } from "../diagnostics.js";

/** The key under which a source's front matter gives options. */
export const OPTIONS_KEY = "highlight-html";

export type IdMode = "first" | "all" | "none";
export type DecimalMark = "point" | "comma";
export type BracketMode = "auto" | "negative" | "spread";
export type Theme = "article" | "none";
export type Paper = "a4" | "letter";

/** A rule for some tables only. */
export interface TableRule {
  /** A CSS selector for tables, or for elements that hold them. */
  table?: string;
  rule: string;
}

/** One value, or several in order. */
export type OneOrMany<T> = T | readonly T[];

/** A CSS colour, an R colour name, an R palette number (1 to 8), or red, green and blue from 0 to 255. */
export type ColorInput = string | number | readonly number[];

/** How contrast is measured: APCA, with Lc 45 as the least, or WCAG 2, with 4.5:1. */
export type ContrastStandard = "apca" | "wcag";

export interface TextColorOptions {
  /** The usual text colour. Default: black. */
  mainColor?: ColorInput;
  /** The colour of the page, and the other candidate for text. Default: white. */
  pageColor?: ColorInput;
  /** The standard by which text colours are chosen and judged. Default: `"apca"`. With `false`, a page gets none chosen. */
  contrast?: boolean | ContrastStandard;
}

/** How a page is processed. Each is the command-line flag of the same name. */
export interface Options extends TextColorOptions {
  /** `.scss`, `.sass` or `.css` files, or literal CSS or SCSS (anything that contains `{`). */
  tags?: OneOrMany<string>;
  /** More folders for Sass's `@use` and `@import`. */
  loadPath?: OneOrMany<string>;
  /** Which tagged elements get an `id`. Default: `"first"`. */
  ids?: IdMode;
  /** Convert well-formed markers that no style defines. */
  anyTag?: boolean;
  /** Of a colorbox: pixels, or a length such as `"0.2em"`. Default: 2. */
  padding?: number | string;
  /** Keep colours in print. Default: true. */
  printCss?: boolean;
  /** Also write each tag's look into its `style` attribute, for mail and wikis. */
  inline?: boolean;
  /** Keep compiled styles in the user's cache folder. Default: true. */
  cache?: boolean;
  /** The same as `contrast: false`. */
  noContrast?: boolean;
  /** The same as `printCss: false`. */
  noPrintCss?: boolean;
  /** The same as `cache: false`. */
  noCache?: boolean;
  /** Table rules, such as `"n > 3 => #bgred"`. */
  rules?: OneOrMany<string | TableRule>;
  /** Text to highlight, such as `'"TODO" => #bgyellow'` or `"/p < 0?\\.\\d+/ => bold in main"`. */
  match?: OneOrMany<string>;
  /** A CSS selector for the tables that `rules` and `digits` apply to. Default: all. */
  table?: string;
  /** Round numbers in tables to this many decimals. */
  digits?: number;
  /** The decimal mark in tables. Default: decided for each column. */
  decimal?: DecimalMark;
  /** What `(0.63)` is in a table. Default: `"auto"`, by the rest of the table. */
  brackets?: BracketMode;
  /** Whether totals stay out of extremes, statistics, scales and bars (`"auto"`, the default) or count as data. */
  totals?: "auto" | "data";
  /** First take back all that earlier runs left in the page, apart from converted markers. */
  fresh?: boolean;
  /** Default: `"article"` for Markdown; for a page, whatever an earlier run gave it. */
  theme?: Theme;
  /** Add a table of contents. */
  toc?: boolean;
  /** Make the edition in this language. */
  lang?: string;
  /** A CSV table by which to translate the edition into `lang`. */
  translate?: string;
  /** Make an edition without the elements that these CSS selectors match. */
  drop?: OneOrMany<string>;
}

/** The options of `highlightFile`. */
export interface FileOptions extends Options {
  /** The file or folder to write to. Default: the page itself, or `x.html` for `x.md` and `x.Rmd`. A `.pdf` is printed; Pandoc makes a `.docx` or `.tex`. */
  output?: string;
  /** The input's encoding, where it is not the one it declares. */
  encoding?: string;
  /** Tag what has changed since this earlier version: a file, a folder or a git revision. */
  since?: string;
  /** With `since`, also show the removed words, struck out. */
  deletions?: boolean;
  /** Write nothing; the result says whether the file would change. */
  check?: boolean;
  /** A PDF's paper, where the page's `@page` rule names none. Default: `"a4"`. */
  paper?: Paper;
  /** Look at the result in the browser, and warn of what a reader would miss. */
  audit?: boolean;
  /** Parameters of an R Markdown report, and values for `{{< meta key >}}`: an object, or `"key=value"` strings. */
  param?: Readonly<Record<string, string | number | boolean>> | OneOrMany<string>;
}

/** All that a config file or the command line can say. */
export interface RunOptions extends FileOptions {
  strict?: boolean;
  json?: boolean;
  quiet?: boolean;
  watch?: boolean;
  playground?: boolean;
  open?: boolean;
  ignore?: OneOrMany<string>;
  quarto?: boolean;
  indexes?: boolean;
}

export function listOf<T>(value: OneOrMany<T> | undefined): readonly T[] {
  return value === undefined ? [] : Array.isArray(value) ? (value as T[]) : [value as T];
}

/** A locale such as `pt_BR`, as `lang` attributes spell it. */
export function asLanguageTag(code: string): string {
  return code.replaceAll("_", "-");
}

export function makesEdition({ lang, drop }: Options): boolean {
  return lang !== undefined || listOf(drop).length > 0;
}

export function hasMatches({ match }: Options): boolean {
  return listOf(match).length > 0;
}

export function formatsTables({ rules, digits }: Options): boolean {
  return listOf(rules).length > 0 || digits !== undefined;
}

/** The options that a run was given, by origin. A source's front matter ranks between the two layers. */
export interface OptionLayers<T extends Options = FileOptions> {
  /** The command's flags, or the options that a program passed. */
  flags: T;
  config: T;
}

/** The one order of precedence: flags, then the source's own options, then the config file. */
export function resolveOptions<T extends Options>({ flags, config }: OptionLayers<T>, own: Options = {}): T {
  return { ...config, ...own, ...flags };
}

/** A translation table quotes a page's HTML, which Pandoc's document does not have. */
export function refuseTranslation({ translate }: Options): void {
  if (translate === undefined) return;
  throw usageError(
    "--translate works on pages, not through Pandoc; give highlight-html the page, and -o an .html or .pdf file",
  );
}
