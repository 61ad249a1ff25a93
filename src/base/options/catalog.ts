import type { RunOptions } from "./options.js";
import { VALUE_TYPES, type ValueType } from "./value-types.js";

const { color, digits, language, length, oneOf, oneOrMany, params, rule, text, yesOrNo } = VALUE_TYPES;

const contrastStandard: ValueType = {
  expected: "apca or wcag (or, in a config, true or false)",
  accepts: (value) => yesOrNo.accepts(value) || value === "apca" || value === "wcag",
  schema: { enum: ["apca", "wcag", true, false] },
};

/** What an option needs in order to mean something. Each scope includes those before it. */
const SCOPES = [
  "content", // any HTML, even the part of a page that a plugin sees
  "document", // all of a document's content, as the Pandoc filter has it
  "page", // a whole HTML page
  "source", // a file to read
  "file", // a file to write
  "run", // the command, when it writes
  "command", // the command, whatever it does
] as const;
export type OptionScope = (typeof SCOPES)[number];

export interface OptionSpec<S extends OptionScope = OptionScope> {
  scope: S;
  type: ValueType;
  /** In commander's notation. Missing for an alias, such as `noCache`. */
  flag?: string;
  help: string;
  isRepeatable?: boolean;
  /** For an option whose `flag` takes a value: the flag that sets the option to false. */
  off?: { flag: string; help: string };
}

function one<S extends OptionScope>(scope: S, flag: string, help: string, type = yesOrNo): OptionSpec<S> {
  return { scope, type, flag, help };
}

function many<S extends OptionScope>(
  scope: S,
  flag: string,
  help: string,
  type = oneOrMany(text),
): OptionSpec<S> {
  return { ...one(scope, flag, `${help} (repeatable)`, type), isRepeatable: true };
}

/** Every option. The checks, the flags and the JSON Schema all come from here. */
export const RUN_OPTIONS = {
  tags: many("content", "-t, --tags <file or css>", "a Sass or CSS file, or CSS itself"),
  loadPath: many("content", "-I, --load-path <dir>", "a folder for Sass's @use and @import"),
  ids: one(
    "content",
    "--ids <mode>",
    "which uses get an id: first (default), all or none",
    oneOf("first", "all", "none"),
  ),
  anyTag: one("content", "--any-tag", "also convert markers that no style defines"),
  mainColor: one("content", "--main-color <colour>", "the usual text colour (default: black)", color),
  pageColor: one("content", "--page-color <colour>", "the page's background colour (default: white)", color),
  padding: one("content", "--padding <length>", "the padding of a colorbox (default: 2px)", length),
  contrast: {
    ...one(
      "content",
      "--contrast <standard>",
      "choose and judge text colours by apca (default) or wcag (4.5:1)",
      contrastStandard,
    ),
    off: { flag: "--no-contrast", help: "do not choose text colours for backgrounds" },
  },
  printCss: one("content", "--no-print-css", "do not add the CSS that keeps colours in print"),
  inline: one("page", "--inline", "also write style attributes, for mail and wikis"),
  cache: one("content", "--no-cache", "do not use the cache of compiled styles"),
  noContrast: { scope: "content", type: yesOrNo, help: "the same as contrast: false" },
  noPrintCss: { scope: "content", type: yesOrNo, help: "the same as printCss: false" },
  noCache: { scope: "content", type: yesOrNo, help: "the same as cache: false" },
  rules: many("content", "-r, --rule <rule>", "a table rule: 'n > 3 => #bgred'", oneOrMany(rule)),
  match: many("content", "-m, --match <match>", `text to highlight: '"TODO" => #bggold'`),
  table: one("content", "--table <selector>", "the tables for rules and --digits (default: all)", text),
  digits: one("content", "--digits <n>", "round numbers in tables to this many decimals", digits),
  decimal: one(
    "content",
    "--decimal <mark>",
    "the decimal mark in tables: point or comma",
    oneOf("point", "comma"),
  ),
  brackets: one(
    "content",
    "--brackets <mode>",
    "what (0.63) is: auto (default), negative or spread",
    oneOf("auto", "negative", "spread"),
  ),
  totals: one(
    "content",
    "--totals <mode>",
    "auto (default) keeps totals out of scales and extremes; data treats them like other cells",
    oneOf("auto", "data"),
  ),
  theme: one(
    "page",
    "--theme <name>",
    "article (the default for Markdown) or none",
    oneOf("article", "none"),
  ),
  toc: one("page", "--toc", "add a table of contents"),
  fresh: one(
    "page",
    "--fresh",
    "first undo earlier runs' styles, rules, matches, marked changes, rounding, contents and theme",
  ),
  lang: one("document", "--lang <code>", "make the edition in this language; needs -o", language),
  translate: one("document", "--translate <table>", "translate the --lang edition by this CSV table", text),
  drop: many("document", "--drop <selector>", "leave out these elements; needs -o"),
  param: many(
    "source",
    "--param <key=value>",
    "a value for a placeholder or an R Markdown parameter",
    params,
  ),
  since: one("source", "--since <version>", "mark changes since this file, folder or git revision", text),
  deletions: one("source", "--deletions", "with --since, show removed words too; needs -o"),
  output: one("file", "-o, --output <path>", "write to a page, .pdf, .docx, .tex, folder or -", text),
  encoding: one("source", "--encoding <label>", "the input's encoding, if not the declared one", text),
  check: one("file", "--check", "write nothing; exit 1 if a file would change"),
  paper: one("file", "--paper <size>", "a PDF's paper: a4 (default) or letter", oneOf("a4", "letter")),
  audit: one("file", "--audit", "check colours in your browser: light, dark, print"),
  strict: one("run", "--strict", "exit 1 on any warning"),
  json: one("run", "--json", "report as JSON on standard output"),
  quiet: one("command", "-q, --quiet", "print only warnings and errors"),
  watch: one("run", "-w, --watch", "run again when a page, style or config changes"),
  playground: one("command", "--playground", "try styles and rules in the browser; writes nothing"),
  open: one("command", "--open", "open the result in the browser"),
  ignore: many("command", "--ignore <glob>", "skip these files or folders"),
  indexes: one("run", "--indexes", "also take markers out of search indexes and feeds"),
  quarto: one("run", "--quarto", "run as Quarto's post-render command, on its files"),
} satisfies Record<keyof RunOptions, OptionSpec>;

type OptionKey = keyof typeof RUN_OPTIONS;
/** The keys of the options that have exactly this scope. */
export type KeysOfScope<S extends OptionScope> = {
  [Key in OptionKey]: (typeof RUN_OPTIONS)[Key]["scope"] extends S ? Key : never;
}[OptionKey];

export function specOf(key: string): OptionSpec | undefined {
  return Object.hasOwn(RUN_OPTIONS, key) ? RUN_OPTIONS[key as OptionKey] : undefined;
}

/** The long flag of an option, such as `--rule` for `rules`. */
export function flagOf(key: string): string {
  return /--[\w-]+/.exec(specOf(key)?.flag ?? "")?.[0] ?? key;
}

/** The keys of the options that mean something within a scope. */
export function keysWithin(scope: OptionScope): OptionKey[] {
  const keys = Object.keys(RUN_OPTIONS) as OptionKey[];
  return keys.filter((key) => SCOPES.indexOf(RUN_OPTIONS[key].scope) <= SCOPES.indexOf(scope));
}

/** Leaves out the options that mean nothing within a scope. */
export function optionsWithin(scope: OptionScope, options: RunOptions): RunOptions {
  const keys: string[] = keysWithin(scope);
  return Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key)));
}

export function isSwitchOption(key: string): boolean {
  return specOf(key)?.type.accepts(true) ?? false;
}
