import { groupBy } from "../../base/collections.js";
import { CLEAR, hexOf, type Rgba } from "../color/rgba.js";
import { declare, type StyleRule, styleRule } from "../sheets/style-rule.js";
import { parseBuiltIn } from "../tags/built-in.js";
import { FRAME_TAG, type Tag } from "../tags/tag.js";
import { colorOfScaleTag, readBarTag } from "../tags/value-tags.js";
import { copiedPair, copiedText } from "./clipboard.js";
import { backedFill, eitherText, followingText, GROUND } from "./ground.js";
import { legendRules } from "./legends.js";
import { type Look, refinementsOf } from "./looks.js";
import type { PaintSettings } from "./paint-settings.js";
import { BACKED_FILL, CHOSEN_COLOR, ON_TAG, OWN_COLOR, USER_COLOR, USER_FILL } from "./properties.js";
import type { RuleColors } from "./rule-colors.js";
import { classSelector, createTagSelector, onTag, type TagSelector } from "./tag-selectors.js";
import { textStyleRules } from "./text-styles.js";
import { flatFill, isStrongTint } from "./tints.js";

/*
 * Each built-in tag has one plain rule, which also sets a variable. All else is written once for all the fills,
 * text colours or bars, in terms of those variables, so that a further colour adds few bytes.
 */
const [FILL, INK, BAR, BAR_LINE] = ["--hh-bg", "--hh-ink", "--hh-bar", "--hh-bar-line"];

/** A bar's opacity. Over any colour, black text keeps Lc 62 on a white page, and white text 81 on a dark one. */
export const BAR_TINT = 0.3;

/** Each faint fill needs two more rules to survive a copy. Without them, its text still reads. */
const MAX_COPIED_TINTS = 12;

interface ColoredTag {
  tag: Tag;
  color: Rgba;
}

interface TagRules {
  /** For every engine. */
  plain: StyleRule[];
  looks: Look[];
  /** For engines with cascade layers. */
  refined: StyleRule[];
}

interface Context {
  select: TagSelector;
  colors: RuleColors;
  contrast: boolean;
}

/**
 * The rules for the built-in tags, scales and bars among `tags`. `defined` are the user's tags.
 *
 *     .hh-bgnavy { background-color: #000080; color: #FFFFFF; --hh-bg: #000080; --hh-on: #FFFFFF }
 */
export function builtInTags(
  tags: readonly Tag[],
  defined: Iterable<Tag>,
  colors: RuleColors,
  { contrast, padding }: PaintSettings,
): TagRules & { fills: StyleRule[] } {
  const context = { select: createTagSelector([...tags, ...defined]), colors, contrast };
  const withEffect = (...effects: string[]): ColoredTag[] =>
    tags.flatMap((tag) => {
      const { effect = "", color } = parseBuiltIn(tag) ?? {};
      return color && effects.includes(effect) ? { tag, color } : [];
    });
  const scales = tags.flatMap((tag) => {
    const color = colorOfScaleTag(tag);
    return color ? { tag, color } : [];
  });
  // In this order, so that a fill's text colour beats a bar's, and a text colour beats both.
  const parts = [
    bars(tags, context),
    fills(withEffect("bg", "box"), scales, context),
    texts(withEffect("color"), context),
  ];
  const looks = parts.flatMap((part) => part.looks).filter(({ rule }) => rule.selectors.length > 0);
  // A cell has its table's padding already.
  const padded = withEffect("box").map(({ tag }) =>
    styleRule(`${classSelector(tag)}:where(:not(td):not(th))`, {
      padding: `${padding.amount}${padding.unit}`,
    }),
  );
  const frame = { padding: "6px", "box-sizing": "border-box", "background-color": "inherit" };
  const framed = tags.includes(FRAME_TAG)
    ? [
        styleRule(
          ["img", "svg", "video", "embed"].map((name) => `${classSelector(FRAME_TAG)} ${name}`),
          frame,
        ),
      ]
    : [];
  return {
    plain: [
      ...parts.flatMap(({ plain }) => plain),
      ...padded,
      ...framed,
      ...textStyleRules(tags),
      ...legendRules(tags),
    ],
    looks,
    refined: [...refinementsOf(looks), ...parts.flatMap(({ refined }) => refined)],
    fills: withEffect("bg", "box").map(({ tag, color }) => onTag(tag, { background: hexOf(color) })),
  };
}

/** Only our own hex reaches the CSS, so a tag's value cannot bring other CSS with it. */
function fills(named: ColoredTag[], scales: ColoredTag[], { select, colors, contrast }: Context): TagRules {
  const describe = ({
    tag,
    color,
  }: ColoredTag): ColoredTag & { hex: string; text?: string; isDark: boolean } => {
    const hex = hexOf(color);
    const rule = styleRule([], { background: hex });
    const isChosen = contrast && !(color.a < 1 && colors.isFaint(rule));
    return { tag, color, hex, text: isChosen ? colors.textOn(rule) : undefined, isDark: colors.isDark(rule) };
  };
  const [ofNames, ofScales] = [named.map(describe), scales.map(describe)];
  const all = [...ofNames, ...ofScales];
  // All of a scale counts as dark, since one short selector then covers it.
  const dark = [...ofNames.filter(({ isDark }) => isDark), ...scales];
  const faint = contrast ? all.filter(({ text }) => text === undefined) : [];
  const strong = faint.filter(({ color }) => isStrongTint(color, colors));
  // Side by side, the scale's tags with the same text colour come to share one rule.
  const byText = [...groupBy(ofScales, ({ text }) => text).values()].flat();
  const painted = { "background-color": `var(${FILL})`, color: contrast && `var(${ON_TAG})` };
  const either = eitherText(colors.candidates);
  const refined = declare({
    [USER_FILL]: `var(${BACKED_FILL}, var(${FILL}))`,
    [CHOSEN_COLOR]: `var(${ON_TAG})`,
    [GROUND]: "initial",
    "background-color": `var(${USER_FILL})`,
    color: OWN_COLOR,
  });
  return {
    plain: [
      ...ofNames.map(({ tag, hex, text }) =>
        onTag(tag, { "background-color": hex, color: text, [FILL]: hex, [ON_TAG]: text }),
      ),
      // A scale has hundreds of colours, so it is painted through the variables alone.
      ...ofScales.map(({ tag, hex }) => onTag(tag, { [FILL]: hex })),
      ...byText.flatMap(({ tag, text }) => (text ? onTag(tag, { [ON_TAG]: text }) : [])),
      ...(scales.length > 0 ? [select(scales, painted)] : []),
    ],
    looks: [
      {
        rule: select(all, painted),
        fill: "solid",
        isCellsOnly: named.length === 0,
        refined: contrast ? refined : [],
      },
      { rule: select(dark), isDark: true, isCellsOnly: named.length === 0 },
      { rule: select(faint), isTint: true },
      { rule: select(strong), isStrongTint: true },
      { rule: select(ofNames.filter(({ color }) => color.a < 1)), sheer: `var(${USER_FILL}, var(${FILL}))` },
      ...ofNames
        .filter(({ color, text }) => color.a < 1 && (text !== undefined || faint.length <= MAX_COPIED_TINTS))
        .map(({ tag, hex, text }) => {
          const pair = copiedPair(styleRule([], { background: hex }), colors);
          // A faint fill's computed text colour is one that word processors skip.
          return { rule: onTag(tag, {}), copied: pair && { ...pair, color: text && pair.color } };
        }),
    ],
    refined: [
      ...faint.map(({ tag, color, hex }) => {
        const { needs } = backedFill(color, hex, colors.grounds.dark, BACKED_FILL);
        return onTag(tag, { ...needs, ...flatFill(color, colors.grounds) });
      }),
      ...(faint.length > 0
        ? [select(faint, { ...either.needs, [ON_TAG]: either.value, [GROUND]: "inherit" })]
        : []),
    ],
  };
}

function texts(all: ColoredTag[], { select, colors, contrast }: Context): TagRules {
  const { grounds, candidates } = colors;
  const adapted = contrast ? all : [];
  const shades = adapted.map(({ tag, color }) => ({
    tag,
    ...followingText(color, `var(${INK})`, grounds.dark, candidates.standard),
  }));
  // Every shade has the same `value`: only the variable that it needs differs.
  const refined = shades[0] && declare({ [USER_COLOR]: shades[0].value, color: OWN_COLOR });
  return {
    plain: all.map(({ tag, color }) => onTag(tag, { color: hexOf(color), [INK]: hexOf(color) })),
    looks: [
      { rule: select(all, { color: `var(${INK})` }), hasColor: true, followsGround: true, refined },
      ...all.map(({ tag, color }) => ({ rule: onTag(tag, {}), copied: copiedText(color, colors) })),
      { rule: select(adapted.filter(({ color }) => !colors.readsOn(grounds.dark, color))), needsShade: true },
    ],
    refined: shades.map(({ tag, needs = {} }) => onTag(tag, needs)),
  };
}

/** A bar is a tint behind the text, on a line in the full colour. The plain rules cannot size a line, and omit it. */
function bars(tags: readonly Tag[], { select, colors, contrast }: Context): TagRules {
  const all = tags.flatMap((tag) => {
    const bar = readBarTag(tag);
    return bar ? { tag, ...bar } : [];
  });
  if (all.length === 0) return { plain: [], looks: [], refined: [] };
  const tinted = { "background-image": `var(${BAR})` };
  const text = eitherText(colors.candidates);
  const backing = backedFill(CLEAR, "transparent", colors.grounds.dark, "--hh-bar-back");
  const under = contrast ? `, linear-gradient(${backing.value}, ${backing.value})` : "";
  const refined = declare({
    "background-image": `var(${BAR_LINE}), var(${BAR})${under}`,
    "background-size": "100% 3px, 100% calc(100% - 4px), auto",
    "background-position": "0 calc(100% - 2px), 0 2px, 0 0",
    "background-repeat": "no-repeat",
    ...(contrast && { ...text.needs, ...backing.needs, [CHOSEN_COLOR]: text.value, color: OWN_COLOR }),
  });
  return {
    plain: [
      ...all.map((bar) => onTag(bar.tag, { [BAR]: band({ ...bar.color, a: bar.color.a * BAR_TINT }, bar) })),
      // A column as narrow as its numbers would show no difference between bars.
      select(all, { ...tinted, "min-width": "6em" }),
    ],
    looks: [{ rule: select(all, tinted), isBar: true, followsGround: true, refined }],
    refined: all.map((bar) => onTag(bar.tag, { [BAR_LINE]: band(bar.color, bar) })),
  };
}

/** Each stop has one position: WeasyPrint crashes on two. */
function band(color: Rgba, { start, end }: { start: number; end: number }): string {
  // `transparent` is black underneath, which PDF viewers show as a dark edge.
  const [fill, clear] = [hexOf(color), hexOf({ ...color, a: 0 })];
  const before = start > 0 ? `${clear} ${start}%, ${fill} ${start}%, ` : "";
  return `linear-gradient(90deg, ${before}${fill} ${end}%, ${clear} ${end}%)`;
}
