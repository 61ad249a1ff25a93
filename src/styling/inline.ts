import type { Draft } from "../page/draft.js";
import { attributeOf, type PageElement } from "../page/element.js";
import { setAttributes } from "../page/start-tag.js";
import { buildTree, lineage, type TreeElement } from "../page/tree.js";
import { type Appearance, createAppearanceOf } from "./appearance/appearance.js";
import { tagsOn } from "./appearance/built-ins.js";
import { styledElements } from "./appearance/styled.js";
import { textColorOn } from "./color/contrast.js";
import { composite, hexOf, WHITE } from "./color/rgba.js";
import { BAR_TINT } from "./paint/built-in-tags.js";
import type { PaintSettings } from "./paint/paint-settings.js";
import type { Cascade } from "./sheets/cascade.js";
import { declare, type PropertyValues } from "./sheets/style-rule.js";
import { withInlined } from "./tags/inlined.js";
import { LEGEND_ATTRIBUTE } from "./tags/tag.js";
import { readBarTag } from "./tags/value-tags.js";

/** Writes the appearance of tagged elements, and of the links inside them, into their `style` attributes. */
export function inlineStyles(draft: Draft, cascade: Cascade, settings: PaintSettings): void {
  const tree = buildTree(draft);
  const styled = styledElements(tree, cascade);
  const appearanceOf = createAppearanceOf(tree, cascade, settings, (element) => styled.has(element));
  const edits = [...styled].flatMap((element) => {
    const { scanned } = element;
    const { isCell } = scanned.kind;
    const appearance = appearanceOf(element);
    const values = { ...barOf(scanned, appearance, settings), ...valuesOf(appearance), ...swatchOf(element) };
    // Only on a cell does a tag overrule the element's own colours.
    const added = declare(values).filter(
      ({ property }) => (isCell && /color$/.test(property)) || !declares(scanned, property),
    );
    if (added.length === 0) return [];
    const bgcolor = isCell && appearance.fill ? hexOf(appearance.fill) : undefined;
    return setAttributes(draft.text, scanned, withInlined(scanned, added, bgcolor));
  });
  draft.apply(edits);
}

function valuesOf({ color, fill, weight, style, decoration, padding }: Appearance): PropertyValues {
  return {
    // Without a colour of the element's own, the one for its bar stays.
    ...(color && { color: hexOf(color) }),
    "background-color": fill && hexOf(fill),
    "font-weight": weight,
    "font-style": style,
    "text-decoration": decoration,
    padding: new Set(padding).size === 1 ? padding?.[0] : padding?.join(" "),
  };
}

/** True if the element's `style` sets the property, its shorthand or one of its parts. */
function declares(element: PageElement, property: string): boolean {
  const shorthand = /^(?:background|font)(?=-)/.exec(property)?.[0] ?? property;
  return new RegExp(`(?:^|;)\\s*(?:${property}(?:-\\w+)?|${shorthand})\\s*:`, "i").test(
    attributeOf(element, "style") ?? "",
  );
}

/** A bar as a pale band. Where gradients are not drawn, the number still reads. */
function barOf(cell: PageElement, { fill }: Appearance, { colors }: PaintSettings): PropertyValues {
  const [bar] = tagsOn(cell).flatMap((tag) => readBarTag(tag) ?? []);
  if (!bar) return {};
  const ground = fill ?? composite(colors.page, WHITE);
  const [plain, band] = [
    hexOf(ground),
    hexOf(composite({ ...bar.color, a: bar.color.a * BAR_TINT }, ground)),
  ];
  const stops = `${plain} ${bar.start}%,${band} ${bar.start}%,${band} ${bar.end}%,${plain} ${bar.end}%`;
  return { color: hexOf(textColorOn(ground, colors)), "background-image": `linear-gradient(90deg,${stops})` };
}

/** A legend's swatch is empty, so only styles give it a size. */
function swatchOf(element: TreeElement): PropertyValues {
  if (element.name !== "i" || !lineage(element).some(({ attribs }) => LEGEND_ATTRIBUTE in attribs)) return {};
  return {
    display: "inline-block",
    width: element.prev || element.next ? "6px" : "0.85em",
    height: "0.85em",
  };
}
