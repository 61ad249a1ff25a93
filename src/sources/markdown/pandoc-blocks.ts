import type { Token } from "markdown-it";

/* Blocks that only Pandoc reads. CommonMark takes them for paragraphs, rules and headings. */

export interface PandocBlock {
  /** In words for a message. */
  kind: string;
  /** The first line, counted from 0, and the line after the last. */
  start: number;
  end: number;
  /** Whether Pandoc finds the block's cells by counting characters. */
  isAligned?: true;
}

type Finder = (lines: readonly string[], at: number) => PandocBlock | undefined;

const GRID_BORDER = /^(?:\+[-=:]+)+\+$/;
const DASHES = /^-{2,}(?: +-+)*$/;
const COLUMN_DASHES = /^-{2,}(?: +-{2,})+$/;
/** Bounds the search for a block's end, so that many false starts cost little. */
const MOST_LINES = 2000;

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** The numbers of the lines in code and in raw HTML. */
export function verbatimLines(tokens: readonly Token[]): Set<number> {
  const verbatim = new Set<number>();
  for (const { type, map } of tokens) {
    if (!map || !["fence", "code_block", "html_block"].includes(type)) continue;
    for (let line = map[0]; line < map[1]; line++) verbatim.add(line);
  }
  return verbatim;
}

export function findPandocBlocks(text: string, tokens: readonly Token[]): PandocBlock[] {
  const verbatim = verbatimLines(tokens);
  const lines = linesOf(text).map((line) => line.replace(/^[\s>]+/, "").trimEnd());
  const blocks: PandocBlock[] = [];
  for (let at = 0; at < lines.length; at++) {
    if (verbatim.has(at)) continue;
    const block = FINDERS.reduce<PandocBlock | undefined>(
      (found, find) => found ?? find(lines, at),
      undefined,
    );
    if (!block) continue;
    blocks.push(block);
    at = block.end - 1;
  }
  return blocks;
}

/** The first line after `at` that passes. The line after the text's last counts as empty. */
function nextLine(
  lines: readonly string[],
  at: number,
  passes: (line: string, index: number) => boolean,
): number | undefined {
  for (let index = at + 1; index <= Math.min(lines.length, at + MOST_LINES); index++) {
    if (passes(lines[index] ?? "", index)) return index;
  }
  return undefined;
}

function endOfRun(lines: readonly string[], at: number): number {
  let end = at + 1;
  while (lines[end] && !lines[end]?.startsWith(":::")) end++;
  return end;
}

/** Whether no block goes on at this line. A `:::` needs no empty line beside it. */
function isBreak(line: string | undefined): boolean {
  return !line || line.startsWith(":::");
}

/** https://pandoc.org/MANUAL.html#extension-grid_tables */
const gridTable: Finder = (lines, at) =>
  GRID_BORDER.test(lines[at] ?? "") && lines[at + 1]?.startsWith("|")
    ? { kind: "grid tables", start: at, end: endOfRun(lines, at), isAligned: true }
    : undefined;

/** A table between two lines of dashes: https://pandoc.org/MANUAL.html#extension-multiline_tables */
const multilineTable: Finder = (lines, at) => {
  const top = lines[at] ?? "";
  if (!DASHES.test(top) || !isBreak(lines[at - 1]) || !lines[at + 1]) return undefined;
  const isHeadless = COLUMN_DASHES.test(top);
  const underHead = isHeadless ? at : nextLine(lines, at, (line) => line === "" || DASHES.test(line));
  if (underHead === undefined || !lines[underHead + 1]) return undefined;
  // With one column, only the rule's length tells the table from a rule and a heading.
  const columns = lines[underHead] ?? "";
  if (!COLUMN_DASHES.test(columns) && (columns !== top || top.length <= 3)) return undefined;
  const bottom = nextLine(lines, underHead, (line) => DASHES.test(line));
  if (bottom === undefined) return undefined;
  if (!isBreak(lines[bottom + 1]) && !(lines[bottom] === top && COLUMN_DASHES.test(columns))) {
    return undefined;
  }
  const rows = lines.slice(underHead + 1, bottom);
  const kind = isHeadless && !rows.includes("") ? "simple tables" : "multiline tables";
  return rows.some((row) => /^#+ /.test(row))
    ? undefined
    : { kind, start: at, end: bottom + 1, isAligned: true };
};

/** https://pandoc.org/MANUAL.html#extension-simple_tables */
const simpleTable: Finder = (lines, at) =>
  COLUMN_DASHES.test(lines[at] ?? "") && lines[at - 1] && isBreak(lines[at - 2]) && lines[at + 1]
    ? { kind: "simple tables", start: at - 1, end: endOfRun(lines, at), isAligned: true }
    : undefined;

/** A capital tells `Note: text` between two rules from a key: https://pandoc.org/MANUAL.html#extension-yaml_metadata_block */
const laterMetadata: Finder = (lines, at) => {
  if (lines[at] !== "---" || lines[at - 1] || !/^[a-z][\w-]*:(?: |$)/.test(lines[at + 1] ?? "")) {
    return undefined;
  }
  const last = nextLine(lines, at, (line) => line === "---" || line === "...");
  return last === undefined || !lines[last - 1]
    ? undefined
    : { kind: "metadata after the front matter", start: at, end: last + 1 };
};

/** https://pandoc.org/MANUAL.html#extension-raw_tex */
const texEnvironment: Finder = (lines, at) => {
  const name = /^\\begin\{([^{}]+)\}/.exec(lines[at] ?? "")?.[1];
  const last = name && nextLine(lines, at - 1, (line) => line.includes(`\\end{${name}}`));
  return typeof last === "number" ? { kind: TEX_KIND, start: at, end: last + 1 } : undefined;
};

export const TEX_KIND = "TeX commands";
const FINDERS = [gridTable, multilineTable, simpleTable, laterMetadata, texEnvironment];
