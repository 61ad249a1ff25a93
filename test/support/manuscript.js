import fs from "node:fs";
import path from "node:path";

/* A manuscript with every construct of Pandoc's Markdown, and seeded markers for it. */

/** Holds manuscript.md, references.bib and growth.png. */
export const MANUSCRIPT_FOLDER = path.join(import.meta.dirname, "..", "fixtures", "manuscript");
export const MANUSCRIPT = fs.readFileSync(path.join(MANUSCRIPT_FOLDER, "manuscript.md"), "utf8");

/** Built-in tags that change nothing but colour: a light fill, a dark fill and a text colour. */
const COLOUR_TAGS = ["#bgyellow", "#bgnavy", "#colred"];

const ATTRIBUTES = String.raw`(?:\{[^{}\n]*\})?`;
const TARGET = String.raw`\([^()\n]*\)`;
/** A marker may hold one of these whole, but cannot begin or end inside it. */
const ATOM = [
  String.raw`\x60[^\x60]+\x60${ATTRIBUTES}`,
  String.raw`\$\$[^$]+\$\$|\$[^$\s][^$\n]*\$`,
  String.raw`\[[^\[\]]*@[^\[\]]*\]`,
  String.raw`<(?:https?:|\w+@)[^>\s]+>|<kbd>.*?</kbd>`,
  String.raw`\[\^\w+\](?!:)`,
  String.raw`[\p{L}\d]*(?:~[^~\s]+~|\^[^^\s[]+\^)[\p{L}\d]*`,
].join("|");
/** Syntax, and text that Pandoc looks up: a marker here would make another document. */
const SYNTAX = [
  String.raw`^[ \t>]*(?:\(?(?:\d+|[a-z]|[ivx]+)[.)] |- \[.\] |Table: |\[[^\]\n]+\]:(?: http.*)?)`,
  String.raw`\\[a-zA-Z]+(?:\{[^{}]*\})*\s*\S*|\\.\w*`,
  String.raw`\](?:${TARGET}|\[[^\]]*\])${ATTRIBUTES}`,
  String.raw`(?<![!^])\[[^\[\]]*\](?![({[])`,
  String.raw`\{[^{}\n]*\}|<[^<>\n]+>|&\w+;|\(?@[\w:-]+\)?`,
].join("|");
const WORD = String.raw`[\p{L}\d]+(?:['’.,-][\p{L}\d]+)*`;
const TOKEN = new RegExp(`(${ATOM})|${SYNTAX}|(${WORD})`, "gmu");
const FIGURE = new RegExp(String.raw`^!\[[^\]]*\]${TARGET}${ATTRIBUTES}$`);
/** Code, raw TeX, comments, and tables whose columns are counted in characters. */
const VERBATIM =
  /^(?:```[^]*?^```|-{20,}\n[^]*?^-{20,}$|\\begin[^]*?^\\end.*|<!--[^]*?-->|(?:.+\n)? *-+ +-[- ]+(?:\n.+)+|\+-.*(?:\n.+)+|:::.*| {4}\w+: .*)/gm;
const FRONT_MATTER = /^---\n[^]*?\n---\n/;
const PROSE_FIELD = /(?<=^(?:sub)?title: \w+ ).*|(?<=^abstract: \|\n)(?: .*\n|\n)+/gm;
/** The start of a line that begins a block, or a cell's border. */
const BOUNDARY = /\n(?=\s*(?:\n|[-:|#] |\(?[@\w]+[.)] |>\s*\n))|\|/g;

/** A linear congruential generator, with the constants of Numerical Recipes. */
function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const blank = (text) => text.replace(/./g, " ");

/** The source with spaces for all that takes no marker. */
function proseOf(source) {
  const [front = ""] = FRONT_MATTER.exec(source) ?? [];
  let fields = blank(front);
  for (const { 0: text, index } of front.matchAll(PROSE_FIELD)) {
    fields = fields.slice(0, index) + text + fields.slice(index + text.length);
  }
  return fields + source.slice(front.length).replace(VERBATIM, blank);
}

/** For each paragraph, heading, item or cell: where its words are, and whether it is a plain paragraph. */
function blocksOf(source) {
  const prose = proseOf(source);
  const ends = [...Array.from(prose.matchAll(BOUNDARY), ({ index }) => index), prose.length];
  const blocks = ends.map((end, at) => {
    const start = at === 0 ? 0 : ends[at - 1] + 1;
    const text = prose.slice(start, end);
    const first = start + text.search(/\S|$/);
    const words = Array.from(text.matchAll(TOKEN))
      .filter(([, atom, word]) => atom ?? word)
      .map(({ 0: token, index }) => ({ start: start + index, end: start + index + token.length }));
    // An inline note and a description are texts of their own, which a marker cannot leave.
    const asides = Array.from(text.matchAll(/[!^]\[(?:[^[\]]|\[[^\]]*\])*\]/g));
    for (const word of words) {
      word.aside = asides.findIndex(
        ({ 0: aside, index }) => word.start > start + index && word.end < start + index + aside.length,
      );
    }
    const isParagraph =
      source.slice(first - 2, first) === "\n\n" && /^(?:!\[|\$\$|\p{Lu})/u.test(text.trim());
    const whole = FIGURE.test(text.trim()) ? { start: first, end, aside: -1 } : undefined;
    return { words, whole, first, end, isParagraph: isParagraph && !/^Table:/.test(text.trim()) };
  });
  return blocks.filter(({ words, whole }) => whole ?? words.length > 0);
}

/**
 * Puts brace markers into Pandoc's Markdown: around words, formulas, citations, notes and figures, across
 * emphasis and links, within each other, and from one paragraph into the next. A seed always gives the same text.
 * `share` is the part of the blocks that get a marker.
 */
export function withMarkers(source, seed, { tags = COLOUR_TAGS, share = 0.7 } = {}) {
  const random = randomFrom(seed);
  const below = (count) => Math.floor(random() * count);
  const inserts = [];
  const mark = (first, last) => {
    if (!first || !last) return;
    inserts.push([first.start, `{${tags[below(tags.length)]} `], [last.end, "}"]);
  };
  const markWithin = (words, depth) => {
    for (let from = below(Math.min(words.length, 12)); from < words.length;) {
      const taken = words.slice(from, from + 1 + below(14));
      while (taken.at(-1).aside !== taken[0].aside) taken.pop();
      mark(taken[0], taken.at(-1));
      if (depth === 0 && taken.length > 4 && random() < 0.25) markWithin(taken.slice(1, -1), 1);
      from += taken.length + below(20);
    }
  };
  const blocks = blocksOf(source);
  for (let at = 0; at < blocks.length; at++) {
    if (random() >= share) continue;
    const [block, next] = [blocks[at], blocks[at + 1]];
    const placeIn = ({ whole, words }) => {
      const own = words.filter(({ aside }) => aside < 0);
      return whole ?? own[below(own.length)];
    };
    const mayRunOn = block.isParagraph && next?.isParagraph && source.slice(block.end, next.first) === "\n\n";
    if (mayRunOn && random() < 0.3) mark(placeIn(block), placeIn(blocks[++at]));
    else if (block.whole && (block.words.length === 0 || random() < 0.5)) mark(block.whole, block.whole);
    else markWithin(block.words, 0);
  }
  return inserts
    .sort(([a], [b]) => b - a)
    .reduce((text, [offset, insert]) => text.slice(0, offset) + insert + text.slice(offset), source);
}
