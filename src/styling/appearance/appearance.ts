import { lineage, type Tree, type TreeElement } from "../../page/tree.js";
import { textColorOn } from "../color/contrast.js";
import { parseCssColor } from "../color/css-color.js";
import { composite, type Rgba, WHITE } from "../color/rgba.js";
import { parseInlineStyle } from "../paint/inline-style.js";
import type { PaintSettings } from "../paint/paint-settings.js";
import { fillOf, isMistakenColor, schemeSides } from "../paint/rule-colors.js";
import { Variables } from "../paint/variables.js";
import type { Cascade } from "../sheets/cascade.js";
import { type Declaration, isTextColor, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { builtInDeclarations } from "./built-ins.js";
import {
  CLASS_WEIGHT,
  matchRules,
  PLAIN_RANK,
  ranked,
  type RankedDeclaration,
  STYLE_ATTRIBUTE_WEIGHT,
  userRulesOf,
} from "./matched-rules.js";

/** How an element looks on a page without any stylesheet. Colours are opaque sRGB, and what is missing is inherited. */
export interface Appearance {
  color?: Rgba | undefined;
  /** No rule gives the colour: we chose it for the fill. Never false, since a look with any value counts as shown. */
  isColorChosen?: true;
  fill?: Rgba | undefined;
  weight?: string | undefined;
  style?: string | undefined;
  decoration?: string | undefined;
  /** Top, right, bottom and left. */
  padding?: string[] | undefined;
}

/** What an element passes on to those inside it. */
interface Surroundings {
  appearance: Appearance;
  /** What is behind its text. */
  ground: Rgba;
  color?: Rgba | undefined;
  /** A rule that holds the variables in force. */
  scope: StyleRule;
}

const SIDES = ["top", "right", "bottom", "left"];
const LENGTH = /^(?:0|[\d.]+(?:px|pt|r?em|ex|ch|mm|cm|in|%))$/i;

/**
 * Answers how the elements of a processed page look, by the user's cascade and the built-in tags. The page's
 * theme has no part in it. Only the elements that `isPainted` allows count as ground for those inside them.
 */
export function createAppearanceOf(
  tree: Tree,
  cascade: Cascade,
  settings: PaintSettings,
  isPainted: (element: TreeElement) => boolean,
): (element: TreeElement) => Appearance {
  const rules = userRulesOf(cascade);
  const matched = matchRules(tree, rules);
  const variables = new Variables(rules);
  const page = composite(settings.colors.page, WHITE);
  const known = new Map<TreeElement, Surroundings>();

  const resolve = (element: TreeElement, around: Surroundings): Surroundings => {
    const { scanned, attribs } = element;
    const cascaded = [
      ...ranked(builtInDeclarations(scanned, cascade.tags, settings), CLASS_WEIGHT),
      ...(matched.get(element) ?? []),
      // On a cell, a tag beats the style attribute.
      ...ranked(parseInlineStyle(attribs.style ?? ""), scanned.kind.isCell ? 0 : STYLE_ATTRIBUTE_WEIGHT),
    ].sort((a, b) => a.rank - b.rank);
    const own = cascaded.filter(({ property }) => property.startsWith("--"));
    const scope =
      own.length > 0
        ? { ...around.scope, declarations: [...around.scope.declarations, ...own] }
        : around.scope;
    if (!isPainted(element)) return { ...around, appearance: {}, scope };

    const declarations = cascaded.map((entry) => {
      const value = variables.resolve(entry.value, scope);
      return { ...entry, value: schemeSides(value)?.[0] ?? value };
    });
    const appearance = {
      ...colorsOf(declarations, around, settings),
      ...textOf(declarations),
      padding: paddingOf(declarations),
    };
    return {
      appearance,
      ground: appearance.fill ?? around.ground,
      color: appearance.color ?? around.color,
      scope,
    };
  };

  return (element) => {
    let around: Surroundings = { appearance: {}, ground: page, scope: styleRule([], {}) };
    for (const above of lineage(element).reverse()) {
      around = known.get(above) ?? resolve(above, around);
      known.set(above, around);
    }
    // A link does not inherit its colour: without one of its own, it would be the usual blue.
    return element.name === "a" ? { ...around.appearance, color: around.color } : around.appearance;
  };
}

function colorsOf(
  declarations: readonly RankedDeclaration[],
  around: Surroundings,
  { colors, contrast }: PaintSettings,
): Appearance {
  const background =
    declarations.findLast(({ property }) => /^background(?:-color)?$/.test(property)) ??
    declarations.findLast(({ property }) => property === "background-image");
  const painted = background && fillOf(background.value, around.ground);
  const fill = typeof painted === "object" ? composite(painted, around.ground) : undefined;
  const text = declarations.findLast((entry) => isTextColor(entry) && !isMistakenColor(entry.value));
  // A cell's inline colour was meant for its old fill, and goes when a tag replaces that fill.
  const isOutdated = text?.rank === PLAIN_RANK && background !== undefined && background.rank > text.rank;
  const given = text && !isOutdated ? parseCssColor(text.value) : undefined;
  const color = given ?? (fill && contrast ? textColorOn(fill, colors) : undefined);
  return {
    fill,
    color: color && composite(color, fill ?? around.ground),
    ...(fill && !given && { isColorChosen: true }),
  };
}

function textOf(declarations: readonly Declaration[]): Appearance {
  const keywords = (property: RegExp, words: RegExp): string | undefined => {
    const last = declarations.findLast((entry) => property.test(entry.property));
    return last?.value.match(words)?.join(" ").toLowerCase();
  };
  return {
    weight: keywords(/^font(?:-weight)?$/, /(?<!\S)(?:bold(?:er)?|lighter|normal|[1-9]00)(?!\S)/i),
    style: keywords(/^font(?:-style)?$/, /(?<!\S)(?:italic|oblique|normal)(?!\S)/i),
    decoration: keywords(
      /^text-decoration(?:-line)?$/,
      /(?<!\S)(?:underline|overline|line-through|none)(?!\S)/gi,
    ),
  };
}

function paddingOf(declarations: readonly Declaration[]): string[] | undefined {
  let sides: string[] | undefined;
  for (const { property, value } of declarations.filter((entry) => entry.property.startsWith("padding"))) {
    const lengths = value.trim().split(/\s+/);
    if (!lengths.every((length) => LENGTH.test(length))) continue;
    const [top = "0", right = top, bottom = top, left = right] = lengths;
    sides =
      property === "padding"
        ? [top, right, bottom, left]
        : (sides ?? SIDES.map(() => "0")).with(SIDES.indexOf(property.slice("padding-".length)), top);
  }
  return sides;
}
