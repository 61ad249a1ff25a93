import { type Edit, insertion } from "../../../page/edits.js";
import type { PageElement } from "../../../page/element.js";
import { escapeHtml } from "../../../page/text.js";
import { LEGEND_TAG } from "../../../styling/paint/legends.js";
import { classOf, LEGEND_ATTRIBUTE, type Tag } from "../../../styling/tags/tag.js";

/** Explains the colours of one effect. */
export interface Legend {
  title: string;
  /** Each a text, a strip of colours, or one colour with its name. */
  entries: (string | readonly Tag[] | { swatch: Tag; text: string })[];
}

/** The markup for a table's legends, and the tags in it. `highlight-skip` keeps later runs from reading it. */
export function writeLegends(table: PageElement, legends: readonly Legend[]): { edit: Edit; tags: Tag[] } {
  const tags = [LEGEND_TAG];
  const strip = (colors: readonly Tag[]): string => {
    tags.push(...colors);
    return `<span>${colors.map((tag) => `<i class="${classOf(tag)}"></i>`).join("")}</span>`;
  };
  const lines = legends.map(({ title, entries }) => {
    const parts = entries.map((entry) => {
      if (typeof entry === "string") return escapeHtml(entry);
      return "swatch" in entry
        ? `<div>${strip([entry.swatch])} ${escapeHtml(entry.text)}</div>`
        : strip(entry);
    });
    return `<div>${[...(title ? [`<b>${escapeHtml(title)}</b>`] : []), ...parts].join(" ")}</div>`;
  });
  const markup = `<div class="highlight-skip ${classOf(LEGEND_TAG)}" ${LEGEND_ATTRIBUTE}="">${[...new Set(lines)].join("")}</div>`;
  // Where the end tag is missing, anything after the table would land in its last cell.
  return { edit: insertion(table.hasEndTag ? table.end : table.start, markup), tags };
}
