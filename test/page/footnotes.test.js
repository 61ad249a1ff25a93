import { expect, it } from "vitest";
import { footnotePartOf } from "../../src/page/footnotes.ts";
import { buildTree } from "../../src/page/tree.ts";

it.each([
  ['<a class="footnote-ref" role="doc-noteref">', "mark"],
  ['<a class="footnote-reference brackets">', "mark"],
  ['<sup class="footnote">', "mark"],
  ['<span class="gt_footnote_marks">', "mark"],
  ['<a class="footnote-backref">', "backlink"],
  ['<a role="doc-backlink">', "backlink"],
  ['<div class="footnote">', "note"],
  ["<sup>", undefined],
])("to a footnote, %s is: %s", (text, part) => {
  expect(footnotePartOf(buildTree({ text, isXml: false }).elements[0].scanned)).toBe(part);
});
