import type { Place } from "../../base/diagnostics.js";
import { createLocator } from "../../base/positions.js";
import { applyEdits, replacement } from "../../page/edits.js";
import type { FrontMatter } from "../markdown/front-matter.js";
import { findPandocBlocks } from "../markdown/pandoc-blocks.js";
import { parseMarkdown, renderMarkdown } from "../markdown/render.js";
import type { Source } from "../source-map.js";
import { findPlaceholders, type Placeholder } from "./placeholder-syntax.js";
import type { Values } from "./placeholder-values.js";
import { type Surrounding, surroundingsOf } from "./surroundings.js";

/** Stands in for a placeholder in the trial rendering. Digits in braces survive in text, addresses and formulas. */
const PROBE = "7310582946";
const PROBES = new RegExp(`${PROBE}(\\d+?)${PROBE}`, "g");

/**
 * The value of each word that stands in for a placeholder in one of Pandoc's aligned tables.
 * The word is as long as the placeholder, whereas the value would move the table's columns.
 */
export type StandIns = Map<string, string>;

interface Filling {
  standIns?: StandIns | undefined;
  /** The place for all warnings, where the text is only a part of its file. */
  place?: Place;
}

/** Fills placeholders before rendering, so that links, heading ids and Pandoc all see the values. No line moves. */
export function fillMarkdown(
  { file, text }: Source,
  values: Values,
  { standIns, place }: Filling = {},
): string {
  const placeholders = findPlaceholders(text).filter(({ start }) => text[start - 1] !== "\\");
  if (placeholders.length === 0) return text;
  const surroundings = probe({ file, text }, placeholders);
  const locate = createLocator(text);
  const tables = standIns
    ? findPandocBlocks(text, parseMarkdown({ file, text }, {})).filter(({ isAligned }) => isAligned)
    : [];
  const edits = placeholders.flatMap((found, index) => {
    const surrounding = surroundings.get(index);
    if (surrounding === undefined) return [];
    const { line, column } = locate(found.start);
    const placeOf = (): Place => place ?? { file, line, column };
    const value = surrounding === "formula" ? values.texFor(found, placeOf) : values.textFor(found, placeOf);
    if (standIns && tables.some(({ start, end }) => start < line && line <= end)) {
      const word = `Zq${standIns.size}Q`.padEnd(found.end - found.start, "z");
      standIns.set(word, value);
      return replacement(found, word);
    }
    return replacement(found, surrounding === "formula" ? value : asReferences(value, surrounding));
  });
  return applyEdits(text, edits);
}

export function fillTitleBlock(matter: FrontMatter, values: Values, file: string): FrontMatter {
  const fill = (text: string): string =>
    fillMarkdown({ file, text }, values, { place: { file, line: 1, column: 1 } });
  const [title, subtitle, abstract, date] = [matter.title, matter.subtitle, matter.abstract, matter.date].map(
    (text) => text && fill(text),
  );
  return { ...matter, title, subtitle, abstract, date, authors: matter.authors.map(fill) };
}

/** What surrounds each placeholder, by index, as a trial rendering shows. Placeholders in code are left out. */
function probe({ file, text }: Source, placeholders: readonly Placeholder[]): Map<number, Surrounding> {
  const probes = placeholders.map((found, index) => replacement(found, `{${PROBE}${index}${PROBE}}`));
  const { body } = renderMarkdown([{ file, text: applyEdits(text, probes) }], []);
  const matches = [...body.matchAll(PROBES)];
  const offsets = matches.map(({ index }) => index);
  const surroundings = surroundingsOf(body, offsets);
  return new Map(
    matches.flatMap(([, number], at) => {
      const surrounding = surroundings[at] ?? "code";
      return surrounding === "code" ? [] : [[Number(number), surrounding]];
    }),
  );
}

/** Writes punctuation as character references, which are plain text both to Markdown and within raw HTML. */
function asReferences(value: string, surrounding: Surrounding): string {
  const signs = surrounding === "address" ? /[ -/:-@[-`{-~]/g : /[!-/:-@[-`{-~]/g;
  return value.replace(signs, (sign) => `&#${sign.charCodeAt(0)};`);
}
