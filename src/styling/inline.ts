import type { Draft } from "../page/draft.js";
import { attributeOf, type PageElement } from "../page/element.js";
import { setAttributes } from "../page/start-tag.js";
import { buildTree, lineage, parentOf, type TreeElement } from "../page/tree.js";
import { type Appearance, createAppearanceOf } from "./appearance/appearance.js";
import { tagsOn } from "./appearance/built-ins.js";
import { styledElements } from "./appearance/styled.js";
import { tableColorsIn } from "./appearance/table-colors.js";
import { isDarkColor, readsOn, textColorOn } from "./color/contrast.js";
import { parseCssColor } from "./color/css-color.js";
import { BLACK, composite, hexOf, type Rgba, WHITE } from "./color/rgba.js";
import { readableShade } from "./color/shade.js";
import { BAR_TINT } from "./paint/built-in-tags.js";
import { cssOfLegacyColor } from "./paint/inline-colors.js";
import { parseInlineStyle } from "./paint/inline-style.js";
import { NEAR_BLACK } from "./paint/page-colors.js";
import type { PaintSettings } from "./paint/paint-settings.js";
import { baseColorOf } from "./paint/rule-colors.js";
import type { Cascade } from "./sheets/cascade.js";
import { declare, isTextColor, type PropertyValues } from "./sheets/style-rule.js";
import { withInlined } from "./tags/inlined.js";
import { CODE_TAG, LEGEND_ATTRIBUTE } from "./tags/tag.js";
import { readBarTag } from "./tags/value-tags.js";

/** What is behind an element's text, and whether a tag has set its colours. */
interface Backdrop {
  ground: Rgba;
  /** The ground is a fill that the page came with, from a table's stylesheet or an attribute. */
  isOfPage?: boolean;
  /** The text colour of the nearest tag, unless a table's fill lies between. */
  tagColor?: Rgba | undefined;
}

/**
 * Writes into `style` attributes the appearance of tagged elements and of the links inside them, and the colours
 * of the tables' own stylesheets.
 */
export function inlineStyles(draft: Draft, cascade: Cascade, settings: PaintSettings): void {
  const tree = buildTree(draft);
  const styled = styledElements(tree, cascade);
  const appearanceOf = createAppearanceOf(tree, cascade, settings, (element) => styled.has(element));
  const ofTables = tableColorsIn(draft, tree);
  const page: Backdrop = { ground: composite(settings.colors.page, WHITE) };
  const backdrops = new Map<TreeElement | undefined, Backdrop>();

  const edits = tree.elements.flatMap((element) => {
    const { scanned } = element;
    const around = backdrops.get(parentOf(element)) ?? page;
    const own = styled.has(element) ? appearanceOf(element) : {};
    const tagged = tagsOn(scanned).includes(CODE_TAG) ? inCode(element, own, settings) : own;
    const ofTable = ofTables.get(element);
    // An element's own fill hides the table's, and stays unless a tag overrules it.
    const ownFill = declares(scanned, "background-color");
    const tableFill = ofTable?.fill && !ownFill ? composite(ofTable.fill, around.ground) : undefined;
    const fill = tagged.fill ?? tableFill;
    const behind = fill
      ? { ground: fill, isOfPage: !tagged.fill }
      : (ownBackdrop(scanned, around) ?? (ownFill ? page : around));
    const tagColor = tagged.color && shadeFor(tagged.color, behind, settings);
    backdrops.set(element, tagColor ? { ...behind, tagColor } : behind);
    if (!tagColor && behind.tagColor && settings.contrast && isLostBlack(scanned, behind.ground)) {
      return setAttributes(
        draft.text,
        scanned,
        withInlined(scanned, declare({ color: hexOf(behind.tagColor) }), undefined),
      );
    }
    if (!styled.has(element) && !ofTable) return [];

    // flextable colours the spans in a cell, which must not hide the colour of the cell's tag.
    const tableColor =
      behind.tagColor || !ofTable?.color?.a ? undefined : composite(ofTable.color, behind.ground);
    const appearance = { ...tagged, fill, color: tagColor ?? tableColor };
    // LibreOffice paints a link navy if its style is just that of the text around it.
    if (element.name === "a" && tagColor && isDarkColor(behind.ground)) appearance.decoration ??= "underline";
    const values = {
      ...(!tagged.fill && ofTable?.gradient && { "background-image": ofTable.gradient }),
      ...barOf(scanned, appearance, settings),
      ...valuesOf(appearance),
      ...swatchOf(element),
    };
    // Only on a cell does a tag overrule the element's own colours.
    const { isCell } = scanned.kind;
    const overrules = (property: string): boolean =>
      isCell &&
      (property === "color" ? !tableColor || tagColor !== undefined : property === "background-color");
    const added = declare(values).filter(
      ({ property }) => overrules(property) || !declares(scanned, property),
    );
    if (added.length === 0) return [];
    return setAttributes(
      draft.text,
      scanned,
      withInlined(scanned, added, isCell && fill ? hexOf(fill) : undefined),
    );
  });
  draft.apply(edits);
}

/** A span in code has no padding at its sides, and keeps its token's inline colour where that reads on the fill. */
function inCode(span: TreeElement, appearance: Appearance, { colors }: PaintSettings): Appearance {
  const { fill, color, isColorChosen, padding } = appearance;
  const written = parseInlineStyle(parentOf(span)?.attribs.style ?? "").findLast(isTextColor)?.value;
  const token = isColorChosen && written ? parseCssColor(written) : undefined;
  return {
    ...appearance,
    color: token && fill && readsOn(fill, token, colors.standard) ? composite(token, fill) : color,
    padding: padding?.map((length, side) => (side % 2 === 0 ? length : "0")),
  };
}

/** The fill in an element's `style` or `bgcolor`, as gt's `tab_style` and kableExtra write it. */
function ownBackdrop(element: PageElement, around: Backdrop): Backdrop | undefined {
  const declared = parseInlineStyle(attributeOf(element, "style") ?? "").findLast(({ property }) =>
    /^background(?:-color)?$/.test(property),
  );
  const legacy = attributeOf(element, "bgcolor");
  const value = declared?.value ?? (legacy && cssOfLegacyColor(legacy));
  const fill = value === undefined ? undefined : baseColorOf(value);
  return fill?.a ? { ground: composite(fill, around.ground), isOfPage: true } : undefined;
}

/** Word writes its default black on every run of text, which gives way to a dark tag, as in the style block. */
function isLostBlack(element: PageElement, ground: Rgba): boolean {
  const own = parseInlineStyle(attributeOf(element, "style") ?? "").findLast(isTextColor)?.value;
  const color = own === "windowtext" ? BLACK : own && parseCssColor(own);
  return !!color && Math.max(color.r, color.g, color.b) <= NEAR_BLACK && isDarkColor(ground);
}

/** On a dark fill that the page came with, a tag's dark text takes a lighter shade, as it does in the style block. */
function shadeFor(color: Rgba, { ground, isOfPage }: Backdrop, { colors, contrast }: PaintSettings): Rgba {
  const isLost = contrast && isOfPage && isDarkColor(ground) && !readsOn(ground, color, colors.standard);
  return isLost ? readableShade(ground, color, colors.standard) : color;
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
