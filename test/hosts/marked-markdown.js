import { load } from "cheerio";
import fc from "fast-check";
import { expect } from "vitest";

/* Documents with markers wherever an attribute syntax looks for braces. `@` stands for a word. */

const OUTSIDE = ["@", "*@*", "**@**", "[@](#top)", "`@`", "![](a.png)", "{{ @ }}"];
const INSIDE = ["@", "@ @", "*@*", "@ `@`", "@ {@}", "@ {}", "@ &amp; @", "@ {{ @ > 1 }}", "@ {.warn @}"];
const BLOCKS = [
  (text) => text,
  (text) => `Above\n${text}`,
  (text) => `## ${text}`,
  (text) => `- ${text}`,
  (text) => `- Above\n  ${text}`,
  (text) => `> ${text}`,
  (text) => `| Above |\n| - |\n| ${text} |`,
];

const marker = fc
  .tuple(
    fc.constantFrom("{}", "{}", "<>"),
    fc.constantFrom("#bgyellow", "#box:red", ".warn"),
    fc.constantFrom(...INSIDE),
  )
  .map(([[open, close], tag, text]) => `${open}${tag} ${text.replaceAll("@", "marked@")}${close}`);
const phrase = fc
  .tuple(fc.constantFrom("", ...OUTSIDE), fc.constantFrom("", " "), marker)
  .map(([before, gap, marked]) => (before && before + gap) + marked);
const block = fc
  .tuple(fc.constantFrom(...BLOCKS), fc.array(phrase, { minLength: 1, maxLength: 3 }))
  .map(([wrap, phrases]) => wrap(phrases.join(" ")));

export const documents = fc.array(block, { minLength: 1, maxLength: 4 }).map((blocks) => {
  let count = 0;
  const text = blocks.join("\n\n").replaceAll("@", () => `word${count++}x`);
  return { text, words: text.match(/word\d+x/g), marked: text.match(/markedword\d+x/g) };
});

export function expectEveryWord(html, { words, marked }) {
  const $ = load(html);
  $("style").remove();
  expect($.text().match(/word\d+x/g)).toEqual(words);
  expect($.text()).not.toMatch(/#b|\.warn/);
  expect(
    $("span:not(span span)")
      .text()
      .match(/markedword\d+x/g),
  ).toEqual(marked);
}
