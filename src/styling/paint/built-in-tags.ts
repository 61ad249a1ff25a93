import { groupBy } from "../../base/collections.js";
import { readsOn } from "../color/contrast.js";
import { hexOf, type Rgba } from "../color/rgba.js";
import { declare, styleRule } from "../sheets/style-rule.js";
import { parseBuiltIn } from "../tags/built-in.js";
import type { Tag } from "../tags/tag.js";
import { colorOfScaleTag } from "../tags/value-tags.js";
import { bars } from "./bars.js";
import { backedFill, eitherText, followingText, GROUND, groundsOf } from "./ground.js";
import { legendRules } from "./legends.js";
import type { TagRules } from "./looks.js";
import type { PaintSettings } from "./paint-settings.js";
import { BACKED_FILL, CHOSEN_COLOR, ON_TAG, OWN_COLOR, USER_COLOR, USER_FILL } from "./properties.js";
import { RuleColors } from "./rule-colors.js";
import { classSelector, createTagSelector, onTag, type TagSelector } from "./tag-selectors.js";
import { textStyleRules } from "./text-styles.js";
import { flatFill, isStrongTint } from "./tints.js";

/*
 * Each built-in tag has one plain rule, which also sets a variable. All else is written once for all the fills
 * and once for all the text colours, in terms of those variables, so that a further colour adds few bytes.
 */

const FILL = "--hh-bg";
const INK = "--hh-ink";

interface Colored {
  tag: Tag;
  color: Rgba;
}

/**
 * The rules for the built-in tags, scales and bars among `tags`, which must be sorted so that a second run
 * writes the same. `defined` are the user's tags.
 *
 *     .hh-bgnavy { background-color: #000080; color: #FFFFFF; --hh-bg: #000080; --hh-on: #FFFFFF }
 */
export function builtInTags(tags: readonly Tag[], defined: Iterable<Tag>, settings: PaintSettings): TagRules {
  const select = createTagSelector([...tags, ...defined]);
  const withEffect = (...effects: string[]): Colored[] =>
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
    bars(tags, select, settings),
    fills(withEffect("bg", "box"), scales, select, settings),
    texts(withEffect("color"), select, settings),
  ];
  const { amount, unit } = settings.padding;
  // A cell has its table's padding already.
  const padded = withEffect("box").map(({ tag }) =>
    styleRule([`${classSelector(tag)}:where(:not(td):not(th))`], { padding: `${amount}${unit}` }),
  );
  return {
    plain: [...parts.flatMap(({ plain }) => plain), ...padded, ...textStyleRules(tags), ...legendRules(tags)],
    looks: parts.flatMap(({ looks }) => looks).filter(({ rule }) => rule.selectors.length > 0),
    refined: parts.flatMap(({ refined }) => refined),
  };
}

/** Only our own hex reaches the CSS, so nothing else can ride in on a colour. */
function fills(
  named: Colored[],
  scales: Colored[],
  select: TagSelector,
  { colors, contrast }: PaintSettings,
): TagRules {
  const reader = new RuleColors([], colors);
  const describe = ({ tag, color }: Colored): Colored & { hex: string; text?: string; isDark: boolean } => {
    const hex = hexOf(color);
    const rule = styleRule([], { background: hex });
    const isChosen = contrast && !(color.a < 1 && reader.isFaint(hex, rule));
    return {
      tag,
      color,
      hex,
      text: isChosen ? reader.textOn(hex, rule) : undefined,
      isDark: reader.isDark(rule),
    };
  };
  const [ofNames, ofScales] = [named.map(describe), scales.map(describe)];
  const all = [...ofNames, ...ofScales];
  const faint = contrast ? all.filter(({ text }) => text === undefined) : [];
  const strong = faint.filter(({ color }) => isStrongTint(color, reader.grounds));
  const painted = declare({
    "background-color": `var(${FILL})`,
    ...(contrast && { color: `var(${ON_TAG})` }),
  });
  const either = eitherText(colors);
  const refined = declare({
    [USER_FILL]: `var(${BACKED_FILL}, var(${FILL}))`,
    [CHOSEN_COLOR]: `var(${ON_TAG})`,
    [GROUND]: "initial",
    "background-color": `var(${USER_FILL})`,
    color: OWN_COLOR.value,
  });
  return {
    plain: [
      ...ofNames.map(({ tag, hex, text }) =>
        onTag(tag, {
          "background-color": hex,
          ...(text && { color: text }),
          [FILL]: hex,
          ...(text && { [ON_TAG]: text }),
        }),
      ),
      // A scale has hundreds of colours, so it is painted through the variables alone.
      ...ofScales.map(({ tag, hex }) => onTag(tag, { [FILL]: hex })),
      ...[...groupBy(ofScales, ({ text }) => text)].flatMap(([text, group]) =>
        text === undefined ? [] : group.map(({ tag }) => onTag(tag, { [ON_TAG]: text })),
      ),
      ...(scales.length > 0 ? [select(tagsOf(scales), painted)] : []),
    ],
    looks: [
      { rule: select(tagsOf(all), painted), fill: "solid", refined: contrast ? refined : [] },
      {
        rule: select(tagsOf([...ofNames.filter(({ isDark }) => isDark), ...scales]), []),
        isDark: true,
        refined: [],
      },
      { rule: select(tagsOf(faint), []), isTint: true, refined: [] },
      { rule: select(tagsOf(strong), []), isStrongTint: true, refined: [] },
    ],
    refined: [
      ...faint.map(({ tag, color, hex }) => ({
        ...onTag(tag, {}),
        declarations: [
          ...backedFill(color, hex, reader.grounds.dark, BACKED_FILL).needs,
          flatFill(color, reader.grounds),
        ],
      })),
      ...(faint.length > 0
        ? [
            select(tagsOf(faint), [
              ...either.needs,
              ...declare({ [ON_TAG]: either.value, [GROUND]: "inherit" }),
            ]),
          ]
        : []),
    ],
  };
}

function texts(colored: Colored[], select: TagSelector, { colors, contrast }: PaintSettings): TagRules {
  const following = (contrast ? colored : []).map(({ tag, color }) => ({
    tag,
    ...followingText(color, `var(${INK})`, groundsOf(colors).dark),
  }));
  const [first] = following;
  const dark = colored.filter(({ color }) => contrast && !readsOn(groundsOf(colors).dark, color));
  return {
    plain: colored.map(({ tag, color }) => onTag(tag, { color: hexOf(color), [INK]: hexOf(color) })),
    looks: [
      {
        rule: select(tagsOf(colored), declare({ color: `var(${INK})` })),
        hasColor: true,
        refined: first ? [{ property: USER_COLOR, value: first.value }, OWN_COLOR] : [],
      },
      { rule: select(tagsOf(dark), []), needsShade: true, refined: [] },
    ],
    refined: following.map(({ tag, needs }) => ({ ...onTag(tag, {}), declarations: needs })),
  };
}

function tagsOf(colored: readonly Colored[]): Tag[] {
  return colored.map(({ tag }) => tag);
}
