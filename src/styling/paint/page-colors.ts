import { groupBy } from "../../base/collections.js";
import { lazy } from "../../base/lazy.js";
import {
  anyOf,
  elementsOf,
  type PropertyValues,
  type StyleRule,
  styleRule,
  withTail,
} from "../sheets/style-rule.js";
import { CAN_TELL_GROUND, GROUND, KNOWN_GROUNDS } from "./ground.js";
import { type InlineColors, InlineRules, type PageRule } from "./inline-colors.js";
import { forced } from "./layers.js";
import { hasKnownFill, isOfTag, type Look, rulesWhere } from "./looks.js";
import { CHOSEN_COLOR, OWN_COLOR } from "./properties.js";
import { fillDeclaration, type RuleColors, textDeclaration } from "./rule-colors.js";

/** APCA's least Lc for any text. Where black has less, as on greys below #717171, the author meant light text. */
export const TOO_DARK_FOR_BLACK = 30;
/** The text colour that we chose for a bare fill. */
export const ON_BARE = "--hh-bare";
/** Text with all its channels up to this counts as black. */
export const NEAR_BLACK = 0x40;

/**
 * The colours that a page came with, inline or in its tables' own stylesheets. They were chosen for their
 * surroundings, so they need help where we change those: inside a tag (here), and in print (page-print.ts).
 * A fill is "bare" if its rule has no text colour, and a text colour if its rule has no fill.
 */
export class PageColors {
  readonly inline: InlineRules;
  readonly rules: PageRule[];

  constructor(
    inlineColors: InlineColors,
    tableRules: readonly StyleRule[],
    readonly colors: RuleColors,
  ) {
    this.inline = new InlineRules(inlineColors);
    this.rules = [...tableRules, ...this.inline.rules];
  }

  /** A faint fill is left out, since the fill behind it still decides the text colour. */
  readonly bareFills = lazy(() =>
    this.rules.filter(
      (rule) => !textDeclaration(rule) && !this.colors.isFaint(rule) && this.colors.textOn(rule),
    ),
  );

  /** True for a rule with a bare text colour whose channels all pass the test. */
  hasBareText(rule: StyleRule, test: (channel: number) => boolean): boolean {
    const text = this.colors.hasFill(rule) ? undefined : this.colors.textColor(rule);
    return text !== undefined && text.a > 0 && [text.r, text.g, text.b].every(test);
  }

  /**
   * A bare fill inside a look's fill would inherit a text colour that was chosen for the outer one.
   *
   *     :where(.hh-bgnavy) :where([bgcolor="yellow"]) { --hh-text: var(--hh-bare); color: var(--hh-color, ...) }
   */
  fillsOnFills(looks: readonly Look[]): StyleRule[] {
    const values = { [CHOSEN_COLOR]: `var(${ON_BARE})`, color: OWN_COLOR };
    return this.inside(rulesWhere(looks, hasKnownFill), this.bareFills(), values);
  }

  /** Sets `ON_BARE` on each bare fill, for other rules to use. */
  textForBareFills(): StyleRule[] {
    const bare = this.bareFills();
    // The commonest colour is given to all, since all are often selected in fewer bytes than some.
    return [...groupBy(bare, (rule) => this.colors.textOn(rule))]
      .sort(([, a], [, b]) => b.length - a.length)
      .flatMap(([text, rules], index) => this.on(index === 0 ? bare : rules, "", { [ON_BARE]: text }));
  }

  /**
   * Word writes its default black on every run of text. Nobody chose that black, so it must not hide a tag's colour.
   *
   *     :where(.hh-bgnavy) :where([style="color:black"]) { color: inherit !important }
   */
  blackOnTags(looks: readonly Look[], media?: string): StyleRule[] {
    const tags = looks.filter(isOfTag);
    const containers = [
      ...rulesWhere(tags, ({ isDark, fill }) => isDark && fill !== "unknown"),
      ...rulesWhere(tags, ({ hasColor }) => hasColor).map((rule) => withTail(rule, ":where(td, th)")),
    ];
    const black = this.inline.rules.filter(
      (rule) =>
        this.hasBareText(rule, (channel) => channel <= NEAR_BLACK) ||
        (!fillDeclaration(rule) && textDeclaration(rule)?.value === "windowtext"),
    );
    return forced(this.inside(containers, black, { color: "inherit" }), "hh-cells", media);
  }

  /**
   * A cell's or a word's own fill is the ground of a tag on it. A larger element may hold boxes that the theme
   * paints, so there the text still tells the ground. Its fill prints, so the ground is the same in print.
   *
   *     :where([bgcolor="navy"]):where(td, th, tr, span) { --hh-ground: rgb(1 1 0) }
   */
  grounds(printCss: boolean): StyleRule[] {
    const solid = this.rules.filter((rule) => this.colors.fillColor(rule) && !this.colors.isFaint(rule));
    const dark = solid.filter((rule) => this.colors.isDark(rule, TOO_DARK_FOR_BLACK));
    const small = ":where(td, th, tr, span)";
    return [
      ...(printCss ? this.on(solid, "", { [GROUND]: KNOWN_GROUNDS.asSeen }) : []),
      ...this.on(solid, small, { [GROUND]: KNOWN_GROUNDS.light }),
      ...this.on(dark, small, { [GROUND]: KNOWN_GROUNDS.dark }),
    ].map((rule) => ({ ...rule, conditions: [CAN_TELL_GROUND] }));
  }

  /** One rule for all that `rules` select, with `tail` after the selector. None if they select nothing. */
  on(rules: readonly StyleRule[], tail: string, values: PropertyValues): StyleRule[] {
    return this.selectorsFor(rules).map((any) => styleRule(any + tail, values));
  }

  /** Like `on`, within `containers`. With an empty combinator, for the elements that are containers themselves. */
  inside(
    containers: readonly StyleRule[],
    rules: readonly StyleRule[],
    values: PropertyValues,
    combinator = " ",
  ): StyleRule[] {
    const inner = containers.length > 0 ? this.selectorsFor(rules) : [];
    return inner.flatMap((any) => this.on(containers, combinator + any, values));
  }

  /** One short selector for the rules that are under no at-rule, or none. */
  private selectorsFor(rules: readonly StyleRule[]): string[] {
    const always = this.inline.shorten(rules.filter(({ conditions }) => conditions.length === 0));
    return elementsOf(always).length > 0 ? [anyOf(always)] : [];
  }
}
