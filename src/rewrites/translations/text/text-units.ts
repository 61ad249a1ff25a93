import path from "node:path";
import type { Range } from "../../../base/positions.js";
import { select } from "../../../page/select.js";
import { lineage, type Tree, type TreeElement } from "../../../page/tree.js";
import { hasWords, isExempt, isInLegend, isOrnament, isSealed, isTrimming } from "./elements.js";
import { type Pattern, patternOfNodes, patternOfText, trimmedSpanOf } from "./pattern.js";
import { RunFinder } from "./text-runs.js";

const ATTRIBUTES = ["alt", "title"];
const ADDRESS = /^(?:(?:https?:\/\/|www\.)\S+|[\w.+-]+@[\w.-]+)$/;
/** A missing value as R and pandas print it, or a number with a short unit, such as `5 kg` but not `1 to 5`. */
const CELL_VALUE =
  /^(?:<?NA>?|NaN|NaT|NULL|-?[Ii]nf|\P{L}*\d\s?(?!st|nd|rd|th)[A-Za-zµ]{1,2}(?! [-−]?\d)\P{L}*)$/u;

/** What is translated as a whole, and has one row. */
export interface Unit extends Range {
  pattern: Pattern;
  /** The element that holds the text or has the attribute. Missing at the top of a fragment. */
  holder: TreeElement | undefined;
  /** The unit is translated if it has a row. `--strings` adds no row for it, and a missing row is no fault. */
  isOptional: boolean;
}

export interface AttributeUnit extends Unit {
  holder: TreeElement;
  attribute: string;
}

export interface TextUnit extends Unit {
  /** Headings and cells may be repeated by links, the title and legends. */
  role: "heading" | "link" | "title" | "legend" | "other";
  /** The holder has no other text, so it can take the unit's `lang` itself. */
  fillsHolder: boolean;
}

export function findTextUnits(tree: Tree, source: string, language: string, file = ""): TextUnit[] {
  const finder = new RunFinder(tree, source, language);
  return finder.find().map(({ parent, nodes }): TextUnit => {
    const pattern = patternOfNodes(nodes, source, finder);
    const above = lineage(parent);
    const role = roleWithin(above);
    const isOptional =
      role === "legend" ||
      ADDRESS.test(pattern.text) ||
      (CELL_VALUE.test(pattern.plain) && above.some(({ scanned }) => scanned.kind.isCell)) ||
      // A page without a title is called after its file.
      (role === "title" && pattern.text === path.parse(file).name);
    const own = new Set(nodes);
    const fillsHolder = parent?.children.every((node) => own.has(node) || isTrimming(node)) ?? false;
    return { ...trimmedSpanOf(nodes, source), pattern, holder: parent, isOptional, role, fillsHolder };
  });
}

function roleWithin(above: readonly TreeElement[]): TextUnit["role"] {
  if (isInLegend(above[0])) return "legend";
  if (above.some(({ scanned }) => scanned.kind.isHeading)) return "heading";
  if (above[0]?.name === "title") return "title";
  return above.some(({ name }) => name === "a") ? "link" : "other";
}

export function findAttributeUnits(tree: Tree, language: string): AttributeUnit[] {
  return select(tree, ATTRIBUTES.map((name) => `[${name}]`).join()).flatMap((holder) =>
    ATTRIBUTES.flatMap((attribute): AttributeUnit | [] => {
      const value = holder.attribs[attribute] ?? "";
      if (!hasWords(value) || holder.scanned.kind.isMetadata || isExempt(holder, language)) return [];
      const line = lineage(holder);
      if (line.slice(1).some(isSealed) || (holder.name === "img" && isSealed(holder))) return [];
      const isOptional = line.some(isOrnament) || ADDRESS.test(value);
      return { ...holder.scanned.startTag, pattern: patternOfText(value), holder, attribute, isOptional };
    }),
  );
}
