import { groupBy } from "../base/collections.js";
import { lazy } from "../base/lazy.js";
import { contrastOf, POOR_CONTRAST } from "../color/contrast.js";
import { hexOf, WHITE } from "../color/rgba.js";
import {
  anyOf,
  type Declaration,
  declare,
  elementsOf,
  isPaint,
  type StyleRule,
  styleRule,
  winning,
  withTail,
} from "../sheets/rule.js";
import { baseColorOf, fillDeclaration } from "./fill.js";
import {
  backedFill,
  CAN_TELL_GROUND,
  type Following,
  followingText,
  GROUND,
  KNOWN_GROUNDS,
} from "./ground.js";
import { type InlineColors, InlineRules } from "./inline-colors.js";
import { forced, type Layer } from "./layers.js";
import { hasKnownFill, isOfTag, type Look } from "./looks.js";
import type { Printed } from "./print.js";
import { CHOSEN_COLOR, OWN_COLOR } from "./properties.js";
import type { RuleColors } from "./rule-colors.js";

/*
 * The colours that a page came with, inline or in its tables' own stylesheets. They were chosen for their
 * surroundings, so these rules keep them readable where we change those: inside a tag, and in print.
 */

/** Black has less contrast than this on a fill only if the author cannot have meant black text. */
const TOO_DARK_FOR_BLACK = 30;
/** Inherited, to tell a fill which of the page's colours its text has from an ancestor. */
const INHERITED = "--hh-inherited";
/** The text colour for a fill that has none. */
const ON_BARE = "--hh-bare";
const IN_PRINT = "--hh-print";
/** Channels below the first are black, and above the second white, to all intents. */
const [NEAR_BLACK, NEAR_WHITE] = [0x40, 0xe0];

export class PageColors {
  private readonly inline: InlineRules;
  private readonly all: StyleRule[];
  private readonly layers = new Map<StyleRule, Layer>();

  constructor(
    inlineColors: InlineColors,
    tableRules: readonly StyleRule[],
    private readonly colors: RuleColors,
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

  /**
   * A reset turns the theme's light text black. On a dark fill that now prints, it needs a colour again, which
   * a light fill inside must not inherit.
   *
   *     :where([bgcolor="navy"]) { color: var(--hh-inherited, var(--hh-bare)) !important }
   */
  textAfterReset(): StyleRule[] {
    const dark = this.bareFills().filter((rule) => this.colors.isDark(rule, TOO_DARK_FOR_BLACK));
    if (dark.length === 0) return [];
    const inherited = this.all.flatMap((rule) => {
      const text = this.colors.textDeclaration(rule);
      return text ? { ...this.inline.narrow(rule), declarations: declare({ [INHERITED]: text.value }) } : [];
    });
    const rescued = { color: `var(${INHERITED}, var(${ON_BARE}))` };
    return [...inherited, ...this.on(dark, "", rescued), ...this.inside(dark, this.bareFills(), rescued)].map(
      (rule) => forced(rule, rule.declarations, "hh-attributes", "print"),
    );
  }

  /**
   * White text is kept in print only on a fill that prints. One that only the theme paints may be dropped.
   *
   *     :where([bgcolor="navy"]) :where(font[color="white"]) { color: #FFFFFF }
   */
  printed(looks: readonly Look[], contrast: boolean): Printed {
    const isWhite = (rule: StyleRule): boolean => this.hasBareText(rule, (channel) => channel >= NEAR_WHITE);
    const kept = this.all.filter((rule) => !isWhite(rule));
    const fills = [
      ...looks.filter(({ fill }) => fill).map(({ rule }) => rule),
      ...kept.filter((rule) => this.colors.hasFill(rule)),
    ];
    const whiteGroups = groupBy(this.all.filter(isWhite), (rule) =>
      [this.layers.get(rule), this.colors.textDeclaration(rule)?.value].join(),
    );
    const white = [...whiteGroups.values()].flatMap((group) => {
      const color = { color: this.colors.textDeclaration(group[0])?.value ?? "" };
      const rules = [...this.inside(fills, group, color), ...this.inside(fills, group, color, "")];
      return rules.map((rule) => ({ rule, layer: this.layers.get(group[0]) }));
    });
    const copies = kept.map((rule) => {
      const adapted = contrast ? this.forDarkPages(rule) : undefined;
      const declarations = adapted ?? rule.declarations;
      return {
        rule: { ...this.inline.narrow(rule), declarations },
        layer: this.layers.get(rule),
        isAdapted: adapted !== undefined,
      };
    });
    const isColored = (rule: StyleRule): boolean =>
      this.colors.hasFill(rule) || this.colors.textDeclaration(rule) !== undefined;
    return {
      rules: [...copies, ...white],
      colored: [...this.inline.shorten(kept.filter(isColored)), ...white.map(({ rule }) => rule)],
      dark: this.inline.shorten(kept.filter((rule) => this.colors.isDark(rule))),
    };
  }

  /** Light text must still read when a dark page's background is dropped: darker, or on its faint fill made opaque. */
  private forDarkPages(rule: StyleRule): Declaration[] | undefined {
    const { colors } = this;
    const text = colors.textColor(rule);
    const isPale = text !== undefined && text.a > 0 && contrastOf(text, WHITE, WHITE) < POOR_CONTRAST;
    const adding = (property: string, { needs, value }: Following): Declaration[] => [
      ...rule.declarations.filter((entry) => entry.property !== property),
      ...needs,
      { property, value, important: winning(rule, isPaint)?.important },
    ];
    if (isPale && !colors.hasFill(rule)) {
      return adding("color", followingText(text, hexOf(text), colors.grounds.dark, IN_PRINT));
    }
    if (!this.isFaint(rule) || (colors.textDeclaration(rule) && !isPale)) return undefined;
    const base = baseColorOf(fillDeclaration(rule)?.value ?? "") ?? { ...WHITE, a: 0 };
    return adding("background-color", backedFill(base, hexOf(base), colors.grounds.dark, IN_PRINT));
  }

  private readonly bareFills = lazy(() => this.all.filter((rule) => this.textOnBareFill(rule) !== undefined));

  /** Through a faint fill, the outer one still decides. */
  private textOnBareFill(rule: StyleRule): string | undefined {
    const background = this.colors.textDeclaration(rule) ? undefined : fillDeclaration(rule);
    return background && !this.isFaint(rule) ? this.colors.textOn(background.value, rule) : undefined;
  }

  private isFaint(rule: StyleRule): boolean {
    const background = fillDeclaration(rule);
    return background !== undefined && this.colors.isFaint(background.value, rule);
  }

  /** True for a rule that has a text colour with such channels, and no fill. */
  private hasBareText(rule: StyleRule, isChannel: (channel: number) => boolean): boolean {
    const text = this.colors.hasFill(rule) ? undefined : this.colors.textColor(rule);
    return text !== undefined && text.a > 0 && [text.r, text.g, text.b].every(isChannel);
  }

  /** What rules select whatever the medium, if anything. */
  private anyOf(rules: readonly StyleRule[]): string | undefined {
    const always = this.inline.shorten(rules.filter(({ conditions }) => conditions.length === 0));
    return elementsOf(always).length > 0 ? anyOf(always) : undefined;
  }

  private on(rules: readonly StyleRule[], tail: string, values: Record<string, string>): StyleRule[] {
    const elements = this.anyOf(rules);
    return elements === undefined ? [] : [styleRule([elements + tail], values)];
  }

  private inside(
    containers: readonly StyleRule[],
    rules: readonly StyleRule[],
    values: Record<string, string>,
    combinator = " ",
  ): StyleRule[] {
    const inner = containers.length > 0 ? this.anyOf(rules) : undefined;
    return inner === undefined ? [] : this.on(containers, combinator + inner, values);
  }
}
