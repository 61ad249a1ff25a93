import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight, highlightFile } from "../../src/index.ts";
import { markSelection } from "../../src/playground/client/marking.ts";
import { TOUR } from "../../src/playground/tour.ts";
import { nodesOf, textsWith, withoutBlock } from "../support/html.js";
import { project } from "../support/project.js";
import { runs } from "../support/runs.js";

const TAG = "#bgplum";
const OPENING = `{${TAG} `;

/** Lines up a marked text with its source. Gives the offsets of each new marker's passage; throws at any other change. */
function passagesOf(text, { start, end, marked }) {
  const found = [];
  let [offset, index] = [start, 0];
  while (index < marked.length) {
    if (marked.startsWith(OPENING, index)) {
      // The brace that ends a marker is the last before the next marker that the source lacks.
      const next = marked.indexOf(OPENING, index + 1);
      const piece = marked.slice(index + OPENING.length, next < 0 ? undefined : next);
      const source = text.slice(offset, offset + piece.length - 1);
      let length = piece.length - 1;
      while (length >= 0 && `${source.slice(0, length)}}${source.slice(length)}` !== piece) length--;
      expect(length, marked).toBeGreaterThan(0);
      found.push({ start: offset, end: offset + length });
      offset += source.length;
      index += OPENING.length + piece.length;
    } else throw new Error(`no marker starts ${marked}`);
  }
  expect(offset).toBe(end);
  return found;
}

/** ‹ and › stand around the selection. */
function passages(written, isMarkdown = true) {
  const text = written.replace(/[‹›]/g, "");
  const selection = { start: written.indexOf("‹"), end: written.indexOf("›") - 1 };
  const marking = markSelection(text, selection, TAG, isMarkdown);
  if (typeof marking === "string") return marking;
  return passagesOf(text, marking).map(({ start, end }) => text.slice(start, end));
}

it.each([
  ["a‹ b\nc ›d", ["b\nc"]],
  ["‹# Head\ntext\n\nmore›", ["Head", "text", "more"]],
  ["‹- a\n  b\n- [x] c\n> 1. d\n\n[^1]: e›", ["a\n  b", "c", "d", "e"]],
  ["‹| a | b \\| c |\n|-|:-|\n| 1 | |›", ["a", "b \\| c", "1"]],
  ["‹---\ntitle: T\n---\n::: note\na\n:::\n```\nb\n```\nc›", ["a", "c"]],
  ["wo‹›rd", ["word"]],
  ["one\n\nt‹w›o\n\nthree", ["w"]],
  ["‹## A {#id}\n\n    code\n\n[b]: c\n\n- d\n\n    e›", ["A", "d", "e"]],
  ["‹| A #hot | 2 |›", ["A", "2"]],
  ["a**‹b›**c", ["**b**"]],
  ["‹a `b› c`", ["a"]],
  ["$5 ‹and› $6", ["and"]],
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
  ["# With ‹n=5›", "attributes"],
])("refuses %j", (written, reason) => {
  expect(passages(written)).toContain(reason);
});

it("marks what looks like attributes with a hex colour", () => {
  expect(markSelection("# .add()", { start: 0, end: 8 }, "#bg:#D55E00", true).marked).toBe(
    "{#bg:#D55E00 .add()}",
  );
});

it("marks each paragraph and cell of a page, and nothing within a tag", () => {
  expect(passages("<p>‹- a | <b>b</b>›", false)).toEqual(["- a | <b>b</b>"]);
  expect(passages('<p ‹id="a">b<td>c #hot<td><script>d</script>›', false)).toEqual(["b", "c"]);
  expect(passages('<p ‹id›="a">b', false)).toContain("inside");
});

const REPORT = `---
title: A report
---

# Sales ##

They rose by **a third**, or _so_ the ~~old~~ ==new== ledger_name says,[^1] in 50&nbsp;towns.\\
See [the list](http://a.test/b_(c) "All"), [notes] and [more][notes], at <http://a.test>; un**usual**ly \\*so\\*.

## Method {#method}

> Take \`a | b\` and $x^2$, with {#bggold a fill} and [this]{color=red}.
> - [x] one ![a plot](p.png)
>   goes on

1. First

   \`\`\`\`md
   \`\`\`
   code
   \`\`\`\`

   Last <b title="a > b">word</b> <!-- a note -->

Plain

    indented code

$$
a + b
$$

::: note
| town | n |
|:-|-:|
| Ayr #bgred | 3 |
:::

<div class="box">
<p>Raw text</p>
</div>

[notes]: http://a.test/notes
[^1]: Before tax.
`;
const PAGE = `<!doctype html><title>A page</title><style>p { top: 0 }</style>
<h1 id="a">Sales &amp; costs</h1><div><p>One <a href="b">link</a> and <code>a }</code>.<p>{#bggold Two} <!-- c --></div>
<table><tr><th>town<td>Ayr #bgred</td></table><pre>d</pre><script>let e = 1 < 2;</script><ul><li>f<li>g</ul>`;

describe.each([
  ["the tour", TOUR.text, true],
  ["a report", REPORT, true],
  ["a page", PAGE, false],
])("any selection in %s", (_, text, isMarkdown) => {
  const offset = fc.nat(text.length);
  const selections = fc.oneof(
    fc
      .tuple(offset, fc.nat(25))
      .map(([start, length]) => ({ start, end: Math.min(text.length, start + length) })),
    fc.tuple(offset, offset).map((ends) => ({ start: Math.min(...ends), end: Math.max(...ends) })),
  );
  const markingOf = (selection) => {
    const marking = markSelection(text, selection, TAG, isMarkdown);
    fc.pre(typeof marking !== "string");
    return marking;
  };

  it("gains markers only, around selected words only", () => {
    const property = fc.property(selections, (selection) => {
      for (const { start, end } of passagesOf(text, markingOf(selection))) {
        expect(text.slice(start, selection.start) + text.slice(selection.end, end)).not.toMatch(/\s/);
        expect(start <= selection.end && end >= selection.start).toBe(true);
      }
    });
    fc.assert(property, runs(500));
  });

  it("renders as before, but for the new colour", async () => {
    const site = project();
    const options = { tags: TOUR.styles, theme: "none", ids: "none" };
    const render = async (source) => {
      site.write("a.md", source);
      const { html, warnings } = await (isMarkdown
        ? highlightFile(site.at("a.md"), options)
        : highlight(source, options));
      const shape = nodesOf(withoutBlock(html)).filter(({ tagName }) => tagName && tagName !== "span");
      return {
        // The new fill may rightly be warned of, under a text colour that was there.
        warnings: warnings.map(({ code }) => code).filter((code) => code !== "low-contrast"),
        elements: shape.map(({ tagName, attrs }) => `${tagName} ${JSON.stringify(attrs)}`),
        text: withoutBlock(html)
          .replace(/<[^<>]*>/g, "")
          .replace(/\s+/g, " "),
        isMarked: textsWith(html, "hh-bgplum").length > 0,
      };
    };
    const expected = { ...(await render(text)), isMarked: true };
    const property = fc.asyncProperty(selections, async (selection) => {
      const { start, end, marked } = markingOf(selection);
      expect(await render(text.slice(0, start) + marked + text.slice(end)), marked).toEqual(expected);
    });
    await fc.assert(property, { ...runs(60), examples: [[{ start: 0, end: text.length }]] });
  });
});

it("starts no marker inside a sub- or superscript", () => {
  for (const text of ["CO~‹2›~ is", "10^‹6›^ are"]) expect(passages(text)).toContain("cannot stand inside");
  expect([passages("‹CO~2~› is"), passages("~~a‹b›c~~")]).toEqual([["CO~2~"], ["b"]]);
});
