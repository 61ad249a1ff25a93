import { groupBy } from "../../base/collections.js";
import { lazy } from "../../base/lazy.js";
import { anyOf, elementsOf, type StyleRule, styleRule, withTail } from "../sheets/style-rule.js";
import { fillDeclaration } from "./fill.js";
import { CAN_TELL_GROUND, GROUND, KNOWN_GROUNDS } from "./ground.js";
import { type InlineColors, InlineRules } from "./inline-colors.js";
import { forced, type Layer } from "./layers.js";
import { hasKnownFill, isOfTag, type Look } from "./looks.js";
import { CHOSEN_COLOR, OWN_COLOR } from "./properties.js";
import type { RuleColors } from "./rule-colors.js";

/*
 * The colours that a page came with, inline or in its tables' own stylesheets. They were chosen for their
 * surroundings, so these rules keep them readable where we change those: inside a tag here, and in print
 * in page-print.ts.
 */

/** Black has less contrast than this on a fill only if the author cannot have meant black text. */
export const TOO_DARK_FOR_BLACK = 30;
/** The text colour for a fill that has none. */
export const ON_BARE = "--hh-bare";
/** Channels up to this are black, to all intents. */
const NEAR_BLACK = 0x40;

export class PageColors {
  readonly inline: InlineRules;
  readonly all: StyleRule[];
  readonly layers = new Map<StyleRule, Layer>();

  constructor(
    inlineColors: InlineColors,
    tableRules: readonly StyleRule[],
    readonly colors: RuleColors,
  ) {
    this.inline = new InlineRules(inlineColors);
    const { ofStyles, ofAttributes } = this.inline;
    this.all = [...tableRules, ...ofStyles, ...ofAttributes];
    for (const rule of ofStyles) this.layers.set(rule, "hh-inline");
    for (const rule of ofAttributes) this.layers.set(rule, "hh-attributes");
  }

  /**
   * A fill of the page's inside one of the user's would inherit a text colour that was chosen for the outer one.
   *
   *     :where(.hh-bgnavy) :where([bgcolor="yellow"]) { --hh-text: var(--hh-bare); color: var(--hh-color, ...) }
   */
  fillsOnFills(looks: readonly Look[]): StyleRule[] {
    const outer = looks.filter(hasKnownFill).map(({ rule }) => rule);
    return this.inside(outer, this.bareFills(), {
      [CHOSEN_COLOR]: `var(${ON_BARE})`,
      color: OWN_COLOR.value,
    });
  }

  /**
   * Gives each fill without a colour the one that reads on it, for other rules to use.
   *
   *     :where([bgcolor="navy"]) { --hh-bare: #FFFFFF }
   */
  textForBareFills(): StyleRule[] {
    const bare = this.bareFills();
    const groups = [...groupBy(bare, (rule) => this.textOnBareFill(rule) ?? "")];
    // The commonest colour is given to all, since all are often selected in fewer bytes than some.
    return groups
      .sort(([, a], [, b]) => b.length - a.length)
      .flatMap(([text, rules], index) => this.on(index === 0 ? bare : rules, "", { [ON_BARE]: text }));
  }

  /**
   * Word writes its default black on every run of text. That is no choice, and must not hide a tag's colour.
   *
   *     :where(.hh-bgnavy) :where([style="color:black"]) { color: inherit !important }
   */
  blackOnTags(looks: readonly Look[], media?: string): StyleRule[] {
    const tags = looks.filter(isOfTag);
    const hosts = [
      ...tags.filter(({ isDark, fill }) => isDark && fill !== "unknown").map(({ rule }) => rule),
      ...tags.filter(({ hasColor }) => hasColor).map(({ rule }) => withTail(rule, ":where(td, th)")),
    ];
    const black = [...this.layers.keys()].filter(
      (rule) =>
        this.hasBareText(rule, (channel) => channel <= NEAR_BLACK) ||
        (!this.colors.fill(rule) && this.colors.textDeclaration(rule)?.value === "windowtext"),
    );
    return this.inside(hosts, black, { color: "inherit" }).map((rule) =>
      forced(rule, rule.declarations, "hh-cells", media),
    );
  }

  /**
   * A cell's or a word's own fill is the ground of a tag on it. A larger one may hold boxes that the theme
   * paints, so there the text still decides; but as that fill prints, print is no reason for doubt.
   *
   *     :where([bgcolor="navy"]):where(td, th, tr, span) { --hh-ground: rgb(1 1 0) }
   */
  grounds(printCss: boolean): StyleRule[] {
    const solid = this.all.filter(
      (rule) => typeof this.colors.fill(rule) === "object" && !this.isFaint(rule),
    );
    const small = ":where(td, th, tr, span)";
    return [
      ...(printCss ? this.on(solid, "", { [GROUND]: KNOWN_GROUNDS.asSeen }) : []),
      ...this.on(solid, small, { [GROUND]: KNOWN_GROUNDS.light }),
      ...this.on(
        solid.filter((rule) => this.colors.isDark(rule, TOO_DARK_FOR_BLACK)),
        small,
        { [GROUND]: KNOWN_GROUNDS.dark },
      ),
    ].map((rule) => ({ ...rule, conditions: [CAN_TELL_GROUND] }));
  }

  readonly bareFills = lazy(() => this.all.filter((rule) => this.textOnBareFill(rule) !== undefined));

  /** Through a faint fill, the outer one still decides. */
  private textOnBareFill(rule: StyleRule): string | undefined {
    const background = this.colors.textDeclaration(rule) ? undefined : fillDeclaration(rule);
    return background && !this.isFaint(rule) ? this.colors.textOn(background.value, rule) : undefined;
  }

  isFaint(rule: StyleRule): boolean {
    const background = fillDeclaration(rule);
    return background !== undefined && this.colors.isFaint(background.value, rule);
  }

  /** True for a rule that has a text colour with such channels, and no fill. */
  hasBareText(rule: StyleRule, isChannel: (channel: number) => boolean): boolean {
    const text = this.colors.hasFill(rule) ? undefined : this.colors.textColor(rule);
    return text !== undefined && text.a > 0 && [text.r, text.g, text.b].every(isChannel);
  }

  /** What rules select whatever the medium, if anything. */
  private anyOf(rules: readonly StyleRule[]): string | undefined {
    const always = this.inline.shorten(rules.filter(({ conditions }) => conditions.length === 0));
    return elementsOf(always).length > 0 ? anyOf(always) : undefined;
  }

  on(rules: readonly StyleRule[], tail: string, values: Record<string, string>): StyleRule[] {
    const elements = this.anyOf(rules);
    return elements === undefined ? [] : [styleRule([elements + tail], values)];
  }

  inside(
    containers: readonly StyleRule[],
    rules: readonly StyleRule[],
    values: Record<string, string>,
    combinator = " ",
  ): StyleRule[] {
    const inner = containers.length > 0 ? this.anyOf(rules) : undefined;
    return inner === undefined ? [] : this.on(containers, combinator + inner, values);
  }
}
