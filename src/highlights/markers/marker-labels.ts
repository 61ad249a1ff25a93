import type { Range } from "../../base/positions.js";
import { attributeOf, closest, hasClass, type PageElement } from "../../page/element.js";
import type { Tagging } from "../../styling/tags/tag.js";
import { isCaptionMarkup } from "../existing-tags.js";
import type { GrowingMarkers, Markers } from "./markers.js";
import { TextMarkers } from "./text-markers.js";

const QUOTING_META = /description|title|abstract|summary|headline|,name$/i;
const MAY_HOLD_MARKER = /(?:[{<]|&(?:lt|lbrace|#\w+);)(?:[#.]|&)/;

/** Removes markers' signs from the attributes into which renderers copy a page's headings, first words and captions. */
export function readLabels(element: PageElement, markers: GrowingMarkers): void {
  for (const { name, raw, end, quote } of element.attributes) {
    if (!quote) continue;
    const start = end - 1 - raw.length;
    if (isCaptionMarkup(element, name)) readCaption({ start, end: end - 1 }, markers);
    const isLabel =
      name === "aria-label" ||
      name === "alt" ||
      (name === "content" && element.kind.name === "meta") ||
      // Quarto repeats a callout's title as its tooltip.
      (name === "title" && hasClass(element, "callout"));
    if (!isLabel || !MAY_HOLD_MARKER.test(raw)) continue;
    if (name === "alt" && !closest(element, isFigure)) continue;
    const subject = ["name", "property", "itemprop"].map((key) => attributeOf(element, key)).join();
    if (name === "content" && !QUOTING_META.test(subject)) continue;
    markers.removals.push(...signsIn(markers, { start, end: end - 1 }));
  }
}

/** Pandoc and knitr repeat a figure's caption as the `alt` of its image. */
function isFigure(element: PageElement): boolean {
  return element.kind.name === "figure" || hasClass(element, "figure");
}

/** A caption's markers become spans, as in the page's text. */
function readCaption({ start, end }: Range, markers: GrowingMarkers): void {
  const taggings: Tagging[] = [];
  const reader = new TextMarkers({ ...markers, taggings });
  reader.text(start, end, undefined);
  reader.finish();
  for (const tagging of taggings) {
    if (tagging.origin === "marker") markers.taggings.push({ ...tagging, isInAttribute: true });
  }
}

/** The signs of the markers in an excerpt without markup. An excerpt may be cut short, so an opener needs no closer. */
export function signsIn(
  { source, vocabulary }: Pick<Markers, "source" | "vocabulary">,
  { start, end }: Range,
): Range[] {
  const removals: Range[] = [];
  const reader = new TextMarkers({ source, vocabulary, removals, taggings: [], warn: () => undefined });
  reader.text(start, end, undefined);
  return [...removals, ...reader.openers].sort((a, b) => a.start - b.start);
}
