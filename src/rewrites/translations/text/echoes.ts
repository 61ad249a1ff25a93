import { matchKey } from "../match-key.js";
import { hasWords } from "./elements.js";
import type { TextUnit } from "./text-units.js";

const SECTION_NUMBER = /^(?:\d+\.)*\d+\.?\s+/;
const TITLE_SEPARATOR = /(\s+[-–—|·•]\s+)/;

/** An echo's text in order: the units that it repeats, and what stands between them. */
export type Echo = (TextUnit | string)[];

/**
 * Finds the units that repeat others without their markup: contents entries, the title and legends.
 * An echo takes the translation of what it repeats, and so needs no row.
 */
export function findEchoes(units: readonly TextUnit[]): Map<TextUnit, Echo> {
  const index = (originals: readonly TextUnit[]): Map<string, TextUnit> =>
    new Map(originals.toReversed().map((unit) => [matchKey(unit.pattern.plain), unit]));
  const headings = index(units.filter(({ role }) => role === "heading"));
  const all = index(units.filter(({ role }) => role !== "title" && role !== "legend"));

  const partsOf = ({ role, pattern: { text } }: TextUnit): Echo => {
    const heading = headings.get(matchKey(text));
    if (role === "legend") return phrasesIn(matchKey(text).split(" "), all);
    if (heading) return [heading];
    const [number = ""] = SECTION_NUMBER.exec(text) ?? [];
    const rest = text.slice(number.length);
    const parts = role === "title" ? rest.split(TITLE_SEPARATOR) : [rest];
    const originalOf = (key: string): TextUnit | undefined =>
      headings.get(key) ?? (role === "title" ? all.get(key) : undefined);
    return [number, ...parts.map((part) => originalOf(matchKey(part)) ?? part)];
  };

  const echoes = new Map<TextUnit, Echo>();
  for (const unit of units) {
    if (unit.role === "heading" || unit.role === "other" || unit.pattern.markup.size > 0) continue;
    const parts = partsOf(unit);
    const isCovered = parts.every((part) => typeof part !== "string" || !hasWords(part));
    if (isCovered || unit.role === "legend") echoes.set(unit, parts);
  }
  return echoes;
}

/** A legend's title joins the headers above its column. The longest known phrase is taken first. */
function phrasesIn(words: readonly string[], known: ReadonlyMap<string, TextUnit>): Echo {
  const parts: Echo = [];
  for (let start = 0; start < words.length;) {
    let end = words.length;
    while (end > start + 1 && !known.has(words.slice(start, end).join(" "))) end--;
    const phrase = words.slice(start, end).join(" ");
    parts.push(start > 0 ? " " : "", known.get(phrase) ?? phrase);
    start = end;
  }
  return parts;
}
