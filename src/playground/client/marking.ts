interface Range {
  start: number;
  end: number;
}

/** What starts a heading, a quote, an item, a task or a footnote. A marker has to come after it. */
const PREFIX = /^(?:\s*(?:>|(?:#{1,6}|[-*+]|\d+[.)]|\[[ xX]\]|\[\^[^\]]+\]:)(?=\s)))*\s*/;
/** Lines without text of their own: a div's fence, a rule, a heading's underline or the line under a table's header. */
const STRUCTURE = /^\s*(?::::.*|[-=*_|:\s]*)$/;
const FENCE = /^\s*(?:```|~~~)/;
const FRONT_MATTER = /^(?:#!.*\n)?\s*---\n[^]*?\n(?:---|\.\.\.)$/m;
/** What a marker must not cut: an HTML tag, a link's address, code or a formula. */
const WHOLE = /<\/?[a-z][^<>]*>|\]\([^()]*\)|`[^`\n]+`|\$[^$\s][^$\n]*\$/gi;

/**
 * Cuts a selection into passages that markers can enclose without breaking the text's structure.
 * Gives the reason instead if there are none.
 */
export function passagesIn(text: string, selection: Range, isMarkdown: boolean): Range[] | string {
  const range = selection.start === selection.end ? wordAt(text, selection.start) : selection;
  const parts = (isMarkdown ? runsOfText(text) : [{ start: 0, end: text.length }])
    .map(({ start, end }) => trimmed(text, Math.max(start, range.start), Math.min(end, range.end)))
    .filter(({ start, end }) => start < end);
  if (parts.length === 0) return "Select some words first. Front matter and code cannot be marked here.";
  const wholes = [...text.matchAll(WHOLE)];
  const isInside = (offset: number): boolean =>
    wholes.some(({ 0: whole, index }) => index < offset && offset < index + whole.length);
  if (parts.some(({ start, end }) => isInside(start) || isInside(end))) {
    return "A marker cannot start or end inside a tag, an address, code or a formula.";
  }
  return parts.every(({ start, end }) => hasPairedBraces(text.slice(start, end)))
    ? parts
    : "A marker cannot hold a lone brace.";
}

/** The range of each paragraph, heading, item and cell. */
function runsOfText(text: string): Range[] {
  const bodyStart = text.search(FRONT_MATTER) === 0 ? (FRONT_MATTER.exec(text)?.[0].length ?? 0) : 0;
  const runs: Range[] = [];
  let paragraph: Range | undefined;
  let isInCode = false;
  for (const { 0: line, index } of text.matchAll(/^.*$/gm)) {
    const [prefix = ""] = PREFIX.exec(line) ?? [];
    const before = paragraph;
    paragraph = undefined;
    if (FENCE.test(line)) isInCode = !isInCode;
    if (index < bodyStart || isInCode || FENCE.test(line) || STRUCTURE.test(line)) continue;
    if (line.includes("|")) {
      for (const cell of line.slice(prefix.length).matchAll(/(?:\\.|[^|])+/g)) {
        const start = index + prefix.length + cell.index;
        runs.push({ start, end: start + cell[0].length });
      }
    } else if (before && prefix.trim() === "") {
      paragraph = Object.assign(before, { end: index + line.length });
    } else {
      runs.push({ start: index + prefix.length, end: index + line.length });
      if (!prefix.includes("#")) paragraph = runs.at(-1);
    }
  }
  return runs;
}

function wordAt(text: string, offset: number): Range {
  const isInWord = (index: number): boolean => /[\p{L}\p{M}\p{N}]/u.test(text.charAt(index));
  const isInNumber = (index: number): boolean =>
    index > 0 && /^\d[.,]\d$/.test(text.slice(index - 1, index + 2));
  let [start, end] = [offset, offset];
  while (isInWord(start - 1) || isInNumber(start - 1)) start--;
  while (isInWord(end) || isInNumber(end)) end++;
  return { start, end };
}

function trimmed(text: string, start: number, end: number): Range {
  const part = text.slice(start, end);
  return { start: end - part.trimStart().length, end: start + part.trimEnd().length };
}

function hasPairedBraces(text: string): boolean {
  let depth = 0;
  for (const [brace] of text.matchAll(/[{}]/g)) if ((depth += brace === "{" ? 1 : -1) < 0) return false;
  return depth === 0;
}
