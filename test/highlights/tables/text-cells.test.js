import fc from "fast-check";
import { expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { forEachTableTree } from "../../../src/page/tree.ts";
import { runs } from "../../support/runs.js";

it("builds no nodes for a cell of mere text, unless the cell is inside another", () => {
  const text = `<table>
    <tr><th>a</th><td align="right">1</td><td><b>2</b></td><td><table><tr><td>3</td></tr></table></td></tr>
  </table>`;
  const trees = [];
  forEachTableTree({ text, isXml: false }, (tree) => trees.push(tree));
  const [{ elements }] = trees;
  expect(elements.map(({ name }) => name).join(" ")).toBe("table tr td b td table tr td");
  expect(elements[1].textCells.map(({ start, end }) => text.slice(start, end))).toEqual([
    "<th>a</th>",
    '<td align="right">1</td>',
  ]);
});

const cell = fc
  .tuple(
    fc.constantFrom("td", "td", "th"),
    fc.constantFrom("", "", ' colspan="2"', ' rowspan="2"', " hidden", ' style="padding-left: 2em"'),
    fc.constantFrom("", "1.26", "7", "7", "&nbsp;a", "b", "<b>3</b>", "4<!-- -->5", "8 #bgred", "{#bgred 9}"),
    fc.constantFrom(true, true, true, false),
  )
  .map(
    ([name, attributes, text, isClosed]) => `<${name}${attributes}>${text}${isClosed ? `</${name}>` : ""}`,
  );
const row = fc.array(cell, { maxLength: 4 }).map((cells) => `<tr>${cells.join("")}</tr>`);

// With a selector, the whole page becomes a tree in which every cell has its nodes.
it("reads cells without nodes as it reads those with nodes", async () => {
  const rules = ["a to c is max => bold per row", "b is min => #bggold per group", "c => bar(steelblue)"];
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 6 }), async (rows) => {
      const page = `<table><thead><tr><th>a</th><th>b</th><th>c</th></tr></thead>${rows.join("\n")}</table>`;
      const lean = await highlight(page, { rules, digits: 1 });
      const full = await highlight(page, { rules, digits: 1, table: "table" });
      expect([lean.html, lean.warnings]).toEqual([full.html, full.warnings]);
    }),
    runs(100),
  );
});
