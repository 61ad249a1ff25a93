import type { Place } from "../base/diagnostics.js";
import { lazy } from "../base/lazy.js";
import { createLocator, lastAtOrBefore, type Locate } from "../base/positions.js";
import { decodeText } from "../page/text.js";

/* Renderers keep no columns, so a place in their output is found again by its text. */

export interface Source {
  file: string;
  text: string;
}

/** From here on, the output comes from this line of this source. */
interface Anchor {
  source: number;
  line: number;
  /** A table row, whose cells the output puts on lines of their own. */
  isOneLine?: boolean;
}

/** No NUL in the output is the author's: https://spec.commonmark.org/0.31.2/#insecure-characters */
const ANCHOR = /\0(\d+):(\d+)(!?)\0/g;

/** Extra source lines to search: rendering keeps a block's line breaks, except inside code spans and links. */
const JOINED_LINES = 3;

/** `line` counts from 0. */
export function anchorAt(source: number, line: number, isOneLine: boolean): string {
  return `\0${source}:${line}${isOneLine ? "!" : ""}\0`;
}

/** Takes the anchors out of a rendered page. `locate` maps an offset in the page to a place in its sources. */
export function resolveAnchors(
  anchored: string,
  sources: readonly Source[],
): { text: string; locate: Locate } {
  const offsets = [0];
  const anchors: Anchor[] = [{ source: 0, line: 0 }];
  let removed = 0;
  for (const { 0: match, 1: source, 2: line, 3: flag, index } of anchored.matchAll(ANCHOR)) {
    anchors.push({ source: Number(source), line: Number(line), isOneLine: flag !== "" });
    offsets.push(index - removed);
    removed += match.length;
  }
  const text = anchored.replace(ANCHOR, "");

  const lines = sources.map((source) => lazy(() => source.text.split(/\r\n?|\n/)));
  const locate: Locate = (offset) => {
    const index = lastAtOrBefore(offsets, offset);
    const { source = 0, line = 0, isOneLine } = anchors[index] ?? {};
    const before = decodeText(text.slice(offsets[index], offset));
    const breaks = isOneLine ? 0 : before.split("\n").length - 1;
    const end = line + breaks + 1 + (isOneLine ? 0 : JOINED_LINES);
    const block = lines[source]?.().slice(line, end).join("\n") ?? "";
    const place = findAgain(block, before, wordAt(text, offset)) ??
      findAgain(block, before, wordInMarkupAt(text, offset)) ?? { line: breaks + 1, column: 1 };
    return { file: sources[source]?.file, line: line + place.line, column: place.column };
  };
  return { text, locate };
}

/** For output without anchors. What the source does not spell out, such as a computed table, is placed at its start. */
export function locateByText(html: string, { file, text }: Source): Locate {
  const bodyStart = Math.max(0, html.search(/<body[\s>]/i));
  return (offset) => {
    const place = findAgain(text, decodeText(html.slice(bodyStart, offset)), wordAt(html, offset));
    return { file, line: 1, column: 1, ...place };
  };
}

function wordAt(html: string, offset: number): string {
  const [word = ""] = /^<?[^\s<]*/.exec(html.slice(offset, offset + 40)) ?? [];
  return decodeText(word).replace(/(?<=.)[<>].*/, "");
}

/** What the author wrote of markup that the renderer made: an attribute's value, or the first word in a tag. */
function wordInMarkupAt(html: string, offset: number): string {
  const [, value, word] =
    /^[\w-]+="([^"\s]+)|^(?:<[^<>]*>)+([^\s<]+)/.exec(html.slice(offset, offset + 300)) ?? [];
  return decodeText(value ?? word ?? "");
}

/** If `word` occurs n times in `before`, finds occurrence n + 1 in the source, or else the last one. */
function findAgain(source: string, before: string, word: string): Place | undefined {
  let found = word === "" ? -1 : source.indexOf(word);
  if (found < 0) return undefined;
  for (let earlier = before.indexOf(word); earlier >= 0; earlier = before.indexOf(word, earlier + 1)) {
    const next = source.indexOf(word, found + 1);
    if (next < 0) break;
    found = next;
  }
  return createLocator(source)(found);
}

/** Finds the text at an offset of the page in the first source that has that text. */
export function locateInSources(html: string, sources: readonly Source[]): Locate {
  const locators = sources.map((source) => locateByText(html, source));
  return (offset) => {
    const places = locators.map((locate) => locate(offset));
    return places.find(({ line, column }) => line + column > 2) ?? places[0] ?? { line: 1, column: 1 };
  };
}
