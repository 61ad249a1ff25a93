import { byLikeness } from "../../../base/nearest.js";
import { colorNames, describeUnknownColor, parseColor } from "../../../styling/color/parse.js";
import { type Rgba, rgba } from "../../../styling/color/rgba.js";
import { styleTag, TEXT_STYLES } from "../../../styling/paint/text-styles.js";
import { TAG_PATTERN } from "../../../styling/tags/tag.js";
import type { RuleCursor } from "./cursor.js";
import { distinctColors, OKABE_ITO, PALETTE_NAMES, paletteStops } from "./palettes.js";
import type { Bar, Categories, Effect, Extent, Scale } from "./rule-syntax.js";

/** A comma after a tag separates effects; it is not part of the tag's value. */
const TAG = new RegExp(`${TAG_PATTERN}(?<!,)`, "y");
const COLOR = /[\w-]+\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|[^\s,()]+/y;
const BARE_COLOR = /["'“‘]?([\w:-]+\([^()]*\)|[#\w:-]+)/y;
const SCALE_EXAMPLE = "change => scale(blue, white, red, mid 0)";
const BAR_EXAMPLE = "change => bar(steelblue, firebrick, from -10 to 10)";
const CATEGORIES_EXAMPLE = "kind => categories(red, gold, legend)";
const AN_EFFECT = "an effect (#tag, .class, bold, italic, underline, strike, scale(), bar() or categories())";
const STEELBLUE = rgba(70, 130, 180);

export function parseEffects(cursor: RuleCursor): Effect[] {
  const effects: Effect[] = [];
  // Commas between effects are optional, but a comma must have an effect after it.
  for (let isRequired = true; ; isRequired = cursor.takeSign(",")) {
    const effect = parseEffect(cursor);
    if (!effect) {
      refuseBareColor(cursor);
      return isRequired ? cursor.expected(AN_EFFECT) : effects;
    }
    effects.push(effect);
  }
}

/** `=> red` does not say whether the fill or the letters are meant. */
function refuseBareColor(cursor: RuleCursor): void {
  const [, typed = ""] = cursor.peek(BARE_COLOR) ?? [];
  if (parseColor(typed) && !/^\d+$/.test(typed)) {
    const [fill, letters] = /^[a-z][a-z\d]*$/i.test(typed) ? ["#bg", "#col"] : ["#bg:", "#color:"];
    cursor.fail(`a colour needs a tag: write ${fill}${typed} for a fill, or ${letters}${typed} for the text`);
  }
  const [, name] = /^(?:bg|col|text|box):?(.+)/.exec(typed) ?? [];
  if (name !== undefined && parseColor(name)) cursor.fail(`a tag starts with #: write #${typed}`);
}

function parseEffect(cursor: RuleCursor): Effect | undefined {
  const { offset } = cursor;
  const tag = cursor.take(TAG);
  if (tag !== undefined) return { kind: "tag", tag, offset };
  const style = TEXT_STYLES.find((name) => cursor.takeKeyword(name));
  if (style !== undefined) return { kind: "style", tag: styleTag(style) };
  if (cursor.take(/scale\s*\(/iy) !== undefined) return parseScale(cursor);
  if (cursor.take(/bar\s*\(/iy) !== undefined) return parseBar(cursor);
  return cursor.take(/categories\s*\(/iy) === undefined ? undefined : parseCategories(cursor);
}

/** Calls `read` for each argument up to `)`, apart from `legend`, and returns whether `legend` was given. */
function parseArgumentList(cursor: RuleCursor, example: string, read: (offset: number) => void): boolean {
  let hasLegend = false;
  if (cursor.takeSign(")")) return hasLegend;
  do {
    if (cursor.takeKeyword("legend")) hasLegend = true;
    else read(cursor.offset);
  } while (cursor.takeSign(",") || cursor.peek(/(?:mid|from|log|legend)\b/iy));
  if (!cursor.takeSign(")")) cursor.expected("a comma or )", example);
  return hasLegend;
}

function parseScale(cursor: RuleCursor): Scale {
  const scale: Scale = { kind: "scale", stops: [] };
  const start = cursor.offset;
  scale.hasLegend = parseArgumentList(cursor, SCALE_EXAMPLE, (offset) => {
    if (cursor.takeKeyword("mid")) scale.mid = cursor.requireNumber(SCALE_EXAMPLE);
    else if (cursor.takeKeyword("from")) scale.range = parseRange(cursor, offset);
    else if (cursor.takeKeyword("log")) scale.isLog = true;
    else scale.stops.push(...parseStops(cursor, SCALE_EXAMPLE));
  });

  const { stops, range, mid, isLog } = scale;
  if (stops.length < 2) cursor.fail("a scale needs two colours or more, or a palette", SCALE_EXAMPLE, start);
  if (range && mid !== undefined && (mid - range[0]) * (mid - range[1]) > 0) {
    cursor.fail("mid must lie between from and to", "r => scale(rdbu, from -1 to 1, mid 0)", start);
  }
  if (isLog && [...(range ?? []), mid ?? 1].some((value) => value <= 0)) {
    const example = "n => scale(viridis, log, from 1 to 1000)";
    cursor.fail("on a log scale, from, to and mid must be above 0", example, start);
  }
  return scale;
}

function parseBar(cursor: RuleCursor): Bar {
  const colors: Rgba[] = [];
  let range: Extent | undefined;
  const hasLegend = parseArgumentList(cursor, BAR_EXAMPLE, (offset) => {
    if (cursor.takeKeyword("from")) {
      range = parseRange(cursor, offset);
      if (range[0] > range[1]) cursor.fail("a bar's range must run upwards", BAR_EXAMPLE, offset);
      return;
    }
    const name = takeColorText(cursor) ?? cursor.expected("a colour", BAR_EXAMPLE);
    if (colors.length === 2) {
      cursor.fail("a bar has two colours at most: above and below zero", BAR_EXAMPLE, offset);
    }
    colors.push(parseColor(name) ?? cursor.fail(describeUnknownColor(name), BAR_EXAMPLE, offset));
  });
  const [positive = STEELBLUE, negative = positive] = colors;
  return { kind: "bar", positive, negative, range, hasLegend };
}

function parseCategories(cursor: RuleCursor): Categories {
  const given: Rgba[][] = [];
  let isGradient = false;
  const hasLegend = parseArgumentList(cursor, CATEGORIES_EXAMPLE, () => {
    const distinct = cursor.attempt(() => distinctColors(cursor.takeWord() ?? ""));
    const colors = distinct ?? parseStops(cursor, CATEGORIES_EXAMPLE);
    isGradient ||= !distinct && colors.length > 1;
    given.push(colors);
  });
  return { kind: "categories", colors: given.length > 0 ? given.flat() : OKABE_ITO, isGradient, hasLegend };
}

function parseRange(cursor: RuleCursor, offset: number): Extent {
  const example = "share => scale(viridis, from 0 to 100)";
  const from = cursor.requireNumber(example);
  if (!cursor.takeKeyword("to")) cursor.expected("to", example);
  const to = cursor.requireNumber(example);
  if (from === to || !Number.isFinite(to - from)) {
    cursor.fail("from and to must be finite, and differ", example, offset);
  }
  return [from, to];
}

function parseStops(cursor: RuleCursor, example: string): Rgba[] {
  const { offset } = cursor;
  const name = takeColorText(cursor) ?? cursor.expected("a colour or a palette", example);
  const color = parseColor(name);
  const stops = color ? [color] : paletteStops(name);
  if (stops) return stops;
  const [nearest = ""] = byLikeness(name, [...PALETTE_NAMES, ...colorNames()]);
  const reason = PALETTE_NAMES.includes(nearest)
    ? `unknown palette "${name}"; did you mean "${nearest}"?`
    : describeUnknownColor(name);
  return cursor.fail(reason, example, offset);
}

function takeColorText(cursor: RuleCursor): string | undefined {
  return cursor.takeQuoted() ?? cursor.take(COLOR);
}
