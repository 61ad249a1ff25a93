import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { classesOf, column, nodesOf, table, textOf, textsWith, withoutBlock } from "../../support/html.js";
import { project } from "../../support/project.js";
import { picked, run } from "../../support/rules.js";
import { runs } from "../../support/runs.js";

const ORDERS = table(
  ["Status", "Unit  price", "top", "due"],
  [
    ["late", 150, 1, "2024-01-31 12:00"],
    ["Late fee", 20, 2, "2024-02-01"],
    ["paid", 300, 2, "NA"],
    ["—", "N/A", 3, "2023-12-31"],
  ],
);

describe("conditions", () => {
  it.each([
    ["`unit price` > 150", "300"],
    ["UnitPrice >= 150", "150 300"],
    ["col(2) between 200 and $1,000.5", "300"],
    ["col(2) in (150,300)", "150 300"],
    ["col(2) != 20", "150 300"],
    ["col(2) between 150 and 20", "150 20"],
    ["col(2) > 10 and < 200", "150 20"],
    ["col(2) not (< 100 or > 200)", "150"],
    ["not col(2) > 100", "20"],
    ['status == "late"', "late"],
    ["status != late", "Late fee paid"],
    ["status in (late, “paid”)", "late paid"],
    ["status not in (late)", "Late fee paid"],
    ['status contains "fee"', "Late fee"],
    ["is missing", "NA — N/A"],
    ["due is not missing", "2024-01-31 12:00 2024-02-01 2023-12-31"],
    ["top, col(2) is max", "300 3"],
    ["is min", "1 20 2023-12-31"],
    ["`top` bottom 2", "1 2 2"],
    ["top > 2", "3"],
    ['due > "2024-01-31"', "2024-02-01"],
    ['due == "2024-01-31"', "2024-01-31 12:00"],
    ["> 100", "150 300"],
    ["top == 2 or top == 1 and col(2) > 200 | in status", "Late fee paid"],
    ['status == "late" and col(2) > 100', "late 150"],
    ["col(2) < 100 | in row", "Late fee 20 2 2024-02-01"],
    ["top == 3 | in status, due", "— 2023-12-31"],
    ["top", "1 2 2 3"],
  ])("%s", async (selection, expected) => {
    expect(await picked(ORDERS, selection)).toBe(expected);
  });
});

describe("the grid", () => {
  const cells = (...rows) => `<table>${rows.map((row) => `<tr>${row}`).join("")}</table>`;
  const STACKED =
    "<table><thead><tr><th colspan=5>Title<tr><th rowspan=2>g<th colspan=2>Men<th colspan=2>Women<tr><th>n<th>m<th>n<th>m<tbody><tr><td>a<td>1<td>2<td>3<td>4</table>";
  it.each([
    ["a column's own header", STACKED, "n > 0", "1 3"],
    ["stacked headers read downwards", STACKED, '"Women n" > 0', "3"],
    ["a heading over columns", STACKED, "men > 0", "1 2"],
    ["rowspan", cells("<th>g<th>n", "<td rowspan=2>a<td>1", "<td>8"), "n > 5 | in row", "a 8"],
    ["colspan", cells("<th>a<th>b<th>c", "<td colspan=2>1<td>2"), "c > 0", "2"],
    [
      "rowspan=0, which ends with its section",
      "<table><tbody><tr><th>g<th>n<tr><td rowspan=0>a<td>1<tr><td>2<tbody><tr><td>b<td>3</table>",
      "n > 0",
      "1 2 3",
    ],
    [
      "enormous spans",
      cells("<th colspan=999999999>a<th>n", "<td colspan=1000 rowspan=999999999>x<td>1", "<td>2"),
      "col(1001) > 1",
      "2",
    ],
    [
      "a spreadsheet's title and empty rows",
      cells("<td>Sales<td><td>", "<td><td><br><td>", "<td>Region<td>2023<td>2024", "<td>N<td>1<td>2"),
      "2024 > 0",
      "2",
    ],
    [
      "a spreadsheet's merged headers",
      cells("<td rowspan=2>g<td colspan=2>s", "<td>n<td>m", "<td>a<td>1<td>2"),
      "m > 0",
      "2",
    ],
    [
      "a title in the thead",
      "<table><thead><tr><th colspan=2>T<tbody><tr><td>g<td>n<tr><td>a<td>1</table>",
      "n > 0",
      "1",
    ],
    [
      "a sheet's column letters",
      "<table><thead><tr><th><th id=0C0>A<th id=0C1>B<tbody><tr><th>1<td>g<td>n<tr><th>2<td>a<td>7</table>",
      "n > 0",
      "7",
    ],
    ["years as headers", cells("<td>2023<td>2024", "<td>1<td>2"), "> 0", "1 2"],
    [
      "quantiles and dates as headers",
      cells("<td>stat<td>mean<td>25%<td>2024-01-01", "<td>a<td>1<td>2<td>3"),
      "> 0",
      "1 2 3",
    ],
    [
      "numbers as headers, where a rule names one",
      cells("<td>name<td>1<td>2", "<td>a<td>3<td>4"),
      "2 > 0",
      "4",
    ],
    ["words without a header", cells("<td>a<td>late", "<td>b<td>late"), "== late", "late late"],
    ["words with a header", cells("<td>name<td>state", "<td>b<td>late"), "state != paid", "late"],
    [
      "digits that are not part of the number",
      column(
        "5<br>200",
        '<span style="display:none">9</span>5',
        "5<sub>2</sub>",
        '12<span style="vertical-align:super">1</span>',
        "60<br>(2)",
      ),
      "v > 50",
      "60(2)",
    ],
    [
      "a decimal mark that only the standard errors show",
      column("1,234 (0,05)", "7,345 (0,12)"),
      "v < 5",
      "1,234 (0,05)",
    ],
    ["no header at all", cells("<td>a<td>1", "<td>b<td>2"), "> 0", "1 2"],
    [
      "group rows and footers",
      "<table><tr><th>a<th>b<tr><td colspan=2>7<tr><th>8<th>8<tr><td>1<td>2<tfoot><tr><td>9<td>9</table>",
      "> 0",
      "1 2",
    ],
    ["row headers, unnamed", cells("<th><th>n", "<th>7<td>1"), "> 0", "1"],
    ["row headers, named", cells("<th>id<th>n", "<th>7<td>1", "<th>8<td>2"), "id == 8 | in n", "2"],
    [
      "nested tables, each with its own extremes",
      cells("<th>v", "<td>1", `<td>${column(5, 9)}`, "<td>2"),
      "v is max",
      "9 2",
    ],
    ["a skipped table", `<div class="highlight-skip">${column(1)}</div>${column(2)}`, "v > 0", "2"],
    ["a marked header and cell", table(["v #ink"], [["{#ink 5}"], ["1"]]), "v > 2", "5"],
    [
      "footnotes and powers",
      table(
        ["p<sup>a</sup>"],
        [["1<sup>2</sup>"], ['10<a href="#n"><sup>3</sup></a>'], ["1.2 × 10<sup>3</sup>"]],
      ),
      "p > 11",
      "1.2 × 103",
    ],
  ])("honours %s", async (_, source, selection, expected) => {
    expect(await picked(source, selection)).toBe(expected);
  });

  it("takes 100,000 rows", { tags: "slow" }, async () => {
    const source = table(
      ["n"],
      Array.from({ length: 100_000 }, (_, index) => [index]),
    );
    const html = await run(source, ["n => scale(viridis)", "n top 3 => #bgred"]);
    expect(html.match(/class="hh-bgred"/g)).toHaveLength(3);
    expect(html.match(/<td class="hh--scale/g)).toHaveLength(99_997);
  });

  it("refuses a grid of more than 50 million places", async () => {
    const source = `<table><tr>${"<td>1".repeat(10_000)}${"<tr><td>1".repeat(5000)}</table>`;
    await expect(run(source, "> 0 => #bgred")).rejects.toMatchObject({ code: "table-too-large" });
  });

  it("refuses more than 2 million elements", () => {
    const { run: command } = project({ "a.html": "<br>".repeat(2_000_001) });
    expect(command(["a.html", "-r", "v > 1 => #bgred"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("2,000,000 elements"),
    });
    expect(command(["a.html"]).status).toBe(0);
  });
});

describe("the decimal mark", () => {
  it.each([
    ["from the column's clear cells", column("1.234", "2,5"), {}, "1.234"],
    ["from the page's language", `<html lang="de">${column("1.234", "5")}`, {}, "1.234"],
    ["a point by default", column("1.234", "1,234"), {}, "1,234"],
    ["from the option", `<html lang="de">${column("1.234", "1,234")}`, { decimal: "point" }, "1,234"],
  ])("%s", async (_, source, options, expected) => {
    expect(await picked(source, "v > 1000", options)).toBe(expected);
  });
});

describe("precedence", () => {
  it("the last matching rule gives a cell all its tags", async () => {
    const html = await run(column(1, 2), ["v > 0 => #ink .warn", "v > 1 => #bgred, #colgold"], {
      ids: "none",
    });
    expect(
      nodesOf(html)
        .filter((node) => node.tagName === "td")
        .map(classesOf),
    ).toEqual([
      ["hh-ink", "warn"],
      ["hh-bgred", "hh-colgold"],
    ]);
  });

  it("a typed hashtag beats a rule, in this run and in later ones", async () => {
    const source = column("1 #ink", "2 .warn", "3");
    expect(await picked(source, "v > 0")).toBe("3");
    expect(await picked(await run(source, []), "v > 0")).toBe("3");
  });

  it("a run without rules keeps the earlier results", async () => {
    const once = await run(
      table(
        ["a", "b", "c"],
        [
          [1, 1, 1],
          [2, 2, 2],
        ],
      ),
      ["a => scale(blues)", "b => bar(red)", "c > 1 => #bg:#123456"],
    );
    expect((await highlight(once)).html).toBe(once);
  });

  it("new rules leave no trace of old ones", async () => {
    const rule = fc.constantFrom(
      "v > 1 => #bgred",
      "v < 3 => #hot .warn",
      "v => scale(blues)",
      "v => bar() #ink",
      "w > 0 => #bgred in row",
      "v is max => bold",
      "v, w => scale(blues, legend) per table",
    );
    const cell = fc.tuple(
      fc.constantFrom(
        "",
        ' class="x"',
        ' class="right "',
        ' class=" a  b"',
        ' id="hot"',
        ' class="warn" title="t"',
      ),
      fc.constantFrom("1", "2", "3 #ink", "NA"),
    );
    const tables = fc
      .array(fc.tuple(cell, cell), { minLength: 1, maxLength: 4 })
      .map(
        (rows) =>
          `<table><tr><th>v<th>w${rows.map((row) => `<tr>${row.map(([attributes, text]) => `<td${attributes}>${text}`).join("")}`).join("")}</table>`,
      );
    const attributesOf = (html) =>
      nodesOf(html).map((node) =>
        Object.fromEntries((node.attrs ?? []).map(({ name, value }) => [name, value])),
      );
    await fc.assert(
      fc.asyncProperty(tables, rule, rule, async (source, earlier, later) => {
        const [direct, after] = [
          await run(source, later, { ids: "none" }),
          await run(await run(source, earlier, { ids: "none" }), later, { ids: "none" }),
        ];
        expect(attributesOf(after)).toEqual(attributesOf(direct));
        const withIds = await run(await run(source, earlier), later);
        expect(await run(withIds, later)).toBe(withIds);
      }),
      runs(100),
    );
  });
});

describe("choosing tables", () => {
  const source = `${table(["v"], [[1]], 'id="a"')}<div class="b">${column(2)}</div>${column(3)}`;
  it("by the table or its container", async () => {
    expect(await picked(source, "v > 0", { table: "#a, .b" })).toBe("1 2");
  });

  it("for one rule", async () => {
    expect(
      textsWith(await run(source, [{ table: ".b", rule: "v > 0 => #ink" }], { table: "#a" }), "hh-ink"),
    ).toEqual(["2"]);
  });

  it("refuses a broken selector, and warns of one that matches nothing", async () => {
    await expect(picked(source, "v > 0", { table: "td[" })).rejects.toThrow(/not a CSS selector/);
    expect((await highlight(source, { digits: 1, table: "#z" })).warnings).toMatchObject([
      { code: "unmatched-selector" },
    ]);
  });
});

describe("scales and bars", () => {
  const painted = async (effect, ...cells) =>
    nodesOf(await run(column(...cells), `v => ${effect}`))
      .filter((node) => node.tagName === "td")
      .map((node) => classesOf(node)[0]?.replace(/^hh--\w+-/, ""));

  it.each([
    ["scale(black, white)", [0, 5, 10, "NA"], ["000000", "636363", "FFFFFF", undefined]],
    ["scale(blue, yellow, red)", [7, 7], ["FFFF00", "FFFF00"]],
    ["scale(blue, yellow, red, mid 0)", [-2, 0, 10], ["0000FF", "FFFF00", "FF0000"]],
    ["scale(blue, yellow, red, mid 0)", [0, 10], ["FFFF00", "FF0000"]],
    ["scale(blue, rgb(1, 2, 3), red, from 0 to 10)", [-5, 5, "Inf"], ["0000FF", "010203", "FF0000"]],
    ["scale(blue, red from 10 to 0)", [0, 10], ["FF0000", "0000FF"]],
    ["scale(viridis)", [1, 2], ["440154", "FDE725"]],
    ["scale(RdBu_r)", [1, 2, 3], ["053061", "F7F7F7", "67001F"]],
    ["scale(transparent, red)", [0, 1, 2], ["00000000", "FF000080", "FF0000"]],
    ["scale(red, gold, navy, log)", [1, 100, 10000, 0], ["FF0000", "FFD700", "000080", undefined]],
    ["scale(black, white)", ["2024-01-01", "2024-01-11", "2024-01-21"], ["000000", "636363", "FFFFFF"]],
    ["scale(black, white, from 0:00 to 2:00)", ["0:00", "1:00"], ["000000", "636363"]],
    ["bar(blue, red, from -10 to 10)", [-5, 20], ["FF0000-250-500", "0000FF-500-1000"]],
    ["bar(from 10 to 20)", [15], ["4682B4-0-500"]],
    ["categories()", ["oak", "elm", "oak", "NA"], ["E69F00", "56B4E9", "E69F00", undefined]],
    ["categories(red, gold)", ["1,000", "5", "1000", "7"], ["FF0000", "FFD700", "FF0000", undefined]],
    ["categories(viridis)", ["a", "b"], ["440154", "FDE725"]],
    ["categories(dark2)", ["a", "b"], ["1B9E77", "D95F02"]],
    ["bar(red)", [5, 10, "NA"], ["FF0000-0-500", "FF0000-0-1000", undefined]],
    ["bar(red)", [-10, 0, 30], ["FF0000-0-250", "FF0000-250-250", "FF0000-250-1000"]],
  ])("%s on %j", async (effect, cells, expected) => {
    expect(await painted(effect, ...cells)).toEqual(expected);
  });
});

describe("digits", () => {
  const rounded = async (digits, ...cells) => withoutBlock(await run(column(...cells), [], { digits }));

  it.each([
    ["323.58333", "323.58"],
    ["160.2", "160.2"],
    ["1.50", "1.50"],
    ["2.001", "2"],
    ["0.125", "0.12"],
    [".456", ".46"],
    ["-0.001", "0"],
    ["&minus;1.236", "&minus;1.24"],
    ["$999,999.999", "$1,000,000"],
    ["1&nbsp;999.999", "2&nbsp;000"],
    ["<b>1.236</b>%<sup>1</sup>", "<b>1.24</b>%<sup>1</sup>"],
    ["1.236 (0.789)", "1.24 (0.789)"],
    ["&lt;0.001", "&lt;0.001"],
    ["1.236e-5", "1.236e-5"],
    ["v1.236", "v1.236"],
    ["1.236 kg", "1.24 kg"],
    ["1.236M", "1.24M"],
    ["0·236", "0·24"],
    ["١٫٢٣٦", "١٫٢٤"],
    ["05.03.2024", "05.03.2024"],
    ["1:05.236", "1:05.236"],
    ["<code>1.236</code>", "<code>1.236</code>"],
    ["12345678901234567.891", "12345678901234567.891"],
  ])("turn %s into %s", async (before, after) => {
    expect(await rounded(2, before)).toBe(column(after));
  });

  it("come before rules", async () => {
    expect(await picked(column("0.049", "0.04"), "v < 0.05", { digits: 2 })).toBe("0.04");
  });

  it("do not change how a second run reads the column", async () => {
    const once = await run(column("1,23456", "2,34567"), "v < 2 => #ink", { digits: 3 });
    expect(textsWith(once, "hh-ink")).toEqual(["1,235"]);
    expect(await run(once, "v < 2 => #ink", { digits: 3 })).toBe(once);
  });

  it("are the only change to a cell's text", async () => {
    const texts = (html) =>
      nodesOf(html)
        .filter((node) => node.tagName === "td")
        .map(textOf);
    expect(texts(await run(ORDERS, ["=> scale(magma) bar()", "is missing => #ink"]))).toEqual(texts(ORDERS));
  });
});

describe("warnings", () => {
  it("one for all the unreadable cells of a column, at the first", async () => {
    const { warnings } = await highlight(`\n${column(1, "5 kg", "NA", "2024-01-01")}`, {
      rules: ["v > 0 => #bgred", "V < 0 => #bgblue"],
    });
    expect(warnings).toMatchObject([
      {
        code: "unreadable-cell",
        line: 2,
        message: expect.stringMatching(/"5 kg" in column "v" is not a number.*1 more cell/),
      },
    ]);
  });

  it("none where the rule names no column", async () => {
    expect((await highlight(ORDERS, { rules: "> 0 => #bgred" })).warnings).toEqual([]);
  });

  it("one for a column that no page of the run has, with the nearest headers", () => {
    const { run: command } = project({ "a.html": ORDERS, "b.html": column(1), "c.html": "<p>none</p>" });
    const { stderr } = command([".", "-q", "-r", "v > 0 => #bgred", "-r", "top > 0 => #bgred in statsu"]);
    expect(stderr).toMatch(
      /^highlight-html: warning: no table has the column "statsu"; the nearest headers are "Status", .*\n$/,
    );
  });
});
