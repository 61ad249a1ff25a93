import { expect, it } from "vitest";
import { convert, READABLE_CSS } from "../../support/html.js";

const row = (cells) => `<table><tr>${cells}</tr></table>`;

it.each([
  ["<td>25 #hot</td>", '<td id="hot" class="hh-hot">25</td>'],
  ["<th>#hot 25</th>", '<th id="hot" class="hh-hot">25</th>'],
  ["<td>a #hot b</td>", '<td id="hot" class="hh-hot">a b</td>'],
  ["<td>#hot</td>", '<td id="hot" class="hh-hot"></td>'],
  ["<td>\n25\n.warn\n</td>", '<td class="warn">\n25\n</td>'],
  ["<td>25 .warn #hot</td>", '<td id="hot" class="warn hh-hot">25</td>'],
  ["<td><p><b>1&nbsp;#ink</b>\u00a0#hot</p></td>", '<td id="ink" class="hh-ink hh-hot"><p><b>1</b></p></td>'],
  ["<td>1<br>#hot</td>", '<td id="hot" class="hh-hot">1<br></td>'],
  ["<td>1 #hot<td>2 #hot", '<td id="hot" class="hh-hot">1<td class="hh-hot">2'],
  ["<td>{#ink 1} #hot</td>", '<td id="hot" class="hh-hot"><span id="ink" class="hh-ink">1</span></td>'],
  ["<td>1 #bg:rgb(1, 2, 3)</td>", '<td id="bg:rgb(1,_2,_3)" class="hh-bg:rgb(1,_2,_3)">1</td>'],
  ["<TD ID=a CLASS='x  &amp;'>1 #hot</TD>", "<TD ID=a CLASS='x  &amp; hh-hot'>1</TD>"],
  ["<td class=x align=right>1 .warn</td>", '<td class="x warn" align=right>1</td>'],
  ["<td class>1 .warn</td>", '<td class="warn">1</td>'],
  ["<td class=warn>1 .warn</td>", "<td class=warn>1</td>"],
  ["<td title=>1 .warn</td>", '<td class="warn" title=>1</td>'],
  [
    `<td>a ${row("<td>1 #ink</td>")} #hot</td>`,
    `<td id="hot" class="hh-hot">a ${row('<td id="ink" class="hh-ink">1</td>')}</td>`,
  ],
])("tags %s", async (cells, expected) => {
  expect(await convert(row(cells), { tags: READABLE_CSS })).toMatchObject({ html: row(expected), codes: [] });
});

it.each([
  "#1 rank",
  "C#",
  "#ff0000",
  "#rstats",
  "#box2",
  "page#hot",
  "#hot,",
  "#hotter stuff",
  "1<b>#hot</b>",
  ".warn first",
  "file.warn",
  ".5",
  "1 .warn <code>x</code>",
  "<code>1 #hot</code>",
])("leaves %s as text, without a warning", async (text) => {
  const source = row(`<td>${text}</td>`);
  expect(await convert(source)).toMatchObject({ html: source, codes: [] });
});

it.each([
  ["1 #hto", "#hot"],
  ["1 #bgyelow", "#bgyellow"],
  ["1 #bg:ornage", "orange"],
  ["1 .wran", ".warn"],
])("warns of the near miss %s", async (text, meant) => {
  const { warnings } = await convert(row(`<td>${text}</td>`));
  expect(warnings).toMatchObject([{ message: expect.stringContaining(meant), line: 1, column: 18 }]);
});

it("leaves a hashtag outside a table", async () => {
  expect((await convert("<p>25 #hot</p>")).html).toBe("<p>25 #hot</p>");
});

it("takes the !important from an inline colour that would hide the tag's", async () => {
  const cell = (tag) => row(`<td style="background: red !important">1 ${tag}</td>`);
  for (const [tag, style] of Object.entries({ "#hot": "red", "#bgblue": "red", "#ink": "red !important" })) {
    const { html, codes } = await convert(cell(tag), { tags: READABLE_CSS });
    expect([/ style="background: (.*?)"/.exec(html)[1], codes]).toEqual([style, []]);
  }
  const commented = row('<td style="/* a */ background: red !important">1 #hot</td>');
  expect((await convert(commented)).codes).toEqual(["inline-important"]);
});
