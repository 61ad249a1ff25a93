import { groupBy } from "../../base/collections.js";
import { contrastOf, readsOn, type TextColors } from "../color/contrast.js";
import { parseCssColor } from "../color/css-color.js";
import { composite, hexOf, type Rgba, WHITE } from "../color/rgba.js";
import {
  type Declaration,
  declare,
  isLayer,
  isTextLine,
  type StyleRule,
  winning,
} from "../sheets/style-rule.js";
import { baseColorOf, fillDeclaration, schemeSides } from "./fill.js";
import { backedFill, darkModeText, eitherText, type Following, followingText, GROUND } from "./ground.js";
import { hasKnownFill, isLightPage, isOfTag, type Look } from "./looks.js";
import { CHOSEN_COLOR, ON_TAG, OWN_COLOR, USER_COLOR, USER_FILL, USER_LINE } from "./properties.js";
import { RuleColors } from "./rule-colors.js";
import { flatFill, isStrongTint } from "./tints.js";

const INHERITING = /^(?:inherit|unset|revert(?:-layer)?)$/i;
const CLEAR: Rgba = { ...WHITE, a: 0 };
/** With less contrast on white, a class's colour is evidence of a dark ground that the theme paints. */
const WHITISH = 20;

/** The looks of the user's rules, and the rules that their variables need. Without `contrast`, nothing is refined. */
export function userLooks(
  rules: readonly StyleRule[],
  candidates: TextColors,
  contrast: boolean,
): { looks: Look[]; companions: StyleRule[] } {
  const colors = new RuleColors(rules, candidates);
  const companions = new Companions(colors);
  const looks = rules.flatMap(splitBySubject).map((rule): Look => {
    const look = describe(rule, colors);
    if (!contrast) return look;
    const line = winning(rule, isTextLine);
    const { chosen, refined } = refineFill(look, colors, companions);
    const color = colors.textColor(rule);
    const fill = colors.fill(rule);
    const tint =
      look.fill === "faint" && typeof fill === "object" && fill.a < 1 && isOfTag(look) ? fill : undefined;
    return {
      ...look,
      chosen,
      needsShade:
        color !== undefined && modeOf(look, colors) === "follows" && !readsOn(colors.grounds.dark, color),
      isTint: look.fill === "faint",
      isStrongTint: tint !== undefined && isStrongTint(tint, colors.grounds),
      refined: [
        ...refineColor(look, colors),
        ...refined,
        ...(tint ? [flatFill(tint, colors.grounds)] : []),
        ...(line ? [{ ...line, property: USER_LINE }] : []),
      ],
    };
  });
  return { looks, companions: companions.rules };
}

function splitBySubject(rule: StyleRule): StyleRule[] {
  const groups = groupBy(rule.selectors, ({ subject, pseudo, isForDark }) =>
    [subject, !pseudo, isForDark].join(),
  );
  return [...groups.values()].map((selectors) => ({ ...rule, selectors }));
}

function describe(rule: StyleRule, colors: RuleColors): Look {
  const [background, fill] = [fillDeclaration(rule)?.value ?? "", colors.fill(rule) ?? "none"];
  const scopes = [rule, ...colors.variables.redefinitions(background, rule)];
  const isFaint = scopes.some((scope) => colors.isFaint(background, scope));
  return {
    rule,
    fill: fill === "none" ? undefined : fill === "unknown" ? fill : isFaint ? "faint" : "solid",
    isDark: colors.isDark(rule),
    hasColor: colors.textDeclaration(rule) !== undefined,
    plainFill:
      typeof fill === "object" && !isFaint && isModern(fillDeclaration(rule)) ? hexOf(fill) : undefined,
    refined: [],
  };
}

function isModern(background: Declaration | undefined): boolean {
  return background?.property !== "background-image" && /\(|^#(?:\w{4}|\w{8})$/.test(background?.value ?? "");
}

/**
 * Repeats a rule's text colour where our rules can give way to it, and lets a tag's follow the ground.
 *
 *     #a { --hh-shade: rgb(from ...); --hh-color: var(--hh-shade, navy); color: var(--hh-color, ...) }
 */
function refineColor(look: Look, colors: RuleColors): Declaration[] {
  const { rule } = look;
  const color = colors.textDeclaration(rule);
  if (!color) return [];
  const exact = INHERITING.test(color.value)
    ? "currentcolor"
    : color.value.replace(/^initial$/i, "canvastext");
  const known = colors.textColor(rule);
  const mode = modeOf(look, colors);
  if (mode === "dark mode") {
    const { needs, value } = darkModeText(exact);
    return [...needs, { property: USER_COLOR, value }, OWN_COLOR];
  }
  if (known && mode === "follows") {
    const fill = colors.fill(rule);
    const dark =
      typeof fill === "object" && fill.a < 1 ? composite(fill, colors.grounds.dark) : colors.grounds.dark;
    const { needs, value } = followingText(known, exact, dark);
    return [...needs, { property: USER_COLOR, value }, OWN_COLOR];
  }
  // In `th { background: navy; color: white }`, the colour goes with the background when a `#tag` replaces that.
  const yields = hasKnownFill(look) && rule.selectors[0]?.subject === "other";
  return [{ ...color, property: USER_COLOR, value: yields ? `var(${ON_TAG}, ${exact})` : exact }];
}

/** A tag's colour follows the ground, unless the user has settled the matter by a fill, `!important` or a dark mode. */
function modeOf(look: Look, colors: RuleColors): "follows" | "dark mode" | "exact" {
  const { rule, fill } = look;
  const [color, known] = [colors.textDeclaration(rule), colors.textColor(rule)];
  if (!color || color.important || !isOfTag(look) || (fill !== undefined && fill !== "faint")) return "exact";
  const isForDark =
    rule.conditions.some((condition) => /color-scheme\s*:\s*dark/i.test(condition)) ||
    rule.selectors.some((entry) => entry.isForDark) ||
    colors.variables.redefinitions(color.value, rule).length > 0 ||
    schemeSides(colors.variables.resolve(color.value, rule)) !== undefined;
  if (isForDark) return rule.isPrintOnly ? "exact" : "dark mode";
  if (!known?.a) return "exact";
  const isEvidence =
    rule.selectors[0]?.subject === "class" && contrastOf(known, WHITE, WHITE) < WHITISH && known.b > 200;
  return isEvidence ? "exact" : "follows";
}

/**
 * Chooses a text colour for a rule's fill, and says what ground the fill is to the text on it.
 *
 *     #a { --hh-fill: navy; --hh-ground: initial; --hh-text: #FFFFFF; color: var(--hh-color, ...) }
 */
function refineFill(
  look: Look,
  colors: RuleColors,
  companions: Companions,
): Pick<Look, "chosen" | "refined"> {
  const { rule, fill, hasColor } = look;
  const background = fillDeclaration(rule);
  if (!background) return { refined: [] };
  const subject = rule.selectors[0]?.subject;
  const chosen = hasColor || fill === "faint" ? undefined : colors.textOn(background.value, rule);
  const needs: Declaration[] = [];
  const valueOf = (kind: string, write: Writer): string | undefined => {
    const following = companions.valueOf(kind, background.value, rule, write);
    needs.push(...(following?.needs ?? []));
    return following?.value;
  };

  // The page itself has nothing behind it, and is the one to define the ground.
  const letsThrough = fill === "faint" && subject !== "page";
  const own = background.property === "background-image" ? undefined : colorPartOf(background, rule, colors);
  const backed = letsThrough
    ? valueOf("fill", (scope) => backedOver(background, own, scope, colors))
    : undefined;
  const text = hasColor
    ? undefined
    : valueOf("on", (scope) => textOver(background, scope, letsThrough, colors));
  const isPainted = fill === "solid" && !isLightPage(look);
  const values = {
    ...((backed ?? own) !== undefined && { [USER_FILL]: backed ?? own }),
    // A forced copy leaves the user's layers, and learns from the variable which of them won.
    ...((backed ?? (rule.conditions.some(isLayer) ? own : undefined)) && {
      "background-color": `var(${USER_FILL})`,
    }),
    ...((isPainted || subject !== "page") && { [GROUND]: isPainted ? "initial" : "inherit" }),
    // A rule that takes a background away takes its text colour with it.
    ...(!hasColor && { [CHOSEN_COLOR]: text ?? "initial" }),
    ...(!hasColor && subject === "tag" && { [ON_TAG]: text ?? "initial" }),
    ...(text !== undefined && { color: OWN_COLOR.value }),
  };
  const { important } = background;
  return { chosen, refined: [...needs, ...declare(values).map((entry) => ({ ...entry, important }))] };
}

/** The colour within a `background`, as written where it is all of it, so that a variable stays one. */
function colorPartOf({ property, value }: Declaration, rule: StyleRule, colors: RuleColors): string {
  const resolved = colors.variables.resolve(value, rule);
  const isWhole =
    property === "background-color" || parseCssColor(resolved) || /^(?:var|light-dark)\(/i.test(resolved);
  return isWhole && !INHERITING.test(value) ? value : hexOf(baseColorOf(resolved) ?? CLEAR);
}

function textOver(
  background: Declaration,
  scope: StyleRule,
  letsThrough: boolean,
  colors: RuleColors,
): Following | undefined {
  if (letsThrough && colors.isFaint(background.value, scope)) return eitherText(colors.candidates);
  const value = colors.textOn(background.value, scope);
  return value === undefined ? undefined : { value, needs: [] };
}

function backedOver(
  background: Declaration,
  own: string | undefined,
  scope: StyleRule,
  colors: RuleColors,
): Following {
  const base = baseColorOf(colors.variables.resolve(background.value, scope)) ?? CLEAR;
  return backedFill(base, own ?? "transparent", colors.grounds.dark, "--hh-faint");
}

type Writer = (scope: StyleRule) => Following | undefined;

/**
 * Where a background's variable has several definitions, each gets a companion that holds what follows from it.
 *
 *     .night { --hh-on-1: #FFFFFF }
 */
class Companions {
  readonly rules: StyleRule[] = [];
  private readonly properties = new Map<string, string>();

  constructor(private readonly colors: RuleColors) {}

  valueOf(kind: string, background: string, rule: StyleRule, write: Writer): Following | undefined {
    const usual = write(rule);
    const definitions = this.colors.variables.redefinitions(background, rule);
    if (definitions.length === 0) return usual;
    let property = this.properties.get(kind + background);
    if (property === undefined) {
      property = `--hh-${kind}-${this.properties.size + 1}`;
      this.properties.set(kind + background, property);
      for (const definition of definitions) {
        const { needs = [], value = "currentcolor" } = write(definition) ?? {};
        this.rules.push({ ...definition, declarations: [...needs, { property, value }] });
      }
    }
    return { value: `var(${property}, ${usual?.value ?? "currentcolor"})`, needs: usual?.needs ?? [] };
  }
}
