import type { FileOptions, Options, RunOptions } from "./options.js";

/** What an option may hold. One description serves the checks, their messages and the JSON Schema. */
interface ValueType {
  /** Completes "... must be". */
  expected: string;
  accepts: (value: unknown) => boolean;
  schema: object;
}

export interface OptionSpec {
  type: ValueType;
  /** In commander's notation. Missing where the option only restates another. */
  flag?: string;
  help: string;
  isRepeatable?: boolean;
}

const isText = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const text: ValueType = { expected: "text", accepts: isText, schema: { type: "string", minLength: 1 } };
const yesOrNo: ValueType = {
  expected: "true or false",
  accepts: (value) => typeof value === "boolean",
  schema: { type: "boolean" },
};
const color: ValueType = {
  expected: 'a colour, such as "gray10" or "#1A1A1A"',
  accepts: (value) =>
    isText(value) || typeof value === "number" || (Array.isArray(value) && value.length === 3),
  schema: { type: ["string", "integer", "array"], minLength: 1, minItems: 3, maxItems: 3 },
};
const length: ValueType = {
  expected: "a number of pixels, or a length such as 0.2em",
  accepts: (value) => isText(value) || typeof value === "number",
  schema: { type: ["number", "string"], minLength: 1 },
};
const digits: ValueType = {
  expected: "a whole number from 0 to 15",
  accepts: (value) => typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= 15,
  schema: { type: "integer", minimum: 0, maximum: 15 },
};
const LANGUAGE = "^[A-Za-z]{2,8}([-_][A-Za-z0-9]{1,8})*$";
const language: ValueType = {
  expected: "a language code, such as fr or pt-BR",
  accepts: (value) => typeof value === "string" && new RegExp(LANGUAGE).test(value),
  schema: { type: "string", pattern: LANGUAGE },
};
const rule: ValueType = {
  expected: 'a rule or { "table": ..., "rule": ... }',
  accepts: (value) =>
    isText(value) ||
    (isRecord(value) &&
      isText(value.rule) &&
      Object.entries(value).every(
        ([key, part]) => key === "rule" || (key === "table" && isText(part ?? "-")),
      )),
  schema: {
    anyOf: [
      text.schema,
      {
        type: "object",
        properties: { table: text.schema, rule: text.schema },
        required: ["rule"],
        additionalProperties: false,
      },
    ],
  },
};

const oneOf = (...choices: string[]): ValueType => ({
  expected: `one of ${choices.join(", ")}`,
  accepts: (value) => typeof value === "string" && choices.includes(value),
  schema: { enum: choices },
});

const oneOrMany = (item: ValueType): ValueType => ({
  expected: `${item.expected}, or a list of them`,
  accepts: (value) => (Array.isArray(value) ? value.every(item.accepts) : item.accepts(value)),
  schema: { anyOf: [item.schema, { type: "array", items: item.schema }] },
});

const PARAM = "^[A-Za-z.][\\w.-]*=";
const assignments = oneOrMany({
  expected: "key=value",
  accepts: (value) => typeof value === "string" && new RegExp(PARAM).test(value),
  schema: { type: "string", pattern: PARAM },
});
const params: ValueType = {
  expected: "key=value",
  accepts: (value) =>
    isRecord(value)
      ? Object.entries(value).every(
          ([key, part]) => typeof part !== "object" && assignments.accepts(`${key}=`),
        )
      : assignments.accepts(value),
  schema: {
    anyOf: [
      assignments.schema,
      { type: "object", additionalProperties: { type: ["string", "number", "boolean"] } },
    ],
  },
};

const many = (flag: string, help: string, type = oneOrMany(text)): OptionSpec => ({
  type,
  flag,
  help: `${help} (repeatable)`,
  isRepeatable: true,
});
const one = (flag: string, help: string, type = yesOrNo): OptionSpec => ({ type, flag, help });

export const PAGE_OPTIONS: Record<keyof Options, OptionSpec> = {
  tags: many("-t, --tags <file or css>", "a Sass or CSS file, or CSS itself"),
  loadPath: many("-I, --load-path <dir>", "a folder for Sass's @use and @import"),
  ids: one(
    "--ids <mode>",
    "which uses get an id: first (default), all or none",
    oneOf("first", "all", "none"),
  ),
  anyTag: one("--any-tag", "also convert markers that no style defines"),
  mainColor: one("--main-color <colour>", "the usual text colour (default: black)", color),
  pageColor: one("--page-color <colour>", "the page's background colour (default: white)", color),
  padding: one("--padding <length>", "the padding of a colorbox (default: 2px)", length),
  contrast: one("--no-contrast", "do not choose text colours for backgrounds"),
  printCss: one("--no-print-css", "do not add the CSS that keeps colours in print"),
  inline: one("--inline", "also write style attributes, for mail and wikis"),
  cache: one("--no-cache", "do not use the cache of compiled styles"),
  noContrast: { type: yesOrNo, help: "the same as contrast: false" },
  noPrintCss: { type: yesOrNo, help: "the same as printCss: false" },
  noCache: { type: yesOrNo, help: "the same as cache: false" },
  rules: many("-r, --rule <rule>", "a table rule: 'n > 3 => #bgred'", oneOrMany(rule)),
  table: one("--table <selector>", "the tables for rules and --digits (default: all)", text),
  digits: one("--digits <n>", "round numbers in tables to this many decimals", digits),
  decimal: one("--decimal <mark>", "the decimal mark in tables: point or comma", oneOf("point", "comma")),
  brackets: one(
    "--brackets <mode>",
    "what (0.63) is: auto (default), negative or spread",
    oneOf("auto", "negative", "spread"),
  ),
  totals: one(
    "--totals <mode>",
    "auto (default) keeps totals out of scales and extremes; data treats them like other cells",
    oneOf("auto", "data"),
  ),
  theme: one("--theme <name>", "article (the default for Markdown) or none", oneOf("article", "none")),
  toc: one("--toc", "add a table of contents"),
  fresh: one("--fresh", "first undo earlier runs' styles, rules, rounding, contents and theme"),
  lang: one("--lang <code>", "make the edition in this language; needs -o", language),
  translate: one("--translate <table>", "translate the --lang edition by this CSV table", text),
  drop: many("--drop <selector>", "leave out these elements; needs -o"),
};

export const FILE_OPTIONS: Record<keyof FileOptions, OptionSpec> = {
  ...PAGE_OPTIONS,
  param: many("--param <key=value>", "a value for a placeholder or an R Markdown parameter", params),
  output: one("-o, --output <path>", "write to a page, .pdf, .docx, .tex, folder or -", text),
  encoding: one("--encoding <label>", "the input's encoding, if not the declared one", text),
  check: one("--check", "write nothing; exit 1 if a file would change"),
  paper: one("--paper <size>", "a PDF's paper: a4 (default) or letter", oneOf("a4", "letter")),
  audit: one("--audit", "check colours in your browser: light, dark, print"),
};

export const RUN_OPTIONS: Record<keyof RunOptions, OptionSpec> = {
  ...FILE_OPTIONS,
  strict: one("--strict", "exit 1 on any warning"),
  json: one("--json", "report as JSON on standard output"),
  quiet: one("-q, --quiet", "print only warnings and errors"),
  watch: one("-w, --watch", "run again when a page, style or config changes"),
  playground: one("--playground", "try styles and rules in the browser; writes nothing"),
  open: one("--open", "open the result in the browser"),
  ignore: many("--ignore <glob>", "skip these files or folders"),
  indexes: one("--indexes", "also take markers out of search indexes and feeds"),
  quarto: one("--quarto", "run as Quarto's post-render command, on its files"),
};

export function isSwitchOption(key: string): boolean {
  return Object.entries(RUN_OPTIONS).some(([name, { type }]) => name === key && type === yesOrNo);
}
