import { lastAtOrBefore, type Range } from "../base/positions.js";
import { signsIn } from "../highlights/markers/marker-labels.js";
import { readMarkers } from "../highlights/markers/reader.js";
import { decodeText } from "../page/text.js";
import { effectOfBareTag, parseBuiltIn } from "../styling/tags/built-in.js";
import { TAG_PATTERN } from "../styling/tags/tag.js";
import { Vocabulary } from "../styling/tags/vocabulary.js";
import type { SiteTags } from "./site-tags.js";

/* An index or a feed quotes the pages as their renderer wrote them. Only the markers' signs are removed. */

const JSON_STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/g;
const JSON_ESCAPE = /\\(?:u[\da-fA-F]{4}|.)/g;
const XML_TEXT = /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<[^<>]*>|([^<]+)/g;
const XML_ESCAPE = /&#?\w+;/g;
const HASHTAG = new RegExp(String.raw`[ \t]+(${TAG_PATTERN})(?!\S)`, "g");
/** A marker or markup needs a bracket, which may be escaped, and a hashtag follows a space. */
const MAY_HOLD_SIGN = /[{<&\\]|[ \t][#.]/;
const HAS_MARKUP = /<\/[a-z]|<(?:p|br)[\s/>]/i;

/** Finds the signs of markers and hashtags in the strings of a search index, or in the texts of a feed. */
export class IndexCleaner {
  private readonly vocabulary: Vocabulary;

  constructor(private readonly tags: SiteTags) {
    this.vocabulary = new Vocabulary(new Set([...tags.defined, ...tags.used]));
  }

  inJson(source: string): Range[] {
    const decode = (escape: string): string =>
      /^\\["\\/bfnrtu]/.test(escape) && escape !== "\\u" ? (JSON.parse(`"${escape}"`) as string) : escape;
    const signs: Range[][] = [];
    // Sphinx's index has a string for every word of a site, so the matches are not gathered first.
    for (const { 0: literal, index } of source.matchAll(JSON_STRING)) {
      if (!MAY_HOLD_SIGN.test(literal)) continue;
      signs.push(this.inEscaped(literal.slice(1, -1), index + 1, JSON_ESCAPE, decode));
    }
    return signs.flat();
  }

  inXml(source: string): Range[] {
    return [...source.matchAll(XML_TEXT)].flatMap(({ 1: cdata, 2: text, index }) => {
      if (text !== undefined) return this.inEscaped(text, index, XML_ESCAPE, decodeText);
      return cdata === undefined ? [] : this.inEscaped(cdata, index + "<![CDATA[".length, /(?!)/g, String);
    });
  }

  /** Decodes a text that starts at offset `base`, and maps the signs found in it back to the file. */
  private inEscaped(raw: string, base: number, escape: RegExp, decode: (escape: string) => string): Range[] {
    if (!/[#.]/.test(raw)) return [];
    const [inText, inRaw] = [[0], [0]];
    let shrunk = 0;
    const text = raw.replace(escape, (sequence: string, index: number) => {
      const character = decode(sequence);
      shrunk += sequence.length - character.length;
      inRaw.push(index + sequence.length);
      inText.push(index + sequence.length - shrunk);
      return character;
    });
    const toRaw = (offset: number): number => {
      const last = lastAtOrBefore(inText, offset);
      return base + (inRaw[last] ?? 0) + offset - (inText[last] ?? 0);
    };
    return this.inText(text).map(({ start, end }) => ({ start: toRaw(start), end: toRaw(end) }));
  }

  private inText(text: string): readonly Range[] {
    const { vocabulary, tags } = this;
    if (HAS_MARKUP.test(text)) {
      const { removals } = readMarkers({ text, isXml: false, warn: () => undefined }, vocabulary);
      // An excerpt may hold a table's text without its cells, where `readMarkers` sees no hashtag.
      return /<t[dh][\s>]|<code[\s>]/i.test(text)
        ? removals
        : withoutOverlaps(removals, this.hashtagsIn(text));
    }
    // Plain text no longer shows what was code, so only a tag that some page uses counts.
    const signs = signsIn({ source: text, vocabulary }, { start: 0, end: text.length });
    const names = signs.flatMap(
      ({ start, end }) => /[#.]\S+/.exec(text.slice(start, end).replace(/^&#?\w+;/, ""))?.[0] ?? [],
    );
    const isInUse = names.some(
      (name) =>
        !name.startsWith("#") ||
        effectOfBareTag(name) !== undefined ||
        tags.used.has(vocabulary.resolve(name) ?? name),
    );
    return withoutOverlaps(isInUse ? signs : [], this.hashtagsIn(text));
  }

  private hashtagsIn(text: string): Range[] {
    return [...text.matchAll(HASHTAG)]
      .filter(({ 1: name = "", index }) => {
        // Outside a cell, only the number before it tells a user's tag from a `#word` of the text.
        const isInCell =
          parseBuiltIn(name) !== undefined || /\d[%)*]*$/.test(text.slice(Math.max(0, index - 5), index));
        return isInCell && this.tags.used.has(this.vocabulary.resolve(name) ?? "");
      })
      .map(({ 0: match, index }) => ({ start: index, end: index + match.length }));
  }
}

/** Sorts ranges, and leaves out each that overlaps an earlier one. */
function withoutOverlaps(...lists: (readonly Range[])[]): Range[] {
  let reached = 0;
  return lists
    .flat()
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => {
      if (start < reached) return false;
      reached = end;
      return true;
    });
}
