import { lazy, memoize } from "../../base/lazy.js";
import { parseCssColor } from "../color/css-color.js";
import { hexOf } from "../color/rgba.js";
import { quoteString } from "../sheets/escape.js";
import { elementsOf, selector, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { MAX_COPIED, parseInlineStyle } from "./inline-style.js";
import { distinctStarts, firstNotBefore, type Key, sortedTails } from "./prefixes.js";

/** The distinct values of the attributes with which a page colours itself. */
export type InlineColors = Record<"style" | "color" | "bgcolor", string[]>;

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
  readonly ofStyles: StyleRule[];
  readonly ofAttributes: StyleRule[];
  private readonly styleOf = new Map<StyleRule, string>();

  constructor(private readonly values: InlineColors) {
    for (const style of values.style) for (const rule of ruleOfStyle(style)) this.styleOf.set(rule, style);
    this.ofStyles = [...this.styleOf.keys()];
    this.ofAttributes = [
      ...values.color.flatMap((value) => legacyRule("font[color", "color", value)),
      ...values.bgcolor.flatMap((value) => legacyRule("[bgcolor", "background-color", value)),
    ];
  }

  /**
   * Rules that select the same elements of this page in fewer bytes, by what only their styles contain.
   *
   *     [style*="background-color: rgb(1"]
   */
  shorten(rules: readonly StyleRule[]): StyleRule[] {
    const members = rules.filter((rule) => this.styleOf.has(rule));
    if (members.length < WORTH_SHORTENING) return [...rules];
    const styles = new Set(members.map((rule) => this.styleOf.get(rule) ?? ""));
    const others = sortedTails(
      this.values.style.filter((style) => !styles.has(style)),
      COLOR_PROPERTY,
    );
    const starts = distinctStarts([...styles].map(keyOf), others);
    const elements = members.flatMap((rule, index) => {
      const start = starts[index];
      return start === undefined ? elementsOf([rule]) : `[style*=${quoteString(start)}]`;
    });
    return [styleRule([...new Set(elements)], {}), ...rules.filter((rule) => !this.styleOf.has(rule))];
  }

  /** The rule, selected by its colours alone if the rest of its style only adds bytes. */
  readonly narrow = (rule: StyleRule): StyleRule => {
    const part = this.ofStyles.length < WORTH_SHORTENING ? undefined : this.unambiguousParts().get(rule);
    return part === undefined ? rule : { ...rule, selectors: [selector(`[style*=${quoteString(part)}]`)] };
  };

  /** For each rule its fill or colour as written, if all styles that contain that have the same colours. */
  private readonly unambiguousParts = lazy(() => {
    const bodyOf = new Map(
      [...this.styleOf].map(([rule, style]) => [style, JSON.stringify(rule.declarations)]),
    );
    const tails = this.values.style
      .flatMap((style) =>
        sortedTails([style], COLOR_PROPERTY).map((text) => ({ text, body: bodyOf.get(style) })),
      )
      .sort((a, b) => (a.text < b.text ? -1 : 1));
    const texts = tails.map(({ text }) => text);
    const isUnambiguous = memoize((part) => {
      const containing = tails.slice(firstNotBefore(texts, part), firstNotBefore(texts, `${part}\uFFFF`));
      return containing.every(({ body }) => body === containing[0]?.body);
    });
    const parts = [...this.styleOf].map(
      ([rule, style]) => [rule, /^[^;]*;?/.exec(keyOf(style).text)?.[0] ?? ""] as const,
    );
    return new Map(
      parts.filter(([, part]) => part.includes(":") && part.length < LONGEST_KEY && isUnambiguous(part)),
    );
  });
}

/** A style from its fill on, or else from its colour. At least the property and the start of its value are kept. */
function keyOf(style: string): Key {
  const match = /background[\w-]*\s*:\s*./is.exec(style) ?? /(?<![\w-])color\s*:\s*./is.exec(style);
  // Beyond ASCII, a cut might fall inside a character.
  const text = /^[ -~]*/.exec(style.slice(match?.index).slice(0, LONGEST_KEY))?.[0] ?? "";
  return { text, least: match?.[0].length ?? Infinity };
}

function ruleOfStyle(style: string): StyleRule[] {
  const declarations = parseInlineStyle(style);
  const colors = declarations.filter(
    ({ property, value }) =>
      /^(?:color|background(?:-color|-image)?)$/.test(property) && !NO_COLOR.test(value),
  );
  if (colors.length === 0) return [];
  const element =
    style.length <= MAX_COPIED
      ? `[style=${quoteString(style)}]`
      : `[style^=${quoteString(style.slice(0, 200))}]${colors.map(({ value }) => `[style*=${quoteString(value)}]`).join("")}`;
  return [{ selectors: [selector(element)], conditions: [], declarations }];
}

function legacyRule(opening: string, property: string, value: string): StyleRule[] {
  const written = value.trim().replace(/^[\da-f]{6}$/i, "#$&");
  // HTML reads any other text as some colour too, but never as the one its author meant.
  const color = /^(?:#[\da-f]{3}|#[\da-f]{6}|[a-z]+)$/i.test(written) ? parseCssColor(written) : undefined;
  if (!color?.a) return [];
  const element = `${opening}=${quoteString(value)}]`;
  return [
    { selectors: [selector(element)], conditions: [], declarations: [{ property, value: hexOf(color) }] },
  ];
}
