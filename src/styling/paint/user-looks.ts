import { groupBy } from "../../base/collections.js";
import { contrastOf } from "../color/contrast.js";
import { parseCssColor } from "../color/css-color.js";
import { composite, hexOf, WHITE } from "../color/rgba.js";
import {
  type Declaration,
  declare,
  isBackground,
  isLayer,
  isTextLine,
  type StyleRule,
  winning,
} from "../sheets/style-rule.js";
import { copiedPair, copiedText } from "./clipboard.js";
import { type AdaptiveColor, backedFill, darkModeText, eitherText, followingText, GROUND } from "./ground.js";
import { hasKnownFill, isLightPage, isOfTag, type Look, refinementsOf } from "./looks.js";
import { CHOSEN_COLOR, ON_TAG, OWN_COLOR, USER_COLOR, USER_FILL, USER_LINE } from "./properties.js";
import {
  baseColorOf,
  fillDeclaration,
  type RuleColors,
  schemeSides,
  textDeclaration,
} from "./rule-colors.js";
import { flatFill, isStrongTint } from "./tints.js";

const INHERITING = /^(?:inherit|unset|revert(?:-layer)?)$/i;
/** An Lc on white. Greys from #D9D9D9 up have less. */
const WHITISH = 20;

/** The looks of the user's rules, and the rules that refine them. Without `contrast`, nothing is refined. */
export function userLooks(
  rules: readonly StyleRule[],
  colors: RuleColors,
  contrast: boolean,
): { looks: Look[]; refined: StyleRule[] } {
  const companions = new Companions(colors);
  const described = rules.flatMap(splitBySubject).map((rule) => describe(rule, colors));
  const looks = contrast ? described.map((look) => refine(look, colors, companions)) : described;
  return { looks, refined: [...companions.rules, ...refinementsOf(looks)] };
}

function splitBySubject(rule: StyleRule): StyleRule[] {
  const groups = groupBy(rule.selectors, ({ subject, pseudo, isForDark }) =>
    [subject, !pseudo, isForDark].join(),
  );
  return [...groups.values()].map((selectors) => ({ ...rule, selectors }));
}

function describe(rule: StyleRule, colors: RuleColors): Look {
  const fill = colors.fill(rule);
  const isFaint = [rule, ...colors.fillScopes(rule)].some((scope) => colors.isFaint(rule, scope));
  const { property, value = "" } = fillDeclaration(rule) ?? {};
  const mayBeModern = property !== "background-image" && /\(|^#(?:\w{4}|\w{8})$/.test(value);
  return {
    rule,
    fill: fill === "none" ? undefined : fill === "unknown" ? fill : isFaint ? "faint" : "solid",
    isDark: colors.isDark(rule),
    hasColor: textDeclaration(rule) !== undefined,
    plainFill: typeof fill === "object" && !isFaint && mayBeModern ? hexOf(fill) : undefined,
    sheer: typeof fill === "object" && isSheer(rule, colors) ? hexOf(fill) : undefined,
  };
}

function isSheer(rule: StyleRule, colors: RuleColors): boolean {
  const hasImage = rule.declarations.some(
    (entry) => isBackground(entry) && /(?:gradient|url)\(/i.test(entry.value),
  );
  const backgrounds = [rule, ...colors.fillScopes(rule)].map((scope) => colors.background(rule, scope));
  return (
    hasImage ||
    backgrounds.flatMap((value) => schemeSides(value) ?? value).some((value) => baseColorOf(value).a < 1)
  );
}

function refine(look: Look, colors: RuleColors, companions: Companions): Look {
  const { rule, hasColor } = look;
  const [color, fill, line] = [colors.textColor(rule), colors.fillColor(rule), winning(rule, isTextLine)];
  const isTint = look.fill === "faint";
  const tint = isTint && isOfTag(look) && fill && fill.a < 1 ? fill : undefined;
  const mode = modeOf(look, colors);
  const text = color && mode === "follows" ? copiedText(color, colors) : undefined;
  return {
    ...look,
    followsGround: mode === "follows" || (isTint && !hasColor),
    copied: isOfTag(look) ? (copiedPair(rule, colors) ?? text) : undefined,
    chosen: hasColor || isTint ? undefined : colors.textOn(rule),
    needsShade: color && mode === "follows" && !colors.readsOn(colors.grounds.dark, color),
    isTint,
    isStrongTint: tint && isStrongTint(tint, colors),
    refined: [
      ...refineColor(look, colors),
      ...refineFill(look, colors, companions),
      ...(tint ? declare(flatFill(tint, colors.grounds)) : []),
      ...(line ? [{ ...line, property: USER_LINE }] : []),
    ],
  };
}

/**
 * Repeats a rule's text colour in the variable that our rules give way to, and lets a tag's follow the ground.
 *
 *     #a { --hh-shade: rgb(from ...); --hh-color: var(--hh-shade, navy); color: var(--hh-color, ...) }
 */
function refineColor(look: Look, colors: RuleColors): Declaration[] {
  const { rule } = look;
  const text = textDeclaration(rule);
  if (!text) return [];
  const exact = INHERITING.test(text.value) ? "currentcolor" : text.value.replace(/^initial$/i, "canvastext");
  const [mode, color, fill] = [modeOf(look, colors), colors.textColor(rule), colors.fillColor(rule)];
  if (mode === "exact") {
    // In `th { background: navy; color: white }`, the colour goes with the background when a `#tag` replaces that.
    const yields = hasKnownFill(look) && rule.selectors[0]?.subject === "other";
    return [{ ...text, property: USER_COLOR, value: yields ? `var(${ON_TAG}, ${exact})` : exact }];
  }
  const dark = fill && fill.a < 1 ? composite(fill, colors.grounds.dark) : colors.grounds.dark;
  const { needs, value } =
    color && mode === "follows"
      ? followingText(color, exact, dark, colors.candidates.standard)
      : darkModeText(exact);
  return declare({ ...needs, [USER_COLOR]: value, color: OWN_COLOR });
}

/** A tag's colour follows the ground, unless the user has settled the matter by a fill, `!important` or a dark mode. */
function modeOf(look: Look, colors: RuleColors): "follows" | "dark mode" | "exact" {
  const { rule, fill } = look;
  const [text, color] = [textDeclaration(rule), colors.textColor(rule)];
  if (!text || text.important || !isOfTag(look) || (fill !== undefined && fill !== "faint")) return "exact";
  const isForDark =
    rule.conditions.some((condition) => /color-scheme\s*:\s*dark/i.test(condition)) ||
    rule.selectors.some((entry) => entry.isForDark) ||
    colors.variables.redefinitions(text.value, rule).length > 0 ||
    schemeSides(colors.variables.resolve(text.value, rule)) !== undefined;
  if (isForDark) return rule.isPrintOnly ? "exact" : "dark mode";
  if (!color?.a) return "exact";
  // Whitish text on a class is meant for a dark box that the theme paints. The test of blue leaves out yellow.
  const isWhitish = contrastOf(color, WHITE, WHITE) < WHITISH && color.b > 200;
  return isWhitish && rule.selectors[0]?.subject === "class" ? "exact" : "follows";
}

/**
 * Chooses a text colour for a rule's fill, and says what ground the fill is to the text on it.
 *
 *     #a { --hh-fill: navy; --hh-ground: initial; --hh-text: #FFFFFF; color: var(--hh-color, ...) }
 */
function refineFill(look: Look, colors: RuleColors, companions: Companions): Declaration[] {
  const { rule, fill, hasColor } = look;
  const background = fillDeclaration(rule);
  if (!background) return [];
  const subject = rule.selectors[0]?.subject;
  // The page itself has nothing behind it, and is the one to define the ground.
  const showsGround = fill === "faint" && subject !== "page";
  const exact = colorPartOf(background, colors.background(rule));
  const backedIn: ColorIn = (scope) => {
    const base = baseColorOf(colors.background(rule, scope));
    return backedFill(base, exact ?? "transparent", colors.grounds.dark, "--hh-faint");
  };
  const textIn: ColorIn = (scope) => {
    if (showsGround && colors.isFaint(rule, scope)) return eitherText(colors.candidates);
    const value = colors.textOn(rule, scope);
    return value === undefined ? undefined : { value };
  };
  const backed = showsGround ? companions.colorFor(rule, "fill", backedIn) : undefined;
  const text = hasColor ? undefined : companions.colorFor(rule, "on", textIn);
  // A rule that takes a background away takes its text colour with it.
  const chosen = !hasColor && (text?.value ?? "initial");
  // A forced copy leaves the user's layers, and learns from the variable which of them won.
  const isLayered = rule.conditions.some(isLayer) && Boolean(exact);
  const declarations = declare({
    [USER_FILL]: backed?.value ?? exact,
    "background-color": (backed ?? isLayered) && `var(${USER_FILL})`,
    [GROUND]: fill === "solid" && !isLightPage(look) ? "initial" : subject !== "page" && "inherit",
    [CHOSEN_COLOR]: chosen,
    [ON_TAG]: subject === "tag" && chosen,
    color: text && OWN_COLOR,
  }).map((entry) => ({ ...entry, important: background.important }));
  return [...declare({ ...backed?.needs, ...text?.needs }), ...declarations];
}

/** The colour within a background. A value that is only a colour is kept as it is, so that a variable stays one. */
function colorPartOf({ property, value }: Declaration, resolved: string): string | undefined {
  if (property === "background-image") return undefined;
  const isWhole =
    property === "background-color" || parseCssColor(resolved) || /^(?:var|light-dark)\(/i.test(resolved);
  return isWhole && !INHERITING.test(value) ? value : hexOf(baseColorOf(resolved));
}

/** Works out a colour from a background, as the background is where `scope` defines its variables. */
type ColorIn = (scope: StyleRule) => AdaptiveColor | undefined;

/**
 * Where a background's variable has several definitions, each gets a companion rule with the derived colour.
 *
 *     .night { --hh-on-1: #FFFFFF }
 */
class Companions {
  readonly rules: StyleRule[] = [];
  private readonly properties = new Map<string, string>();

  constructor(private readonly colors: RuleColors) {}

  colorFor(rule: StyleRule, kind: "fill" | "on", colorIn: ColorIn): AdaptiveColor | undefined {
    const [usual, scopes] = [colorIn(rule), this.colors.fillScopes(rule)];
    if (scopes.length === 0) return usual;
    const key = kind + (fillDeclaration(rule)?.value ?? "");
    const property = this.properties.get(key) ?? `--hh-${kind}-${this.properties.size + 1}`;
    for (const scope of this.properties.has(key) ? [] : scopes) {
      const { needs, value = "currentcolor" } = colorIn(scope) ?? {};
      this.rules.push({ ...scope, declarations: declare({ ...needs, [property]: value }) });
    }
    this.properties.set(key, property);
    return { value: `var(${property}, ${usual?.value ?? "currentcolor"})`, needs: usual?.needs };
  }
}
