import type { Command } from "commander";
import { usageError } from "../base/diagnostics.js";
import { load } from "../base/lazy.js";
import { flagOf, type OptionSpec, RUN_OPTIONS } from "../base/options/catalog.js";
import { checkOptions } from "../base/options/check.js";
import type { RunOptions } from "../base/options/options.js";
import { ownVersion } from "../base/package.js";

const commander = load("commander") as typeof import("commander");

/** What the command line asks for. */
export interface Invocation {
  command: "run" | "color" | "extract";
  operands: string[];
  flags: RunOptions;
  /** A path; false for none; `undefined` to look for one. */
  config: string | false | undefined;
  /** The translation table that `extract` is to write. */
  strings: string | undefined;
}

/** Commander's values, of which only these need more than a check. */
type GivenValues = Partial<Pick<Invocation, "config" | "strings"> & { rule: string[]; digits: string }>;

/** The sections of the help, in order. Every option that has a flag is in one of them. */
const GROUPS: Record<string, (keyof RunOptions)[]> = {
  "Common options:": ["tags", "rules", "match", "output", "open", "watch", "playground"],
  "Tables:": ["table", "digits", "decimal", "brackets", "totals"],
  "Styles and colour:": [
    "loadPath",
    "anyTag",
    "ids",
    "mainColor",
    "pageColor",
    "padding",
    "contrast",
    "printCss",
    "inline",
  ],
  "Documents:": ["toc", "theme", "paper", "param"],
  "Versions:": ["since", "deletions", "drop", "lang", "translate"],
  "Checks and reports:": ["check", "strict", "audit", "json", "quiet"],
  "Files and runs:": ["fresh", "ignore", "indexes", "quarto", "encoding", "cache"],
};

/** The options that each subcommand takes, in the order of its help. */
const SUBCOMMAND_OPTIONS = {
  color: ["mainColor", "pageColor", "contrast", "json"],
  extract: [
    "tags",
    "loadPath",
    "anyTag",
    "match",
    "since",
    "lang",
    "drop",
    "digits",
    "table",
    "decimal",
    "param",
    "encoding",
    "cache",
    "strict",
    "json",
    "quiet",
  ],
} as const;

/** `extract` writes no page, so these options do less there than their usual help says. */
const EXTRACT_HELP: Partial<Record<keyof RunOptions, string>> = {
  lang: "with --strings, the language to translate into",
  drop: "with --strings, leave out these elements",
};

const DESCRIPTION = `Colour phrases and table cells in HTML pages, readably and so that they print.
Pages change in place unless you give -o. A .md or .Rmd file becomes a page.`;

const EXAMPLES = `
Markers:
  {#name text}  <#name text>  {.class text}   in text
  25 #name      25 .class                     in a table cell
  #bgred  #colgold  #box:orange  #bg:#D55E00  built in; they need no stylesheet

Examples:
  highlight-html --playground
  highlight-html page.html --tags styles.scss
  highlight-html report.html -r "p < 0.05 => #bgyellow" -r "n => scale(viridis)"
  highlight-html talk.html -m '"geom_point()" => #bgyellow in pre'
  highlight-html notes.md --toc --open
  highlight-html notes.md -o notes.docx           (for Word; needs Pandoc)
  highlight-html exam.html --drop .teacher -o student.pdf
  highlight-html paper.Rmd --since v1 --deletions -o marked.pdf
  highlight-html site --check --strict
  pandoc -s a.md | highlight-html -t styles.scss > a.html

Exit codes: 0 done, 1 --check or --strict found something, 2 an error.`;

/** Returns `undefined` when it has printed the help or the version, and nothing is left to do. */
export function parseArguments(words: readonly string[]): Invocation | undefined {
  let invocation: Invocation | undefined;
  const program = createProgram((command, parsed) => {
    const { config, strings, rule, ...given } = { ...valuesGiven(program), ...valuesGiven(parsed) };
    const digits = /^\d+$/.test(given.digits ?? "") ? Number(given.digits) : given.digits;
    const flags = checkOptions({ ...given, rules: rule, digits }, "command", { nameOf: flagOf });
    invocation = { command, operands: parsed.args, flags, config, strings };
  });
  try {
    program.parse(words, { from: "user" });
  } catch (error) {
    if (!(error instanceof commander.CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    const reason = error.message
      .replace(/^error: /, "")
      .replace(/\n\(Did you mean (.*)\?\)/, "; did you mean $1?");
    throw usageError(reason.endsWith("?") ? reason : `${reason}; see --help`);
  }
  return invocation;
}

function createProgram(onCommand: (name: Invocation["command"], parsed: Command) => void): Command {
  const action =
    (name: Invocation["command"]) =>
    (...parameters: unknown[]): void => {
      onCommand(name, parameters.at(-1) as Command);
    };
  const program = new commander.Command("highlight-html")
    .description(DESCRIPTION)
    .usage("[options] <file | folder | glob | - for a pipe>...")
    .argument("[inputs...]")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    // Commander would list a subcommand with its alias and "[options]", widening the help's whole first column.
    .configureHelp({
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options] ", "")}`,
    })
    .addHelpText("after", EXAMPLES)
    .action(action("run"));
  for (const [heading, keys] of Object.entries(GROUPS)) {
    program.optionsGroup(heading);
    for (const key of keys) {
      const spec: OptionSpec = RUN_OPTIONS[key];
      addOption(program, spec);
      if (spec.off) program.option(spec.off.flag, spec.off.help);
    }
  }
  addConfigOptions(program)
    .version(ownVersion(), "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help");

  const addCommand = (name: "color" | "extract", operands: string, help: string): void => {
    const command = program.command(name).arguments(operands).description(help).action(action(name));
    if (name === "color") command.alias("colour");
    if (name === "extract") {
      command.option("--strings <table>", "write or update a CSV table to translate into --lang");
    }
    for (const key of SUBCOMMAND_OPTIONS[name]) {
      addOption(command, { ...RUN_OPTIONS[key], help: EXTRACT_HELP[key] ?? RUN_OPTIONS[key].help });
    }
    // An inherited help option would bring the heading of the main help's last section.
    addConfigOptions(command).helpOption("-h, --help", "print this help");
  };
  addCommand("color", "<colour...>", "show a colour's hex, readable text and contrast");
  addCommand("extract", "<file> [name...]", "print tagged passages, or write a translation table");
  return program;
}

function addOption(command: Command, { flag, help, isRepeatable }: OptionSpec): void {
  if (flag === undefined) return;
  const option = new commander.Option(flag, help);
  command.addOption(
    isRepeatable ? option.argParser((value, earlier?: string[]) => [...(earlier ?? []), value]) : option,
  );
}

function addConfigOptions(command: Command): Command {
  return command
    .option("--config <file>", "the config file (default: the nearest highlight-html.config.json or .yaml)")
    .option("--no-config", "use no config file");
}

/** Leaves out commander's defaults, which would otherwise win over the config file. */
function valuesGiven(command: Command): GivenValues {
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) === "cli"),
  );
}
