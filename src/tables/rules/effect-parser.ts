import { byLikeness } from "../../base/nearest.js";
import { colorNames, describeUnknownColor, parseColor } from "../../color/parse.js";
import type { Rgba } from "../../color/rgba.js";
import { TAG_PATTERN } from "../../markers/tag.js";
import type { RuleCursor } from "./cursor.js";
import { PALETTE_NAMES, paletteStops } from "./palettes.js";
import type { Effect, Scale } from "./rule.js";

/** A comma after a tag separates effects; it is not part of the tag's value. */
const TAG = new RegExp(`${TAG_PATTERN}(?<!,)`, "y");
const COLOR = /[\w-]+\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|[^\s,()]+/y;
const SCALE_EXAMPLE = "change => scale(blue, white, red, mid 0)";
const BAR_EXAMPLE = "sales => bar(steelblue)";

export function parseEffects(cursor: RuleCursor): Effect[] {
  const required = (): Effect =>
    parseEffect(cursor) ?? cursor.expected("an effect (#tag, .class, scale() or bar())");
  const effects: Effect[] = [];
  for (
    let effect: Effect | undefined = required();
    effect;
    effect = cursor.takeSign(",") ? required() : parseEffect(cursor)
  ) {
    effects.push(effect);
  }
  return effects;
}

function parseEffect(cursor: RuleCursor): Effect | undefined {
  const { offset } = cursor;
  const tag = cursor.take(TAG);
  if (tag !== undefined) return { kind: "tag", tag, offset };
  if (cursor.take(/scale\s*\(/iy) !== undefined) return parseScale(cursor);
  if (cursor.take(/bar\s*\(/iy) === undefined) return undefined;
  const start = cursor.offset;
  const written = takeColorText(cursor) ?? "steelblue";
  const color = parseColor(written) ?? cursor.fail(describeUnknownColor(written), BAR_EXAMPLE, start);
  if (!cursor.takeSign(")")) cursor.expected(")", BAR_EXAMPLE);
  return { kind: "bar", color };
}

function parseScale(cursor: RuleCursor): Scale {
  const scale: Scale = { kind: "scale", stops: [] };
  const start = cursor.offset;
  do {
    const { offset } = cursor;
    if (cursor.takeKeyword("mid")) {
      scale.mid = cursor.requireNumber(SCALE_EXAMPLE);
    } else if (cursor.takeKeyword("from")) {
      scale.range = parseRange(cursor, offset);
    } else {
      scale.stops.push(...parseStops(cursor));
    }
  } while (cursor.takeSign(",") || cursor.peek(/(?:mid|from)\b/iy));
  if (!cursor.takeSign(")")) cursor.expected("a comma or )", SCALE_EXAMPLE);

  const { stops, range, mid } = scale;
  if (stops.length < 2) cursor.fail("a scale needs two colours or more, or a palette", SCALE_EXAMPLE, start);
  if (range && mid !== undefined && (mid - range[0]) * (mid - range[1]) > 0) {
    cursor.fail("mid must lie between from and to", "r => scale(rdbu, from -1 to 1, mid 0)", start);
  }
  return scale;
}

function parseRange(cursor: RuleCursor, offset: number): [number, number] {
  const example = "share => scale(viridis, from 0 to 100)";
  const from = cursor.requireNumber(example);
  if (!cursor.takeKeyword("to")) cursor.expected("to", example);
  const to = cursor.requireNumber(example);
  if (from === to || !Number.isFinite(to - from)) {
    cursor.fail("from and to must be finite, and differ", example, offset);
  }
  return [from, to];
}

function parseStops(cursor: RuleCursor): Rgba[] {
  const { offset } = cursor;
  const written = takeColorText(cursor) ?? cursor.expected("a colour or a palette", SCALE_EXAMPLE);
  const color = parseColor(written);
  const stops = color ? [color] : paletteStops(written);
  if (stops) return stops;
  const [nearest = ""] = byLikeness(written, [...PALETTE_NAMES, ...colorNames()]);
  const reason = PALETTE_NAMES.includes(nearest)
    ? `unknown palette "${written}"; did you mean "${nearest}"?`
    : describeUnknownColor(written);
  return cursor.fail(reason, SCALE_EXAMPLE, offset);
}

function takeColorText(cursor: RuleCursor): string | undefined {
  return cursor.takeQuoted() ?? cursor.take(COLOR);
}
