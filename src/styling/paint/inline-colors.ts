import { lazy, memoize } from "../../base/lazy.js";
import { parseCssColor } from "../color/css-color.js";
import { hexOf } from "../color/rgba.js";
import { quoteString } from "../sheets/escape.js";
import { elementsOf, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { MAX_COPIED, parseInlineStyle } from "./inline-style.js";
import type { Layer } from "./layers.js";
import { distinctStarts, firstNotBefore, type Key, sortedTails } from "./prefixes.js";

/** The distinct values of the attributes with which a page colours itself. */
export type InlineColors = Record<"style" | "color" | "bgcolor", string[]>;

/** A rule for a colour of the page's own. */
export interface PageRule extends StyleRule {
  /** For a rule that stands for an attribute: the layer that gives it the attribute's rank. */
  layer?: Layer;
  /** The value of the `style` attribute that the rule stands for. */
  style?: string;
}

const NO_COLOR = /^(?:inherit|initial|unset|revert|none|transparent|currentcolor|auto)$/i;

/** Where a colour declaration can begin. */
const COLOR_PROPERTY = /color|background/gi;
/** Fewer styles than this are simply listed. */
const WORTH_SHORTENING = 8;
const LONGEST_KEY = 100;

/**
 * Rules that select the page's inline colours by their attributes, so that no element has to change.
 *
 *     [style="color: red"] { color: red }
 */
export class InlineRules {
  readonly rules: PageRule[];
  readonly styleRules: PageRule[];

  constructor(private readonly values: InlineColors) {
    this.styleRules = values.style.flatMap(ruleOfStyle);
    this.rules = [
      ...this.styleRules,
      ...values.color.flatMap((value) => legacyRule("font[color", "color", value)),
      ...values.bgcolor.flatMap((value) => legacyRule("[bgcolor", "background-color", value)),
    ];
  }

  /**
   * Selectors for the same elements of this page in fewer bytes, by a text that only their styles contain.
   *
   *     [style*="background-color: rgb(1"]
   */
  shorten(rules: readonly PageRule[]): StyleRule[] {
    const members = rules.filter(({ style }) => style !== undefined);
    if (members.length < WORTH_SHORTENING) return [...rules];
    const styles = new Set(members.map(({ style = "" }) => style));
    const others = this.values.style.filter((style) => !styles.has(style));
    const starts = distinctStarts([...styles].map(keyOf), sortedTails(others, COLOR_PROPERTY));
    const elements = members.flatMap((rule, index) => {
      const start = starts[index];
      return start === undefined ? elementsOf([rule]) : containing(start);
    });
    return [styleRule([...new Set(elements)], {}), ...rules.filter(({ style }) => style === undefined)];
  }

  /** The rule, selected by one declaration of its style where that is enough, to save the bytes of the rest. */
  readonly narrow = (rule: PageRule): PageRule => {
    if (rule.style === undefined || this.styleRules.length < WORTH_SHORTENING) return rule;
    const part = /^[^;]*;?/.exec(keyOf(rule.style).text)?.[0] ?? "";
    const isEnough = part.includes(":") && part.length < LONGEST_KEY && this.isUnambiguous()(part);
    return isEnough ? { ...rule, selectors: styleRule(containing(part), {}).selectors } : rule;
  };

  /** Tells whether all the styles that contain a text declare the same colours. */
  private readonly isUnambiguous = lazy(() => {
    const bodyOf = new Map(this.styleRules.map((rule) => [rule.style, JSON.stringify(rule.declarations)]));
    const tails = this.values.style
      .flatMap((style) =>
        sortedTails([style], COLOR_PROPERTY).map((text) => ({ text, body: bodyOf.get(style) })),
      )
      .sort((a, b) => (a.text < b.text ? -1 : 1));
    const texts = tails.map(({ text }) => text);
    return memoize((part) => {
      const found = tails.slice(firstNotBefore(texts, part), firstNotBefore(texts, `${part}\uFFFF`));
      return found.every(({ body }) => body === found[0]?.body);
    });
  });
}

const containing = (text: string): string => `[style*=${quoteString(text)}]`;

/** A style from its background on, or else from its colour. A start of it must reach into that property's value. */
function keyOf(style: string): Key {
  const match = /background[\w-]*\s*:\s*./is.exec(style) ?? /(?<![\w-])color\s*:\s*./is.exec(style);
  // Beyond ASCII, a cut might fall inside a character.
  const text = /^[ -~]*/.exec(style.slice(match?.index).slice(0, LONGEST_KEY))?.[0] ?? "";
  return { text, least: match?.[0].length ?? Infinity };
}

function ruleOfStyle(style: string): PageRule[] {
  const declarations = parseInlineStyle(style);
  const colors = declarations.filter(
    ({ property, value }) =>
      /^(?:color|background(?:-color|-image)?)$/.test(property) && !NO_COLOR.test(value),
  );
  if (colors.length === 0) return [];
  const element =
    style.length <= MAX_COPIED
      ? `[style=${quoteString(style)}]`
      : `[style^=${quoteString(style.slice(0, 200))}]${colors.map(({ value }) => containing(value)).join("")}`;
  return [{ ...styleRule(element, {}), declarations, layer: "hh-inline", style }];
}

/**
 * HTML reads any text but hex or a name as some colour too, though never as the one that its author meant:
 * https://html.spec.whatwg.org/multipage/common-microsyntaxes.html#rules-for-parsing-a-legacy-colour-value
 */
function legacyRule(opening: string, property: string, value: string): PageRule[] {
  const css = cssOfLegacyColor(value);
  const color = /^(?:#[\da-f]{3}|#[\da-f]{6}|[a-z]+)$/i.test(css) ? parseCssColor(css) : undefined;
  const element = `${opening}=${quoteString(value)}]`;
  return color?.a ? [{ ...styleRule(element, { [property]: hexOf(color) }), layer: "hh-attributes" }] : [];
}

/** `bgcolor` and `<font color>` may leave out the `#`. */
export function cssOfLegacyColor(value: string): string {
  return value.trim().replace(/^[\da-f]{6}$/i, "#$&");
}
