/* Tells the words of a source from its syntax, so that a marker changes nothing but their colour. */

export interface ProseStretch {
  start: number;
  end: number;
}

export interface Prose {
  /** Each paragraph, heading, item and cell, without its syntax. */
  runs: ProseStretch[];
  /** What a marker may hold but must not cut, in order. */
  wholes: ProseStretch[];
}

const anyOf = (...patterns: RegExp[]): string => patterns.map(({ source }) => source).join("|");

/** What starts a heading, a quote, an item, a task, a caption or a footnote. A marker has to come after it. */
const PREFIX = /^(?:\s*(?:>|(?:#{1,6}|[-*+:]|Table:|\d+[.)]|\[[ xX]\]|\[\^[^\]]+\]:)(?=\s|$)))*\s*/;
const QUOTES = /^(?:\s*> ?)*/;
const ITEM = /^(?: *(?:[-*+]|\d+[.)]) {1,4})+/;
/** Lines without words: a div's fence, a rule, an underline, the line under a table's header, or an alert's kind. */
const STRUCTURE = /^(?::::.*|[-=*_|:+\s]*|\[!\w+\]\s*)$/;
const DEFINITION = /^\[([^\]^][^\]]*)\]:\s*(?:\S+(?:\s+["'(].*)?\s*)?$/;
const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const FRONT_MATTER = /(?:#!.*\n)?\s*---[ \t]*\n(?!\s*\n)[^]*?\n(?:---|\.\.\.)[ \t]*$/my;
const ATTRIBUTE = /\s*(?:[#.][^\s{}]+|-|[\w-]+=(?:"[^"]*"|[^\s{}"]+))(?![^\s{}])/.source;
const ATTRIBUTES = String.raw`(?:\{(?:${ATTRIBUTE})+\s*\})`;
/** A heading's closing signs and attributes. */
const HEADING_END = new RegExp(String.raw`(?:\s+#+)?(?:\s*${ATTRIBUTES})?\s*$`);
/** A cell's hashtag needs white space around it. */
const CELL_TEXT = /(?:\\.|(?!(?<![^\s|])[#.][a-z][^\s|{}]*(?![^\s|]))[^|])+|[^|\s]+/gi;

const TAG_REST = /(?:=\s*(?:"[^"]*"|'[^']*'|(?![\s"']))|[^<>=\n]|\n(?!\n))*>/.source;
const PHRASE_NAMES =
  "a|abbr|b|br|cite|code|del|dfn|em|font|i|img|ins|kbd|mark|math|q|s|samp|small|span|strong|su[bp]|svg|time|tt|u|var|wbr";
/** Where a run ends: at what shows no marker, at each tag but those of a phrase, and at a cell's hashtag. */
const BREAK = anyOf(
  /<!--[^]*?-->|<[!?][^<>]*>/,
  /<(?<hidden>head|title|script|style|pre|textarea|select)(?=[\s>])[^]*?<\/\k<hidden>\s*>/,
  new RegExp(String.raw`</?(?!(?:${PHRASE_NAMES})[\s/>])[a-z][\w-]*(?=[\s/>])${TAG_REST}`),
  /(?<=\s)[#.][a-z][^\s<{}]*(?=(?:\s+[#.][^\s<]+)*\s*<\/?t[dhr]\b)/,
);
const WHOLE_IN_HTML = anyOf(
  /<(?<literal>code|kbd|samp|svg|math)(?=[\s>])[^]*?<\/\k<literal>\s*>/,
  new RegExp(`</?[a-z]${TAG_REST}`),
  /&#?\w+;|\\\(.*?\\\)|\\\[(?:.|\n(?!\n))*?\\\]|\$\$(?:.|\n(?!\n))+?\$\$/,
  // A placeholder, and the start of a marker.
  /\{\{[^{}\n]*\}\}|(?:\{|&lt;|<)[#.][^\s{}<>]+\s/,
);
const ADDRESS = /(?:\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\])/.source;
const WHOLE_IN_MARKDOWN = [
  String.raw`(?<ticks>\x60+)(?!\x60)(?:.|\n(?!\n))*?(?<!\x60)\k<ticks>(?!\x60)${ATTRIBUTES}?`,
  String.raw`(?:!\[[^[\]]*)?\](?:${ADDRESS}${ATTRIBUTES}?|${ATTRIBUTES})`,
  WHOLE_IN_HTML,
  anyOf(/\\[^]|\$(?!\s)[^$\n]+(?<!\s)\$(?!\d)|\[[\^@][^\]]+\](?![([])|\^\[|https?:\/\/[^\s<>()[\]{}|*`]+/),
  // A sub- or superscript ends at a space, so no marker can start inside one.
  anyOf(/(?<!~)~[^\s~|]+~(?!~)|\^[^\s^|]+\^/),
].join("|");

export function proseOf(text: string, isMarkdown: boolean): Prose {
  const { runs, body, labels } = isMarkdown
    ? readBlocks(text)
    : { runs: [{ start: 0, end: text.length }], body: text, labels: [] };
  // In `[label]` and `[label][]`, the words are also the link's address.
  const links = labels.map((label) => String.raw`|!?\[${label}\](?:\[\])?(?![([])`).join("");
  const pattern = `(?<cut>${BREAK})${links}|${isMarkdown ? WHOLE_IN_MARKDOWN : WHOLE_IN_HTML}`;
  const cuts: ProseStretch[] = [];
  const wholes: ProseStretch[] = [];
  for (const { 0: found, index, groups } of body.matchAll(new RegExp(pattern, "gi"))) {
    const stretch = { start: index, end: index + found.length };
    wholes.push(stretch);
    if (groups?.cut !== undefined) cuts.push(stretch);
  }
  return { runs: runs.flatMap((run) => without(run, cuts)), wholes };
}

function without(run: ProseStretch, cuts: readonly ProseStretch[]): ProseStretch[] {
  const inside = cuts.filter(({ start, end }) => start < run.end && end > run.start);
  const starts = [run.start, ...inside.map(({ end }) => end)];
  return starts.map((start, index) => ({ start, end: inside[index]?.start ?? run.end }));
}

/** `body` is the text with line feeds in place of code blocks, and `labels` has a pattern for each defined link. */
function readBlocks(text: string): { runs: ProseStretch[]; body: string; labels: string[] } {
  FRONT_MATTER.lastIndex = 0;
  const bodyStart = FRONT_MATTER.exec(text)?.[0].length ?? 0;
  const blocks = { runs: [] as ProseStretch[], body: "", labels: [] as string[] };
  const isCode = codeFinder();
  let paragraph: ProseStretch | undefined;
  let isInText = false;
  for (const line of text.split("\n")) {
    const [prefix = ""] = PREFIX.exec(line) ?? [];
    const words = line.slice(prefix.length);
    const start = blocks.body.length + prefix.length;
    const label: string | undefined = isInText ? undefined : DEFINITION.exec(words)?.[1];
    const isHidden: boolean = blocks.body.length < bodyStart || isCode(line, words, isInText) || !!label;
    const before = paragraph;
    paragraph = undefined;
    blocks.body += `${isHidden ? "\n".repeat(line.length) : line}\n`;
    if (label) blocks.labels.push(label.replace(/[^\p{L}\p{N}\s]/gu, "\\$&").replace(/\s+/g, "\\s+"));
    isInText = !isHidden && !STRUCTURE.test(words);
    if (!isInText) continue;
    if (prefix.includes("#")) {
      blocks.runs.push({ start, end: start + words.search(HEADING_END) });
      isInText = false;
    } else if (words.includes("|")) {
      for (const { 0: cell, index } of words.matchAll(CELL_TEXT)) {
        if (!/^[#.][a-z]\S*$/i.test(cell)) {
          blocks.runs.push({ start: start + index, end: start + index + cell.length });
        }
      }
    } else if (before && prefix.trim() === "") {
      paragraph = Object.assign(before, { end: start + words.length });
    } else {
      blocks.runs.push((paragraph = { start, end: start + words.length }));
    }
  }
  return blocks;
}

/** Gives a function that is shown each line in turn, and tells whether the line belongs to a code block. */
function codeFinder(): (line: string, words: string, isInText: boolean) => boolean {
  let fence: string | undefined;
  /** The columns at which the text of the open list items starts. */
  let margins: number[] = [];
  return (line, words, isInText) => {
    const unquoted = line.replace(QUOTES, "").replaceAll("\t", "    ");
    const indent = unquoted.search(/\S/);
    if (fence !== undefined) {
      if (unquoted.trim().startsWith(fence) && /^\s*[`~]+\s*$/.test(unquoted)) fence = undefined;
      return true;
    }
    if (indent < 0) return false;
    const item = /^\[\^[^\]]+\]:/.test(unquoted) ? "    " : ITEM.exec(unquoted)?.[0];
    if (!isInText || item) margins = margins.filter((margin) => margin <= indent);
    if (!isInText && indent >= (margins.at(-1) ?? 0) + 4) return true;
    if (item) margins.push(item.length);
    fence = FENCE.exec(words)?.[0];
    return fence !== undefined;
  };
}

/** At a heading's end, or after a link or code, Markdown takes `{#bg:red n=5}` for an id and an attribute. */
export function wouldBeAttributes(text: string, { start, end }: ProseStretch): boolean {
  if (!new RegExp(`^(?:${ATTRIBUTE})+$`).test(text.slice(start, end))) return false;
  return /^[\s>]*#+\s|[\])`]$/.test(text.slice(text.lastIndexOf("\n", start) + 1, start));
}
