/* The colours that a document has without our tags, and that Pandoc would drop from LaTeX and Word. */

import { slotOf } from "../../bridge/numbered-html.js";
import type { PandocSlot } from "../../bridge/pandoc-tree/slots.js";
import { wordsOf } from "../../page/element.js";
import { isFrame, lineage, type Tree, type TreeElement } from "../../page/tree.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import { readsOn } from "../../styling/color/contrast.js";
import { parseCssColor } from "../../styling/color/css-color.js";
import { composite, hexOf, type Rgba, WHITE } from "../../styling/color/rgba.js";
import { readableShade } from "../../styling/color/shade.js";
import { parseInlineStyle } from "../../styling/paint/inline-style.js";
import type { PaintSettings } from "../../styling/paint/paint-settings.js";
import { isTextColor } from "../../styling/sheets/style-rule.js";

type AppearanceOf = (element: TreeElement) => Appearance;

/** https://html.spec.whatwg.org/multipage/rendering.html#phrasing-content-3 */
const MARK_STYLE = "background: yellow; color: black";

/** The element's `style`, after what its name and its old colour attributes mean. It is "" without a colour. */
export function ownStyleOf(name: string, { style = "", color, bgcolor }: Record<string, string>): string {
  const declared = (property: string, value = ""): string => {
    const parsed = parseCssColor(value) ?? parseCssColor(`#${value.trim()}`);
    return parsed?.a ? `${property}: ${hexOf(parsed)}` : "";
  };
  const parts = [
    name === "mark" ? MARK_STYLE : "",
    name === "font" ? declared("color", color) : "",
    declared("background", bgcolor),
    /color|background/i.test(style) ? style : "",
  ];
  return parts.filter(Boolean).join("; ");
}

/**
 * Finds the untagged elements with a colour of their own, and spells every such colour out in the tree's `style`.
 * Raw inline elements are left out, since spans stand in for them.
 */
export function spellOwnColors(
  { elements }: Tree,
  slots: readonly PandocSlot[],
  tagged: ReadonlySet<TreeElement>,
  paintsMarks: boolean,
): Set<TreeElement> {
  const own = new Set<TreeElement>();
  for (const element of elements) {
    const { name, attribs, scanned } = element;
    const slot = slotOf(element, slots);
    if (isFrame(element) || (slot ? slot.isScaffold : !scanned.kind.isBlock)) continue;
    const isTagged = tagged.has(element);
    if (isTagged && !scanned.kind.isTablePart && name !== "a") continue;
    const isMark = paintsMarks && name === "span" && wordsOf(scanned, "class").includes("mark");
    const style = ownStyleOf(isMark ? "mark" : name, attribs);
    if (style === "") continue;
    element.attribs = { ...attribs, style };
    if (!isTagged) own.add(element);
  }
  return own;
}

/**
 * Fits own colours to the page. They were chosen for a screen, perhaps a dark one, and their text was readable
 * while Pandoc dropped them. So text in or on such a colour is shaded until it reads.
 */
export function withReadableOwnColors(
  appearanceOf: AppearanceOf,
  own: ReadonlySet<TreeElement>,
  { colors, contrast }: PaintSettings,
): AppearanceOf {
  const page = composite(colors.page, WHITE);
  const known = new Map<TreeElement, Appearance>();
  const isSame = (a: Rgba | undefined, b: Rgba): boolean => a !== undefined && hexOf(a) === hexOf(b);

  const readable = (color: Rgba, ground: Rgba): Rgba =>
    !contrast || readsOn(ground, color, colors.standard)
      ? color
      : readableShade(ground, color, colors.standard);

  const fit = (element: TreeElement): Appearance => {
    const look = appearanceOf(element);
    const line = lineage(element);
    if (!line.some((above) => own.has(above))) return look;
    const around = line.slice(1).map(fitted);
    const ground = around.find(({ fill }) => fill)?.fill ?? page;
    const inherited = around.find(({ color }) => color)?.color;
    if (!own.has(element)) {
      const isOnOwnFill = !look.fill && line.some((above) => own.has(above) && fitted(above).fill);
      // A link repeats the colour around it, which may have been shaded.
      const isShaded = isOnOwnFill || (element.name === "a" && !look.fill);
      return look.color && isShaded ? { ...look, color: readable(look.color, ground) } : look;
    }
    // Black on white is no colour. Editors write it on every span, and a fill would stop LaTeX's hyphenation.
    const fill = isSame(look.fill, ground) ? undefined : look.fill;
    const hasColor = parseInlineStyle(element.attribs.style ?? "").some(isTextColor);
    const keepsInherited = !hasColor && inherited && readsOn(fill ?? ground, inherited, colors.standard);
    const wanted = keepsInherited ? inherited : look.color;
    const color = wanted && readable(wanted, fill ?? ground);
    return { ...look, fill, color: !fill && isSame(color, inherited ?? colors.main) ? undefined : color };
  };

  const fitted: AppearanceOf = (element) => {
    const look = known.get(element) ?? fit(element);
    known.set(element, look);
    return look;
  };
  return own.size > 0 ? fitted : appearanceOf;
}
