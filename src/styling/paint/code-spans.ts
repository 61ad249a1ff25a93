import { textColorOn } from "../color/contrast.js";
import { luminanceInCss, luminanceLimitsOn } from "../color/luminance-limits.js";
import { composite, hexOf, type Rgba } from "../color/rgba.js";
import {
  basedOn,
  declare,
  type PropertyValues,
  type StyleRule,
  styleRule,
  withTail,
} from "../sheets/style-rule.js";
import { CODE_TAG } from "../tags/tag.js";
import { CAN_TELL_GROUND, GROUND, TOKEN_GROUND } from "./ground.js";
import { asDefaults, forced, madeImportant } from "./layers.js";
import { hasKnownFill, isColored, isOfTag, type Look, rulesWhere } from "./looks.js";
import type { PaintSettings } from "./paint-settings.js";
import { CHOSEN_COLOR, OWN_COLOR, USER_FILL } from "./properties.js";
import { fillDeclaration, fillOf, type RuleColors, schemeSides } from "./rule-colors.js";
import { classSelector } from "./tag-selectors.js";

/*
 * In code, a span lies inside a syntax token. So in the span's `color`, `currentcolor` is the syntax colour,
 * whichever stylesheet set it, and a relative colour can test whether that colour reads on the fill.
 */

export const CODE_SPAN = classSelector(CODE_TAG);
const IN_CODE = `:where(${CODE_SPAN})`;
const HAS_POW = "@supports (color: rgb(from currentcolor pow(r, 1) g b))";
const LUMINANCE = "--hh-luminance";
/** 1 if the syntax colour reads on the fill, else 0. */
const READS = "--hh-reads";
/** The span's text colour, not yet worked out, for the tokens that a script puts inside the span. */
const ON_TOKEN = "--hh-token";
/** Up to this opacity a tint leaves a theme's colours much as they were. A stronger one is painted opaque. */
const FAINTEST_COVER = 1 / 3;

/** Space at a span's sides would shift the columns, and show as a seam between two tokens. */
export const FLUSH_SIDES = madeImportant([
  styleRule(CODE_SPAN, {
    ...Object.fromEntries(
      ["left", "right"].flatMap((side) =>
        [`margin-${side}`, `padding-${side}`, `border-${side}-width`].map((property) => [property, "0"]),
      ),
    ),
    "border-radius": "0",
  }),
]);

/**
 * Keeps syntax colours where they read. `builtInFills` has a rule for each built-in fill, since those share a look.
 *
 *     .hh-bggold:where(.hh--code) { --hh-reads: clamp(...); --hh-text: rgb(from currentcolor ...) }
 */
export function codeSpanRules(
  builtInFills: readonly StyleRule[],
  userLooks: readonly Look[],
  looks: readonly Look[],
  colors: RuleColors,
  { contrast, printCss }: PaintSettings,
): StyleRule[] {
  const media = printCss ? undefined : "screen";
  const tagged = (test: (look: Look) => unknown): StyleRule[] =>
    rulesWhere(looks, (look) => isOfTag(look) && test(look));
  const inked = tagged((look) => look.hasColor);
  if (!contrast) {
    const inside = basedOn(inked, (tag) => `${tag}${IN_CODE} *`, { color: "inherit" });
    return forced(inside, "hh-inner", media);
  }
  const onSpans = (rules: StyleRule[], values: PropertyValues): StyleRule[] =>
    basedOn(rules, (tag) => tag + IN_CODE, values);
  const held = [
    // Shiki's dark mode gives every span an important colour and background.
    ...onSpans(tagged(hasKnownFill), { color: OWN_COLOR, "background-color": `var(${USER_FILL})` }),
    ...onSpans(inked, { color: OWN_COLOR }),
    // highlight.js puts its tokens inside our spans. In `-webkit-text-fill-color`, `currentcolor` is their own colour.
    ...onSpans(tagged(isColored), { [ON_TOKEN]: OWN_COLOR }),
    styleRule(`${CODE_SPAN} *`, { "-webkit-text-fill-color": `var(${ON_TOKEN})` }),
  ];
  // Every fill has a rule, in the order of the originals, so the text colour is that of the fill that wins.
  const fills = [
    ...builtInFills.map((rule): Look => ({ rule })),
    ...userLooks.filter((look) => isOfTag(look) && fillDeclaration(look.rule)),
  ];
  const tested = [
    styleRule(CODE_SPAN, { [LUMINANCE]: luminanceInCss(colors.candidates.standard) }),
    ...fills.flatMap((look) => rulesForFill(look, colors)),
  ].map((rule) => ({ ...rule, conditions: [CAN_TELL_GROUND, HAS_POW, ...rule.conditions] }));
  // Some fonts draw the underscore below the fill, where black would be lost on a dark theme. The shadow closes the
  // hairline between two spans at a fractional zoom; a sheer fill would show it as a second coat.
  const edges = asDefaults([
    ...onSpans(tagged(hasKnownFill), { "padding-bottom": "1px", "box-shadow": `-0.5px 0 var(${USER_FILL})` }),
    ...onSpans(
      tagged((look) => look.sheer),
      { "box-shadow": "none" },
    ),
  ]);
  return [...edges, ...forced(held, "hh-inner", media), ...tested];
}

function rulesForFill({ rule, refined = [], hasColor }: Look, colors: RuleColors): StyleRule[] {
  const { important } = fillDeclaration(rule) ?? {};
  const inCode = (values: PropertyValues, ...conditions: string[]): StyleRule[] => [
    {
      ...withTail(rule, IN_CODE),
      conditions: [...conditions, ...rule.conditions],
      declarations: declare(values).map((entry) => ({ ...entry, important })),
    },
  ];
  const background = colors.background(rule);
  const fill = colors.fillColor(rule);
  const isFaint = [rule, ...colors.fillScopes(rule)].every((scope) => colors.isFaint(rule, scope));
  const variants = [rule, ...colors.fillScopes(rule)]
    .map((scope) => colors.background(rule, scope))
    .flatMap((value) => schemeSides(value) ?? value);
  const isFixed = variants.every((value) => value === background);
  const { light, dark } = colors.grounds;

  if (fill && isFaint && (fill.a <= FAINTEST_COVER || hasColor)) {
    // A high-contrast mode replaces the ground that the syntax colours were made for.
    const kept = { [CHOSEN_COLOR]: "currentcolor", [GROUND]: `var(${TOKEN_GROUND})` };
    return inCode(kept, "@media (forced-colors: none)");
  }
  if (hasColor) return [];
  if (fill && isFaint && isFixed) {
    const flat = composite(fill, light);
    const text = textColorOn(flat, colors.candidates);
    return inCode({ [USER_FILL]: hexOf(flat), [GROUND]: "initial", ...syntaxOr(text, [flat], colors) });
  }
  if (!fill || !isFixed) {
    const chosen = refined.find(({ property }) => property === CHOSEN_COLOR);
    return chosen ? inCode({ [CHOSEN_COLOR]: chosen.value }) : [];
  }
  const grounds = [light, dark].flatMap((ground) => {
    const seen = fillOf(background, ground);
    return typeof seen === "object" ? composite(seen, ground) : [];
  });
  return inCode(syntaxOr(textColorOn(fill, colors.candidates), grounds, colors));
}

/** The syntax colour, made opaque, if it reads on all the grounds, and else `chosen`. The factor 1e6 makes a step. */
function syntaxOr(chosen: Rgba, grounds: readonly Rgba[], { candidates }: RuleColors): PropertyValues {
  const { dark, light } = luminanceLimitsOn(grounds, candidates.standard);
  const margin = `max(${dark.toFixed(4)} - var(${LUMINANCE}), var(${LUMINANCE}) - ${light.toFixed(4)})`;
  const channels = (["r", "g", "b"] as const).map(
    (name) => `calc(${chosen[name]} + (${name} - ${chosen[name]}) * var(${READS}))`,
  );
  return {
    [READS]: `clamp(0, ${margin} * 1e6, 1)`,
    [CHOSEN_COLOR]: `rgb(from currentcolor ${channels.join(" ")} / 1)`,
  };
}
