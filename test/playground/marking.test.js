import { expect, it } from "vitest";
import { passagesIn } from "../../src/playground/client/marking.ts";

/** ‹ and › stand around the selection. */
function passages(written, isMarkdown = true) {
  const text = written.replace(/[‹›]/g, "");
  const found = passagesIn(text, { start: written.indexOf("‹"), end: written.indexOf("›") - 1 }, isMarkdown);
  return typeof found === "string" ? found : found.map(({ start, end }) => text.slice(start, end));
}

it.each([
  ["a‹ b\nc ›d", ["b\nc"]],
  ["‹# Head\ntext\n\nmore›", ["Head", "text", "more"]],
  ["‹- a\n  b\n- [x] c\n> 1. d\n\n[^1]: e›", ["a\n  b", "c", "d", "e"]],
  ["‹| a | b \\| c |\n|-|:-|\n| 1 | |›", ["a", "b \\| c", "1"]],
  ["‹---\ntitle: T\n---\n::: note\na\n:::\n```\nb\n```\nc›", ["a", "c"]],
  ["wo‹›rd", ["word"]],
  ["| 1.2‹›5 |", ["1.25"]],
  ["‹[a](b) `c` {#x d}›", ["[a](b) `c` {#x d}"]],
])("marks the text of %j", (written, expected) => {
  expect(passages(written)).toEqual(expected);
});

it.each([
  ["a ‹› b", "Select"],
  ["---\ntitle: ‹T›\n---\n", "Front matter"],
  ["[a](‹b›)", "inside"],
  ["‹a } b›", "lone brace"],
])("refuses %j", (written, reason) => {
  expect(passages(written)).toContain(reason);
});

it("takes a page's selection whole, but not from within a tag", () => {
  expect(passages("<p>‹- a | <b>b</b>›", false)).toEqual(["- a | <b>b</b>"]);
  expect(passages('<p ‹id="a">b›', false)).toContain("inside");
});
