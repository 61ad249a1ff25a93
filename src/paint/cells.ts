import { isPaint, isTagLike, type Selector, type StyleRule } from "../sheets/rule.js";
import { forced } from "./layers.js";
import type { Looks } from "./looks.js";

/** What themes paint over a cell's background: Bootstrap 5's stripes are an inset shadow. */
const OVERLAYS = [
  { property: "box-shadow", value: "none" },
  { property: "background-image", value: "none" },
];

/**
 * Rules that make a tag's colours show on a cell, over the theme and over the cell's inline style.
 *
 *     @layer hh-cells { .hh-bgred:where(td, th) { background-color: #FF0000 !important } }
 */
export function cellRules(rules: readonly StyleRule[], looks: Looks, media?: string): StyleRule[] {
  const cleared: StyleRule[] = [];
  const painted: StyleRule[] = [];
  for (const rule of rules) {
    const tags = rule.selectors.filter(isTagLike);
    const declarations = rule.declarations.filter(
      (entry) => isPaint(entry) || entry.property === "box-shadow",
    );
    if (tags.length === 0 || declarations.length === 0) continue;
    const onCells = (write: (element: string) => string): StyleRule => ({
      ...rule,
      selectors: tags.map((tag): Selector => ({ ...tag, element: write(tag.element) })),
    });
    // Without specificity and first, so that a tag's own shadow or image wins.
    if (looks.hasFill(rule)) {
      cleared.push(
        forced(
          onCells((tag) => `:where(${tag}):where(td, th)`),
          OVERLAYS,
          "hh-cells",
          media,
        ),
      );
    }
    painted.push(
      forced(
        onCells((tag) => `${tag}:where(td, th)`),
        declarations,
        "hh-cells",
        media,
      ),
    );
  }
  return [...cleared, ...painted];
}
