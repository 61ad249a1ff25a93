import { hexOf, type Rgba, WHITE } from "../color/rgba.js";
import { declare } from "../sheets/style-rule.js";
import type { Tag } from "../tags/tag.js";
import { readBarTag } from "../tags/value-tags.js";
import { backedFill, eitherText, groundsOf } from "./ground.js";
import type { TagRules } from "./looks.js";
import type { PaintSettings } from "./paint-settings.js";
import { CHOSEN_COLOR, OWN_COLOR } from "./properties.js";
import { onTag, type TagSelector } from "./tag-selectors.js";

/** At this strength, any colour leaves both black text on a light page and white text on a dark one readable. */
export const BAR_TINT = 0.3;
/** A column as narrow as its numbers would show no difference between bars. */
const LEAST_WIDTH = "6em";
const [TINT, LINE, BACKING] = ["--hh-bar", "--hh-bar-line", "--hh-bar-back"];

/**
 * A bar is a tint behind the text, on a line in the full colour. Weak engines cannot size the line, and get the tint.
 *
 *     .hh--bar-4682B4-0-500 { --hh-bar: linear-gradient(90deg, #4682B44D 50%, #4682B400 50%) }
 */
export function bars(
  tags: readonly Tag[],
  select: TagSelector,
  { colors, contrast }: PaintSettings,
): TagRules {
  const all = tags.flatMap((tag) => {
    const bar = readBarTag(tag);
    return bar ? { tag, ...bar } : [];
  });
  if (all.length === 0) return { plain: [], looks: [], refined: [] };
  const rule = select(
    all.map(({ tag }) => tag),
    declare({ "background-image": `var(${TINT})` }),
  );
  const text = eitherText(colors);
  const backing = backedFill({ ...WHITE, a: 0 }, "transparent", groundsOf(colors).dark, BACKING);
  const under = contrast ? `, linear-gradient(${backing.value}, ${backing.value})` : "";
  const layers = declare({
    "background-image": `var(${LINE}), var(${TINT})${under}`,
    "background-size": "100% 3px, 100% calc(100% - 4px), auto",
    "background-position": "0 calc(100% - 2px), 0 2px, 0 0",
    "background-repeat": "no-repeat",
  });
  const readable = [
    ...text.needs,
    ...backing.needs,
    { property: CHOSEN_COLOR, value: text.value },
    OWN_COLOR,
  ];
  return {
    plain: [
      ...all.map(({ tag, color, start, end }) =>
        onTag(tag, { [TINT]: band({ ...color, a: color.a * BAR_TINT }, start, end) }),
      ),
      { ...rule, declarations: [...rule.declarations, { property: "min-width", value: LEAST_WIDTH }] },
    ],
    looks: [{ rule, isBar: true, refined: contrast ? [...layers, ...readable] : layers }],
    refined: all.map(({ tag, color, start, end }) => onTag(tag, { [LINE]: band(color, start, end) })),
  };
}

/** Each stop has one position: WeasyPrint crashes on two. */
function band(color: Rgba, start: number, end: number): string {
  // `transparent` is black underneath, which PDF viewers show as a dark edge.
  const [fill, clear] = [hexOf(color), hexOf({ ...color, a: 0 })];
  const before = start > 0 ? `${clear} ${start}%, ${fill} ${start}%, ` : "";
  return `linear-gradient(90deg, ${before}${fill} ${end}%, ${clear} ${end}%)`;
}
