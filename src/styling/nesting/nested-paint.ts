import { lazy } from "../../base/lazy.js";
import { parseCssColor } from "../color/css-color.js";
import { BLACK, composite, hexOf, type Rgba, WHITE } from "../color/rgba.js";
import { parseInlineStyle } from "../paint/inline-style.js";
import { NEAR_BLACK, TOO_DARK_FOR_BLACK } from "../paint/page-colors.js";
import type { PaintSettings } from "../paint/paint-settings.js";
import { fillDeclaration, fillOf, RuleColors, schemeSides, textDeclaration } from "../paint/rule-colors.js";
import { type Declaration, isLayer, styleRule, type StyleRule } from "../sheets/style-rule.js";
import { parseBuiltIn } from "../tags/built-in.js";
import { colorOfScaleTag } from "../tags/value-tags.js";
import { type ElementNames, type RuleMatch, weightOf } from "./name-matcher.js";
import { type PaintFilter, THEMED_BOX } from "./paint-filter.js";

/** All that decides the colours of an element or of a marker's span. */
export interface PaintedBox {
  names: string[];
  /** Whether a marker, a hashtag, an attribute or a rule gave it a tag. */
  isTagged: boolean;
  style: string;
  /** What `bgcolor` or `<font color>` says, as CSS. */
  legacyStyle: string;
}

/** A text colour that was chosen without the fill that is behind it. */
export interface NestedPair {
  ink: Rgba;
  fill: Rgba;
  isScale: boolean;
}

/** A rule, a built-in tag or an attribute that gives a box colours. */
interface Giver extends RuleMatch {
  origin: "sheet" | "built-in" | "scale" | "page";
}

interface Given {
  /** Missing where we cannot tell, as for an image. */
  color: Rgba | undefined;
  giver: Giver;
  isOfTag: boolean;
}

/** Its colour is opaque. */
interface Fill extends Given {
  /** Whether the page shows through, or the fill is the page's own. */
  isBacking: boolean;
  /** For a dark fill of the page's own: the text colour from outside. A tag within takes a lighter shade. */
  unshadedInk?: Given | undefined;
}

const STYLE_ATTRIBUTE = 2 ** 31;
const TAG_ON_CELL = 2 ** 32;
const TIER = 2 ** 34;
const INHERITS = /^(?:inherit|unset|currentcolor)$/i;
/** On these elements a fill of the page's own is the ground of a tag: see `PageColors.grounds`. */
const SMALL_BOXES = ["td", "th", "tr", "span"];

/** What all the boxes of a page share. */
interface Context {
  filter: PaintFilter;
  colors: RuleColors;
  settings: PaintSettings;
}

/** The colours in force inside a chain of boxes, as the style block paints them on a light screen. */
export class NestedPaint {
  private readonly inner = new Map<string, NestedPaint>();

  private constructor(
    private readonly context: Context,
    private readonly around: readonly ElementNames[],
    /** Missing where the text colour is the theme's, or one that we chose. */
    private readonly ink?: Given,
    private readonly fill?: Fill,
  ) {}

  static ofPage(filter: PaintFilter, settings: PaintSettings): NestedPaint {
    return new NestedPaint(
      { filter, settings, colors: new RuleColors(filter.cascade.rules, settings.colors) },
      [],
    );
  }

  /** The pair here, if a tag has a part in it and it is hard to read. */
  readonly poorPair = lazy((): NestedPair | undefined => {
    const { ink, fill, context } = this;
    // A rule that sets both is checked with its stylesheet, and transparent text is hidden on purpose.
    if (!ink?.color?.a || !fill?.color || ink.giver.rule === fill.giver.rule) return undefined;
    if (fill.unshadedInk && fill.unshadedInk !== ink) return undefined;
    if (!(ink.isOfTag || fill.isOfTag) || context.colors.readsOn(fill.color, ink.color)) return undefined;
    // A colour that is as faint on the bare page may be meant for a dark one, and the fill is not at fault.
    if (fill.isBacking && !context.colors.readsOn(this.page, ink.color)) return undefined;
    return { ink: ink.color, fill: fill.color, isScale: fill.giver.origin === "scale" };
  });

  /** Equal chains share one answer, so a large table costs no more colour work than its distinct cells. */
  inside(box: PaintedBox): NestedPaint {
    const key = `${box.names.join(" ")}|${String(box.isTagged)}|${box.legacyStyle}|${box.style}`;
    const paint = this.inner.get(key) ?? this.enter(box);
    this.inner.set(key, paint);
    return paint;
  }

  private get page(): Rgba {
    return composite(this.context.settings.colors.page, WHITE);
  }

  private enter(box: PaintedBox): NestedPaint {
    const names = new Set(box.names);
    const around = [names, ...this.around];
    const isCell = names.has("td") || names.has("th");
    const isOfTag = (giver: Giver): boolean => box.isTagged && giver.subject !== "other";
    const givers = this.giversOf(box, names).map((giver) =>
      isCell && isOfTag(giver) ? { ...giver, weight: giver.weight + TAG_ON_CELL } : giver,
    );
    const [filler, inker] = [strongest(givers, fillDeclaration), strongest(givers, textDeclaration)];
    const fill = filler && this.fillFrom(filler, isOfTag(filler), names);
    if (!fill && box.names.some((name) => THEMED_BOX.test(name))) {
      return new NestedPaint(this.context, around);
    }

    const { contrast } = this.context.settings;
    // A tag's fill takes away a cell's inline colour, and that of a general rule whose own fill it replaces.
    const isReplaced =
      contrast &&
      fill?.isOfTag &&
      inker?.subject === "other" &&
      (inker.origin === "page"
        ? isCell
        : filler?.subject === "tag" && fillDeclaration(inker.rule) !== undefined);
    // Only within a tag's fill does a fill of the page's own get a text colour: see `PageColors.fillsOnFills`.
    const keepsTagInk =
      filler?.origin === "page" &&
      this.ink?.isOfTag &&
      (!this.fill || (this.fill.color && !this.fill.isOfTag && !this.fill.unshadedInk));
    const inherited = fill && contrast && !keepsTagInk ? undefined : this.ink;
    const own = inker && !isReplaced ? this.inkFrom(inker, isOfTag(inker), fill !== undefined) : undefined;
    return new NestedPaint(this.context, around, own ?? inherited, fill ?? this.fill);
  }

  private giversOf({ style, legacyStyle }: PaintedBox, names: ElementNames): Giver[] {
    const { cascade, matcher } = this.context.filter;
    const builtIn = [...names].sort().flatMap((tag): Giver[] => {
      const scale = colorOfScaleTag(tag);
      const { effect = "bg", color = scale } = parseBuiltIn(tag) ?? {};
      if (!color || cascade.tags.has(tag)) return [];
      const rule = styleRule([], { [effect === "color" ? "color" : "background"]: hexOf(color) });
      return [
        { rule, origin: scale ? "scale" : "built-in", subject: "tag", weight: weightOf("."), isSure: true },
      ];
    });
    const ofPage = (css: string, weight: number): Giver[] => {
      if (css === "") return [];
      const rule = { ...styleRule([], {}), declarations: parseInlineStyle(css) };
      return [{ rule, origin: "page", subject: "other", weight, isSure: true }];
    };
    return [
      ...ofPage(legacyStyle, -TIER),
      ...builtIn,
      ...matcher.match(names, this.around).map((match): Giver => ({ ...match, origin: "sheet" })),
      ...ofPage(style, STYLE_ATTRIBUTE),
    ];
  }

  private fillFrom(giver: Giver, isOfTag: boolean, names: ElementNames): Fill | undefined {
    const { colors } = this.context;
    const behind = this.fill ? this.fill.color : this.page;
    const fill = fillOf(this.valueOf(giver, fillDeclaration), behind ?? this.page);
    if (fill === "none") return undefined;
    const isOwn = giver.origin === "page";
    // On a dark fill of the page's own, a tag's text takes a lighter shade.
    const shades = isOwn && colors.isDark(giver.rule, TOO_DARK_FOR_BLACK);
    const unshadedInk =
      shades && behind && !this.fill?.unshadedInk && this.ink?.isOfTag ? this.ink : undefined;
    const isUnknown =
      fill === "unknown" ||
      (fill.a < 1 && !behind) ||
      (isOwn && !SMALL_BOXES.some((name) => names.has(name))) ||
      (shades && !unshadedInk);
    const color = isUnknown ? undefined : composite(fill, behind ?? this.page);
    const isBacking = isOwn || (colors.isFaint(giver.rule) && (this.fill?.isBacking ?? true));
    return { color, giver, isOfTag, isBacking, unshadedInk };
  }

  private inkFrom(giver: Giver, isOfTag: boolean, hasOwnFill: boolean): Given | undefined {
    const value = this.valueOf(giver, textDeclaration);
    if (INHERITS.test(value)) return undefined;
    const color = value === "" ? undefined : parseCssColor(value);
    const { colors, settings } = this.context;
    const { r, g, b } = color ?? BLACK;
    // Word's default black gives way to a dark tag: see `PageColors.blackOnTags`. An important black cannot.
    const givesWay =
      settings.contrast &&
      giver.origin === "page" &&
      !hasOwnFill &&
      !textDeclaration(giver.rule)?.important &&
      Math.max(r, g, b) <= NEAR_BLACK &&
      this.fill?.isOfTag &&
      (this.fill.giver.origin === "scale" || colors.isDark(this.fill.giver.rule));
    return givesWay && color ? undefined : { color, giver, isOfTag };
  }

  /** The value on a light page, or "" if it depends on more than we know. */
  private valueOf({ rule, isSure }: Giver, declarationOf: DeclarationOf): string {
    const { variables } = this.context.colors;
    const written = declarationOf(rule)?.value ?? "";
    const isLocal = ({ selectors }: StyleRule): boolean =>
      selectors.some(({ subject }) => subject !== "page");
    if (!isSure || variables.redefinitions(written, rule).some(isLocal)) return "";
    const value = variables.resolve(written, rule);
    return schemeSides(value)?.[0] ?? value;
  }
}

type DeclarationOf = (rule: StyleRule) => Declaration | undefined;

/** By https://www.w3.org/TR/css-cascade-5/#cascade-sort, except that all layers count as one. */
function strongest(givers: readonly Giver[], declarationOf: DeclarationOf): Giver | undefined {
  const rankOf = ({ rule, weight }: Giver): number =>
    weight + TIER * (declarationOf(rule)?.important ? 1 : rule.conditions.some(isLayer) ? -0.5 : 0);
  return givers
    .filter(({ rule }) => declarationOf(rule))
    .sort((a, b) => rankOf(a) - rankOf(b))
    .at(-1);
}
