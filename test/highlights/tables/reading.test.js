import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { formOf, quantityOf } from "../../../src/highlights/tables/reading/values.ts";
import { column } from "../../support/html.js";
import { grid, outcome } from "../../support/rules.js";
import { runs } from "../../support/runs.js";

/** Each case is a name, a table, a rule, what it picks, and a pattern for its warning, if it must give one. */
const check = (cases) =>
  it.each(
    cases.map(([name, source, selection, picks, warning, options]) => [
      name,
      { source, selection, picks, warning, options },
    ]),
  )("%s", async (_, { source, selection, picks, warning, options }) => {
    expect(await outcome(source, selection, options)).toEqual([
      picks,
      ...(warning ? [expect.stringMatching(warning)] : []),
    ]);
  });

describe("brackets", () => {
  const estimates = grid("*term | *m", "a | 1.5", " | (0.6)", "b | 2.5**", " | (0.2)");
  check([
    ["under an estimate they are a spread", estimates, "m < 2", "1.5"],
    ["and are neither missing nor least", estimates, "m is min or is missing", "1.5"],
    [
      "unless the option says otherwise",
      estimates,
      "m < 0",
      "(0.6) (0.2)",
      undefined,
      { brackets: "negative" },
    ],
    ["beside minus signs too", column("-1", "(0.5)", "2"), "v < 0", "-1"],
    [
      "t values and intervals are no data",
      grid("*t | *m", "a | -1", " | (-2.3)", " | [-2, 0.1]", "b | 3"),
      "m < 0",
      "-1",
    ],
    ["a row that is called SE", grid("*t | *m", "a | 1", "(SE) | (0.2)"), "m < 1", ""],
    ["a column that is called SE", grid("*b | *SE", "-1 | (0.2)", "2 | (0.9)"), "SE > 0.5", "(0.9)"],
    ["accounts are negative", grid("*item | *v", "rent | (1,200)", "sales | 3,400"), "v < 0", "(1,200)"],
    [
      "with a sum that has no label",
      grid("*i | *v", "a | (500)", "b | 300", " | (200)"),
      "v < 0",
      "(500) (200)",
    ],
    ["with a falling margin", grid("*i | *v", "a | (500)", "margin | -5%"), "v < -9", "(500)"],
    [
      "with small losses in the first row",
      grid("*item | *a | *b", "FX | (1) | (2)", "Sales | 5 | 7"),
      "< 0",
      "(1) (2)",
    ],
    ["in a region that is called SE", grid("*item | *SE", "Profit | (30)", "Sales | 200"), "< 0", "(30)"],
    ["a column of robust errors", grid("*b | *Robust Std. Err.", "5.2 | (1.1)"), "< 0", ""],
    [
      "beside the estimate, under one header",
      grid("*t | *2:Model", "x | 0.5 | (0.1)", "z | -1.2 | (0.3)"),
      "< 0",
      "-1.2",
    ],
    [
      "under a label that wraps",
      grid("*t | *m", "Years of | 0.52", "school | (0.11)", "Age | 0.1", " | (0.05)"),
      "< 0",
      "",
    ],
    [
      "named statistics under an estimate",
      grid("*t | *m", "x | 3.8.", " | t = 6.7", " | (0.01)", "z | 1"),
      "is max or < 0",
      "3.8.",
    ],
    ["without any labels", column("4", "(3)"), "v < 0", "(3)"],
    ["by the option", column("(3)", "4"), "v < 0", "", undefined, { brackets: "spread" }],
  ]);
});

describe("totals", () => {
  const sales = (...rows) => grid("*region | *v", ...rows);
  const CROSS = grid("* | *a | *b | *Sum", "2023 | 1 | 8 | 9", "2024 | 12 | 2 | 14", "Sum | 13 | 10 | 23");
  check([
    ...["Total", "TOTAL:", "Overall (N = 3)", "Gesamt", "Итого", "合计", "(all)"].map((label) => [
      `${label} in the last row`,
      sales("N | 10", "S | 30", `${label} | 99`),
      "v is max",
      "30",
    ]),
    ["in the first row", sales("All | 99", "N | 10", "S | 30"), "v is max", "30"],
    [
      "anywhere, if the figures add up",
      sales("N | 10.1", "S | 30.1", "Total | 40.3", "note | 1"),
      "v is max",
      "30.1",
    ],
    [
      "subtotals and their total",
      sales("a | 1", "b | 2", "Total ab | 3", "c | 4", "d | 5", "Total cd | 9", "Total assets | 12"),
      "v is max",
      "5",
    ],
    [
      "a longer label in its place",
      sales("World total | 8000", "China | 1400", "India | 1450"),
      "v is max",
      "1450",
    ],
    [
      "a total of two rows",
      grid("*g | *s | *v", "M | n | 10", " | % | 17", "Total | n | 60", " | % | 99"),
      "v is max",
      "17",
    ],
    [
      "a value called Total",
      grid("*id | *resection | *v", "P1 | Partial | 40", "P2 | Total | 90"),
      "v is max",
      "90",
    ],
    [
      "a sum among other statistics",
      grid("*2:sum | *2:count", "*a | *b | *a | *b", "9 | 7 | 2 | 3"),
      "is max | per row",
      "9",
    ],
    ["a firm called Total", sales("Eni | 10", "Total | 90", "BP | 30"), "v is max", "90"],
    [
      "a measure called Total something",
      sales("Total cholesterol | 200", "LDL | 120", "HDL | 50"),
      "v is max",
      "200",
    ],
    ["comparisons test them", sales("N | 10", "S | 30", "Total | 40"), "v > 20", "30 40"],
    ["statistics leave them out", sales("N | 10", "S | 30", "E | 14", "Total | 54"), "v > mean()", "30"],
    [
      "the option makes them data",
      sales("N | 10", "S | 30", "Total | 40"),
      "v is max",
      "40",
      undefined,
      { totals: "data" },
    ],
    ["where can ask for them", CROSS, 'a to b is max where col(1) == "Sum" | per row', "13"],
    ["a total column in a run", CROSS, "a to Sum is max | per table", "12"],
    ["or among all columns, with the rows' names", CROSS, "is max | per row", "8 12"],
    ["a total column by its name", CROSS, "Sum is max", "14"],
    [
      "a total column that is not the last",
      grid("*a | *b | *Total | *p", "1 | 5 | 6 | 0.1"),
      "a to Total is max | per row",
      "5",
    ],
  ]);
});

describe("what is no data", () => {
  check([
    [
      "a hidden row",
      '<table><tr><th>v<tr><td>5<tr style="display: none"><td>99<tr hidden><td>98<tr><td>7</table>',
      "v > 6",
      "7",
    ],
    [
      "pandas' dots",
      grid("* | *a | *... | *z", "*0 | 1 | ... | 2", "*... | ... | ... | ...", "*9 | 3 | ... | 4"),
      "a to z > 2 or is missing",
      "3 4",
    ],
    [
      "a note in the last row",
      grid("*t | *m", "a | 1", "Note: | *p&lt;0.1".replace("*", "&#42;")),
      "m > 0",
      "1",
    ],
    [
      "a model's summary",
      grid("* | *2:A", "term | est | p", "x | 1.5 | 0.01", "N | 2: 32", "R2 | 2:0.8 / 0.7"),
      "est is max or p > 1",
      "1.5 0.01",
    ],
  ]);
});

describe("headers in plain cells", () => {
  check([
    [
      "models' numbers under a header",
      grid("*Outcome: | *y | *z", "Model: | (1) | (2)", "x | 1 | 2"),
      "< 2",
      "1",
    ],
    [
      "labels under spanning th",
      grid("* | *2:A | *2:B", "term | est | p | est | p", "x | 1 | 0.01 | 2 | 0.5"),
      "p < 0.05 | in est",
      "1",
    ],
    [
      "but not data under one",
      grid("*2:name | *n", "Ada | Lovelace | 1", "Emmy | Noether | 2"),
      "n > 0",
      "1 2",
    ],
    [
      "a preamble set apart",
      grid("Source: census | 1977", " | ", "name | pop", "a | 365", "b | 868"),
      "is max",
      "868",
    ],
    [
      "a preamble above years",
      grid("Source | WDI", "Updated | 6/28/2024", " | ", "Country | 2020 | 2021", "Chad | 9 | 7"),
      "> 0",
      "9 7",
    ],
    [
      "a preamble of keys",
      grid("Study: | ABC | Site: | Leeds", "a | b | n | p", "x | y | 1 | 0.5"),
      "p > 0",
      "0.5",
    ],
    [
      "outcomes under the numbers",
      grid(" | (1) | (2)", " | mpg | hp", "wt | -3 | 4", "z | 1 | 2"),
      "hp > 3",
      "4",
    ],
    ["a header with its sample size", grid("*k | *Placebo (N=50)", "age | 30"), "placebo > 25", "30"],
    ["a narrower preamble", grid("Report | Q1", "Pages | 3", "name | pop | area", "a | 1 | 2"), "> 0", "1 2"],
    [
      "a second block is no new header",
      grid("name | pop", "a | 365", " | ", "b | none", "c | 868"),
      "pop > 0",
      "365 868",
    ],
  ]);
});

describe("values", () => {
  const greatest = (name, cells, picks, warning) => [name, column(...cells), "v is max", picks, warning];
  check([
    [
      "the other columns' decimal mark",
      grid("*pop | *rate", "21.198 | 0,7", "868 | 1,9"),
      "pop is max",
      "21.198",
    ],
    ["but not that of degrees of freedom", grid("*df | *F", "1,28 | 4.512"), "F < 5", "4.512"],
    greatest("a spreadsheet's months", ["Mar-24", "Dec-23"], "Mar-24"),
    greatest("whole hours", ["11 AM", "1 PM"], "1 PM"),
    ["a column's own mark before theirs", grid("*a | *b", "1.234 | 0,7", "2.5 | 1,9"), "a is max", "2.5"],
    greatest("magnitudes", ["1.2M", "950", "34K"], "1.2M"),
    greatest("one unit", ["12 kg", "0", "40 kg"], "40 kg"),
    greatest("in the singular too", ["1 year", "12 years"], "12 years"),
    greatest("two units", ["900 g", "2 kg"], "", /other units too, such as kg/),
    greatest("bytes are no billions", ["900 B", "3 KB"], "", /other units/),
    greatest("two currencies", ["$5", "€7"], "", /different units, \$ and €/),
    ["a unit in the rule", column("12 kg", "3 kg"), "v > 10kg", "12 kg"],
    ["another unit in the rule", column("12 kg"), "v > 10g", "", /in kg, not in g/],
    ["kelvins", column("273 K", "300 K"), "v > 280", "300 K"],
    ["thousands", column("273 K", "300 K"), "v > 280000", "300 K"],
    ["codes are not numbers for every column", column("4WD", "2WD"), "> 1", ""],
    greatest("times", ["1:05:00", "59:30", "2:10"], "1:05:00"),
    greatest("times in words", ["1h 30m", "45m", "2h", "PT1H"], "2h"),
    greatest("pandas' times", ["1 days 02:00:00", "-1 days +23:00:00", "0 days 03:00:00"], "1 days 02:00:00"),
    greatest("times of day", ["11:30 AM", "1:15 PM"], "1:15 PM"),
    ["a time in the rule", column("1:05:00", "59:30"), "v > 1h", "1:05:00"],
    ["hours or minutes", column("1:05", "2:30"), "v > 1h", "", /hours or in minutes/],
    greatest(
      "month names",
      ["March 5, 2024", "31 Jan 2024", "Tuesday, 2nd May 2023", "05MAR2021", "Feb 2024"],
      "March 5, 2024",
    ),
    greatest(
      "in other languages",
      ["5. März 2024", "3 janvier 2025", "1 de mayo de 2024", "2024年3月5日"],
      "3 janvier 2025",
    ),
    greatest("the day first", ["03/04/2024", "25/03/2024"], "03/04/2024"),
    greatest("the month first", ["03/04/2024", "03/25/2024"], "03/25/2024"),
    greatest("with full stops", ["03.04.2024", "04.03.2024"], "03.04.2024"),
    greatest("either", ["03/04/2024", "04/03/2024", "01/01/2024"], "", /day or its month/),
    greatest("both", ["25/03/2024", "03/25/2024"], "", /day or its month/),
    greatest("two numbers", ["5 <small>100%</small>", "<del>990</del> <ins>100</ins>", "900"], "900"),
    greatest("two numbers that are no count and share", ["<b>5</b> 100", "9"], "9", /two numbers/),
    greatest("two numbers around a marker", ["{#colred 5} 100", "9"], "9", /two numbers/),
    greatest("a power", ["2<sup>10</sup>", "900"], "210"),
    greatest("a footnote", ["45<sup>2</sup>", "50"], "50"),
    greatest("one or the other", ["3<sup>4</sup>", "5"], "5", /power or have a footnote/),
    [
      "a footnote that the table explains",
      grid("*k | *v", "a | 2<sup>3</sup>", "b | 5", "2:<sup>3</sup> Estimated"),
      "v is max",
      "5",
    ],
    [
      "missing among numbers",
      column("None", "3", "n.a.", ".", "NA (NA)"),
      "v is missing",
      "None n.a. . NA (NA)",
    ],
    ["but not among words", column("None", "Mild", "Severe"), "v is missing", ""],
    ["and still equal to its text", column("None", "3"), "v == None", "None"],
    ["a Japanese minus", `<html lang="ja">${column("▲500", "300")}`, "v < 0", "▲500"],
    ["a partly readable column", column(1, 20, "3-5"), "> 9", "20", /"3-5" in column "v" is not a number/],
    ["a column of names with a number", column("Emma", "Ulysses", "1984", "Beloved"), "< 9", ""],
  ]);
});

describe("any text", () => {
  const PIECES =
    "1 12 234 0 , . · ' - + ( ) [ ] % $ € K M kg h : / ^ e × 10 ± < = p ▲ * Jan T am NA ² ٣ 年".split(" ");
  const nearValues = fc
    .array(fc.constantFrom(...PIECES, " "), { maxLength: 10 })
    .map((pieces) => pieces.join(""));

  it("is words, or a quantity that is a number", () => {
    fc.assert(
      fc.property(fc.oneof(nearValues, fc.string({ unit: "binary" })), (text) => {
        expect(quantityOf(formOf(text))?.amount).not.toBeNaN();
      }),
      runs(20_000),
    );
  });

  it("in cells gives a result that a second run keeps", async () => {
    const rules = [
      "v => scale(viridis, legend) bar()",
      "> mean() or is duplicate => bold",
      "v top 50% => italic per table",
    ];
    await fc.assert(
      fc.asyncProperty(fc.array(nearValues, { maxLength: 5 }), async (cells) => {
        const { html } = await highlight(column(...cells.map((cell) => cell.replaceAll("<", "&lt;"))), {
          rules,
        });
        expect(html).not.toMatch(/NaN|undefined/);
        expect((await highlight(html, { rules })).html).toBe(html);
      }),
    );
  });

  // Any of these would take hours if a pattern could backtrack without bound.
  it.each(PIECES)("ends on long runs of %s", (piece) => {
    for (const length of [60, 199, 1_000_000]) {
      for (const run of [piece, `${piece} `, `1${piece}`]) {
        expect(quantityOf(formOf(`1${run.repeat(length).slice(0, length - 2)}!`))).toBeUndefined();
      }
    }
  });
});
