import type { Draft } from "../page/draft.js";
import { attributeOf, type PageElement } from "../page/element.js";
import { setAttributes } from "../page/start-tag.js";
import { buildTree, lineage, type TreeElement } from "../page/tree.js";
import { type Appearance, createAppearanceOf } from "./appearance/appearance.js";
import { tagsOn } from "./appearance/built-ins.js";
import { styledElements } from "./appearance/styled.js";
import { textColorOn } from "./color/contrast.js";
import { composite, hexOf, WHITE } from "./color/rgba.js";
import { BAR_TINT } from "./paint/bars.js";
import type { PaintSettings } from "./paint/paint-settings.js";
import type { Cascade } from "./sheets/cascade.js";
import { withInlined } from "./tags/inlined.js";
import { LEGEND_ATTRIBUTE } from "./tags/tag.js";
import { readBarTag } from "./tags/value-tags.js";

/** Writes the appearance of tagged elements, and of the links inside them, into their `style` attributes. */
export function inlineStyles(draft: Draft, cascade: Cascade, settings: PaintSettings): void {
  const tree = buildTree(draft);
  const styled = styledElements(tree, cascade);
  const appearanceOf = createAppearanceOf(tree, cascade, settings, (element) => styled.has(element));
  draft.apply(
    [...styled].flatMap((element) => {
      const { scanned: written } = element;
      const appearance = appearanceOf(element);
      const all = {
        ...barOf(written, appearance, settings),
        ...declarationsOf(appearance),
        ...swatchOf(element),
      };
      // Only on a cell does a tag overrule the element's own colours.
      const added = Object.entries(all).filter(
        ([property]) => (written.kind.isCell && /color$/.test(property)) || !declares(written, property),
      );
      if (added.length === 0) return [];
      const bgcolor = written.kind.isCell && appearance.fill ? hexOf(appearance.fill) : undefined;
      return setAttributes(draft.text, written, withInlined(written, Object.fromEntries(added), bgcolor));
    }),
  );
}

function declarationsOf({
  color,
  fill,
  weight,
  style,
  decoration,
  padding,
}: Appearance): Record<string, string> {
  return {
    ...(color && { color: hexOf(color) }),
    ...(fill && { "background-color": hexOf(fill) }),
    ...(weight && { "font-weight": weight }),
    ...(style && { "font-style": style }),
    ...(decoration && { "text-decoration": decoration }),
    ...(padding && { padding: new Set(padding).size === 1 ? padding.slice(0, 1).join() : padding.join(" ") }),
  };
}

/** By itself, by its shorthand, or by one of its parts. */
function declares(element: PageElement, property: string): boolean {
  const shorthand = /^(?:background|font)(?=-)/.exec(property)?.[0] ?? property;
  return new RegExp(`(?:^|;)\\s*(?:${property}(?:-\\w+)?|${shorthand})\\s*:`, "i").test(
    attributeOf(element, "style") ?? "",
  );
}

/** A pale band, which leaves the plain number where gradients are not drawn. */
function barOf(cell: PageElement, { fill }: Appearance, { colors }: PaintSettings): Record<string, string> {
  const [bar] = tagsOn(cell).flatMap((tag) => readBarTag(tag) ?? []);
  if (!bar) return {};
  const ground = fill ?? composite(colors.page, WHITE);
  const [plain = "", band = ""] = [
    ground,
    composite({ ...bar.color, a: bar.color.a * BAR_TINT }, ground),
  ].map(hexOf);
  const stops = [
    `${plain} ${bar.start}%`,
    `${band} ${bar.start}%`,
    `${band} ${bar.end}%`,
    `${plain} ${bar.end}%`,
  ];
  return {
    color: hexOf(textColorOn(ground, colors)),
    "background-image": `linear-gradient(90deg,${stops.join()})`,
  };
}

/** A legend's swatch is empty, and has no size but from styles. */
function swatchOf(element: TreeElement): Record<string, string> {
  if (element.name !== "i" || !lineage(element).some(({ attribs }) => LEGEND_ATTRIBUTE in attribs)) return {};
  return {
    display: "inline-block",
    width: element.prev || element.next ? "6px" : "0.85em",
    height: "0.85em",
  };
}
