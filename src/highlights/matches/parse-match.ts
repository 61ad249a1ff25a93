import { messageOf } from "../../base/diagnostics.js";
import { checkSelector } from "../../page/select.js";
import type { Tag } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";
import { RuleCursor } from "../tables/rules/cursor.js";
import { parseEffects } from "../tables/rules/effect-parser.js";
import { type Effect, type Grammar, requireTag } from "../tables/rules/rule-syntax.js";
import { plainTestOf } from "./plain-selectors.js";

/** One `--match`. */
export interface Match {
  /** As it was typed. */
  source: string;
  phrases: string[];
  patterns: RegExp[];
  effects: Effect[];
  /** The selector after `in`. */
  scope: string | undefined;
}

const MATCH: Grammar = {
  noun: "match",
  code: "invalid-match",
  example: '"TODO", /p < 0?\\.\\d+/ => #bggold bold in main',
};
/** A regular expression as JavaScript writes it. */
const PATTERN = /\/((?:[^\\/[]|\\[^]|\[(?:[^\\\]]|\\[^])*\])+)\/([a-z]*)/y;

/** `"phrase", /pattern/flags => effects in selector` */
export function parseMatch(typed: string): Match {
  // Front matter that also serves the bare Pandoc filter has backticks around the whole match.
  const source = typed.replace(/^`([^`]*)`$/, "$1");
  const cursor = new RuleCursor(source, MATCH);
  const match: Match = { source, phrases: [], patterns: [], effects: [], scope: undefined };
  do {
    const { offset } = cursor;
    const phrase = cursor.takeQuoted();
    if (phrase === undefined) match.patterns.push(parsePattern(cursor));
    else if (phrase.trim() === "") cursor.fail("this phrase is empty", undefined, offset);
    else match.phrases.push(phrase.trim());
  } while (cursor.takeSign(","));
  if (!cursor.takeSign("=>")) cursor.expected("a comma or =>");

  const { offset } = cursor;
  match.effects = parseEffects(cursor);
  if (match.effects.some(({ kind }) => kind !== "tag" && kind !== "style")) {
    cursor.fail(
      "scales, bars and categories need a table's values; give a tag or a text style",
      undefined,
      offset,
    );
  }
  if (cursor.takeKeyword("in")) match.scope = parseScope(cursor);
  else if (!cursor.isAtEnd) cursor.expected('a tag, a text style or "in"');
  return match;
}

function parsePattern(cursor: RuleCursor): RegExp {
  const { offset } = cursor;
  const [, body, flags = ""] = cursor.peek(PATTERN) ?? [];
  if (body === undefined) {
    if (cursor.peek(/\//y)) cursor.fail("this pattern is not closed; end it with /, and close each [ with ]");
    return cursor.expected("a phrase in quotes, or a /pattern/");
  }
  cursor.take(PATTERN);
  try {
    return new RegExp(new RegExp(body, flags), `${flags.replace(/[gy]/g, "")}g`);
  } catch (error) {
    const reason = messageOf(error).replace(
      /^Invalid regular expression: .*: | supplied to RegExp constructor/gs,
      "",
    );
    return cursor.fail(
      `this pattern is not a regular expression: ${reason.replace(/^./, (first) => first.toLowerCase())}`,
      undefined,
      offset,
    );
  }
}

function parseScope(cursor: RuleCursor): string {
  const { offset } = cursor;
  const selector =
    cursor.takeQuoted() ?? cursor.take(/.+/sy)?.trim() ?? cursor.expected("a CSS selector, such as pre");
  if (!cursor.isAtEnd) cursor.expected("the end");
  try {
    if (!plainTestOf(selector)) checkSelector(selector, "in");
  } catch (error) {
    cursor.fail(messageOf(error).replace(/^in: /, ""), undefined, offset);
  }
  return selector;
}

/** The tags of a match. The page's own styles define tags too, so each page is asked. */
export function tagsOfMatch({ source, effects }: Match, vocabulary: Vocabulary): Tag[] {
  return effects.flatMap((effect) => {
    if (effect.kind === "style") return effect.tag;
    return effect.kind === "tag" ? requireTag(effect, vocabulary, source, MATCH) : [];
  });
}
