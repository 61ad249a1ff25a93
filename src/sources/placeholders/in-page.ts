import type { Place } from "../../base/diagnostics.js";
import { applyEdits, replacement } from "../../page/edits.js";
import { decodeText, escapeHtml } from "../../page/text.js";
import { findPlaceholders } from "./placeholder-syntax.js";
import type { Values } from "./placeholder-values.js";
import { surroundingsOf } from "./surroundings.js";

/** Fills the placeholders of a rendered page, which reaches those in its included headers and footers too. */
export function fillPage(html: string, values: Values, placeOf: (key: string) => Place): string {
  const placeholders = findPlaceholders(html);
  const surroundings = surroundingsOf(
    html,
    placeholders.map(({ start }) => start),
  );
  const edits = placeholders.flatMap((found, index) => {
    if (surroundings[index] === "code") return [];
    const decoded = { ...found, key: decodeText(found.key) };
    const textFor = surroundings[index] === "formula" ? "texFor" : "textFor";
    return replacement(found, escapeHtml(values[textFor](decoded, () => placeOf(decoded.key))));
  });
  return applyEdits(html, edits);
}
