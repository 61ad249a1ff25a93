import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { BOOTSTRAP_3, useBrowser } from "../../support/browser.js";
import { classesOf, column, nodesOf, textOf, textsWith, withoutBlock } from "../../support/html.js";
import { inPdf, unreadable } from "../../support/pixels.js";
import { tools } from "../../support/project.js";
import { grid, outcome, run } from "../../support/rules.js";

const TEAMS = grid(
  "*id | *team | *q1 | *q2 | *q3 | *the plan",
  "101 | Ada | 1 | 5 | -9 | 4",
  "102 | Bo | 9 | 2 | 4 | 8",
  "103 | Ada | 7 | NA | 7 | NA",
  "104 | Abe | 3 | 3 | 6 | 3",
);
const MODELS = grid(
  "* | *3:A | *2:B",
  "*term | *est | *se | *p | *est | *p",
  "x | 1.5 | 2 | 0.01 | 0.2 | 0.9",
  "y | 3 | 1 | 0.5 | 4 | 0.02",
);
const KEYWORDS = grid("*where | *except | *per | *mean | *to | *abs | *starts", "1 | 2 | 3 | 4 | 5 | 6 | 7");

it.each([
  [TEAMS, "q1 > q2", "9"],
  [TEAMS, 'q1 >= "the plan"', "9 3"],
  [TEAMS, "q1 == `the plan`", "3"],
  [TEAMS, "q1 != q2", "1 9"],
  [TEAMS, "not q1 < col(4)", "9 3"],
  [TEAMS, "q3 between q2 and q1", "4"],
  [TEAMS, 'q1 is max where team == "Ada"', "7"],
  [TEAMS, "q1 is max where < 5", "3"],
  [TEAMS, "q1 > mean() where team != Bo", "7"],
  [TEAMS, "id where q1 is min", "101"],
  [TEAMS, "where id == 101 and q1 < 2 | in team", "Ada"],
  [TEAMS, "q1 to q3 is max | per row", "5 9 7 7 6"],
  [TEAMS, "q3 to q1 is min | per table", "-9"],
  [TEAMS, "q1, q2 > mean() | per row", "5 9"],
  [TEAMS, "q1 to q3 is max where team == Ada | per table", "7 7"],
  [TEAMS, "except id, q1 to q3 > 5", "8"],
  [TEAMS, "id == 104 | in except id, team, q3", "3 3 3"],
  [TEAMS, "id == 104 | in q2 to q3", "3 6"],
  [TEAMS, "q1 > median()", "9 7"],
  [TEAMS, "q1 top 25%", "9"],
  [TEAMS, "q1 bottom 30%", "1 3"],
  [TEAMS, "abs(q3) > 6", "-9 7"],
  [TEAMS, "abs(q1 to q3) is max | per table", "-9 9"],
  [TEAMS, "abs(q3) > 6 and q3 < 0", "-9"],
  [TEAMS, "team is duplicate", "Ada Ada"],
  [TEAMS, "team is not duplicate", "Bo Abe"],
  [TEAMS, 'team starts with "A" and not ends with a', "Abe"],
  [column("0.1", "0.2", "0.3"), "v >= mean()", "0.2 0.3"],
  [column("007", "7", "NA", "NA"), "v is duplicate", ""],
  [MODELS, "p < 0.05 | in est", "1.5 4"],
  [MODELS, "p < 0.05 | in se", "2"],
  [MODELS, "p < 0.05 | in term", "x y"],
  [MODELS, "est > 1 and p < 0.05", "1.5 0.01 4 0.02"],
  [MODELS, "p < 0.05 | in A, B", "1.5 2 0.01 4 0.02"],
  [MODELS, '"A p" < 0.05 | in B', "0.2 0.9"],
  [column("5 (10%)", "5 (20%)"), "v is duplicate", ""],
  [MODELS, "est > p", "1.5 3 4"],
  [MODELS, "est is max where p > 0.1", "0.2 3"],
  [MODELS, '"A p" < 0.05 | in "B est"', "0.2"],
  [MODELS, "p < 0.05 | in est to p", "1.5 2 0.01 4 0.02"],
  [grid("*2:est | *2:p", "*A | *B | *A | *B", "1 | 2 | 0.9 | 0.01"), "p < 0.05 | in est", "2"],
  [grid("*est | *p | *est | *p", "1 | 0.9 | 2 | 0.01"), "p < 0.05 | in est", "2"],
  [KEYWORDS, "where, except, per, mean, to, abs, starts > 1", "2 3 4 5 6 7"],
  [KEYWORDS, "where is max | in except", "2"],
  [KEYWORDS, "except (> 1) | in per per row", "3"],
  [KEYWORDS, "where to per > 1", "2 3"],
  [KEYWORDS, "abs(> 1)", "6"],
  [KEYWORDS, "to > mean where where == 1", "5"],
  [grid("*status | *late", "late | paid", "paid | paid"), "status == late", "late"],
  [grid("*status | *late", "due | due", "paid | due"), "status == late", "due"],
  [grid("*status | *late", "due | due"), 'status == "late"', ""],
  [column("1B", "2B"), "v == 1B", "1B"],
  [column("1.0K", "2K"), "v == 1K", "1.0K"],
])("%#: picks by $1", async (source, selection, picks) => {
  expect(await outcome(source, selection), selection).toEqual([picks]);
});

it("warns of a compared column that is not there, and of an exception that is not", async () => {
  expect(await outcome(TEAMS, "q1 > plna")).toEqual([
    "",
    expect.stringMatching(/no table has the column "plna"/),
  ]);
  expect(await outcome(TEAMS, "except idd > 1")).toEqual(["", expect.stringMatching(/"idd".*"id"/)]);
});

it.each([
  ["v => scale(blues, log)", [0, 1, 2], /"0" in column "v" is not above 0/],
  ["=> categories(red)", ["a", "b"], /"b" in column "v" is one of 2 categories for 1 colour/],
  ["v => bar()", ["2024-01-01"], /is a date/],
])("%s warns of what it cannot paint", async (rules, cells, message) => {
  expect((await highlight(column(...cells), { rules })).warnings).toMatchObject([
    { message: expect.stringMatching(message) },
  ]);
});

it("bold and its like add to the colours of other rules, and give no id", async () => {
  const html = await run(column(1, 2), ["v is max => italic", "v => #bgred", "v is max => bold"], {
    ids: "all",
  });
  const cells = nodesOf(html).filter((node) => node.tagName === "td");
  expect(cells.map(classesOf)).toEqual([["hh-bgred"], ["hh--italic", "hh-bgred", "hh--bold"]]);
  expect(await run(column(1), "v => bold")).not.toContain(" id=");
});

describe("a legend", () => {
  const linesOf = (html) =>
    nodesOf(html)
      .find((node) => classesOf(node).includes("hh--legend"))
      .childNodes.map((line) => textOf(line).replace(/\s+/g, " ").trim());

  it.each([
    ["q1 => scale(viridis, log, legend)", ["q1 1 9 (log)"]],
    ["q1, q3 => scale(rdbu, mid 0, legend)", ["q1 1 9", "q3 -9 0 7"]],
    ["q1 to q3 => scale(blues, from -10 to 10, legend) per table", ["-10 10"]],
    ["q1 to q3 => scale(blues, legend) per row", ["min max"]],
    ["team => categories(legend)", ["team Ada Bo Abe"]],
    ["q3 => bar(blue, red, legend)", ["q3 -9 0 7"]],
  ])("for %s", async (rule, lines) => {
    expect(linesOf(await run(TEAMS, rule))).toEqual(lines);
  });

  it("has the cells' text as text", async () => {
    const html = await run(column("&lt;b&gt;", "{#nothing x}"), "v => categories(legend)");
    expect(linesOf(html)).toEqual(["v <b> {#nothing x}"]);
  });

  it("stays without rules, and goes with new ones", async () => {
    const once = await run(TEAMS, "q1 => scale(viridis, legend)");
    expect(await run(once, [])).toBe(once);
    expect(await run(once, "q2 is max => bold")).toBe(await run(TEAMS, "q2 is max => bold"));
    expect(textsWith(withoutBlock(await run(once, "q2 => scale(blues, legend)")), "hh--legend")).toHaveLength(
      1,
    );
  });
});

describe.skipIf(!tools.chromium)("in Chromium", () => {
  const view = useBrowser();

  it("text styles beat a table's own, and a bar has room", async () => {
    const head = "<style>#t td, #t span { font: 16px serif; text-decoration: none }</style>";
    const body = '<table id="t"><tr><th>v<th>w<tr><td><p><span>1</span></p><td>2</table>';
    await view.show(body, { head, rules: ["v => bold italic underline strike", "w => bar()"] });
    const seen = await view.tab.evaluate(() => {
      const [cell, barred] = document.querySelectorAll("td");
      const { fontWeight, fontStyle } = getComputedStyle(cell.querySelector("span"));
      return [fontWeight, fontStyle, getComputedStyle(cell).textDecorationLine, barred.offsetWidth >= 96];
    });
    expect(seen).toEqual(["700", "italic", "underline line-through", true]);
  });

  it.skipIf(!tools.pdftoppm).each([
    ["Bootstrap 3", BOOTSTRAP_3],
    ["a dark page", "<style>body { background: #111; color: #eee }</style>"],
  ])("a legend stands under its table, and prints, with %s", async (_, head) => {
    await view.show(column("oak", "elm"), { head, rules: "v => categories(navy, gold, legend)" });
    await view.tab.emulateMedia({ media: "print" });
    const seen = await view.tab.evaluate(() => {
      const swatch = document.querySelector(".hh--legend i");
      const { backgroundColor, printColorAdjust } = getComputedStyle(swatch);
      const { top, width } = swatch.getBoundingClientRect();
      return [
        backgroundColor,
        printColorAdjust,
        width > 5,
        top > document.querySelector("table").getBoundingClientRect().bottom,
      ];
    });
    expect(seen).toEqual(["rgb(0, 0, 128)", "exact", true, true]);
    await view.tab.evaluate(() => document.querySelector("table").remove());
    expect(unreadable(inPdf(await view.tab.pdf({ printBackground: true }), ["oak", "elm"]))).toEqual([]);
    await view.tab.emulateMedia({ media: null });
  });
});
