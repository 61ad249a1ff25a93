import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { project } from "../../support/project.js";
import { grid, outcome, run } from "../../support/rules.js";

/* Tables as people type them, and as LaTeX and Word hand them over: without any package's classes. */

const check = (cases) =>
  it.each(cases)("%s", async (_, source, selection, expected) => {
    expect(await outcome(source, selection)).toEqual([expected]);
  });
const INDENT = "&nbsp;&nbsp;";

describe("a model's fit", () => {
  const MODEL = grid(
    "* | *m",
    "x | 1.5",
    " | (0.2)",
    "Controls | Yes",
    "Mean of y | 7.5",
    "N | 90",
    "R² | 0.4",
  );
  const panel = (name, value) => [`2:${name}`, `x | ${value}***`, "Observations | 90"];
  check([
    ["takes in the author's own rows", MODEL, "m > 0", "1.5"],
    ["can be asked for in the condition", MODEL, 'col(1) == "N" | in row', "N 90"],
    ["or by its words", MODEL, 'm == "Yes"', "Yes"],
    ["is not named by what a rule leaves out", MODEL, 'm > 0 where not col(1) contains "z"', "1.5"],
    ["stays out of a statistic in where", MODEL, "m where m is max", "1.5"],
    ["is part of a column that is painted whole", grid("* | *m", "x | 1.5**", "N | 90"), "m", "1.5** 90"],
    [
      "ends at the next panel",
      grid("* | *m", ...panel("Men", 1.5), ...panel("Women", 2.5)),
      "m > 0",
      "1.5*** 2.5***",
    ],
    ["may come first", grid("* | *m", "Num. obs. | 90", "x | 1.5", " | (0.2)"), "m > 0", "1.5"],
    [
      "is no coefficient called N",
      grid("* | *m", "Intercept | 1.5", "N | 5.6", "P | 0.2", "AIC | 90"),
      "m is max",
      "5.6",
    ],
    ["nor a nutrient", grid("* | *m", "pH | 6.5*", "N | 12", "P | 30"), "m > 10", "12 30"],
    ["nor a rater", grid("* | *m", "R1 | 0.5*", "R2 | 0.6", "R3 | 0.7"), "m > 0.5", "0.6 0.7"],
    [
      "nor a correlate",
      grid("* | *a | *AIC", "a | 1 | 0.6*", "AIC | 0.6* | 1", "N | 9 | 9"),
      "a > 0",
      "1 0.6*",
    ],
    [
      "is not in a table of elements",
      grid("*e | *m", "H | 1", "C | 12", "N | 14", "F | 19"),
      "m > 13",
      "14 19",
    ],
    [
      "nor in one of metrics",
      grid("* | *Model 1", "Accuracy | 0.9", "RMSE | 2.5", "AIC | 90", "N | 50"),
      "> 1",
      "2.5 90 50",
    ],
    [
      "even with their spreads",
      grid("* | *m", "MAE | 0.9", " | (0.1)", "RMSE | 2.5", " | (0.2)"),
      "m > 1",
      "2.5",
    ],
  ]);

  it("a named spread is skipped with --brackets spread too", async () => {
    const source = grid("* | *m", "x | 1.5", " | SE: 0.2", " | p = 0.07", " | 95% CI [1.1, 1.9]");
    for (const brackets of ["auto", "spread"]) {
      expect(await outcome(source, "m > 0", { brackets })).toEqual(["1.5"]);
    }
  });
});

describe("p", () => {
  it.each([
    "p-value",
    "P value",
    "p.value",
    "p_val",
    "Pr(>|t|)",
    "Pr(>Chisq)",
    "P>|z|",
    "Sig.",
    "Sig. (2-tailed)",
  ])("finds %s", async (header) => {
    const source = `<table><tr><th>price<th>${header}<tr><td>0.02<td>0.01</table>`;
    expect(await outcome(source, "p < 0.05")).toEqual(["0.01"]);
  });
  check([
    ["prefers its own name", grid("*p | *p-value", "0.01 | 0.02"), "p < 0.05", "0.01"],
    ["and a p value to the stars beside it", grid("*p-value | *Sig.", "0.02 | yes"), "p < 0.05", "0.02"],
  ]);
});

describe("a near miss in another table", () => {
  const tableOf = (header) => grid(`*${header}`, "1");
  const codes = async (name, other, rules = `"${name}" > 0 => bold`) =>
    (await highlight(tableOf(name) + tableOf(other), { rules })).warnings.map(({ code }) => code);

  it.each([
    "std_error|Std. Error",
    "cost|costs",
    "weight|Weight (kg)",
    "revenue|reveune",
    "p|p.adj",
    "p-value|Pr(>F)",
  ])("is reported: %s", async (pair) => expect(await codes(...pair.split("|"))).toEqual(["similar-column"]));
  it.each([
    "weight|height",
    "Group A|Group B",
    "Group|Group B",
    "q1|q2",
    "2023|2024",
    "x (kg)|x (cm)",
    "n|n%",
  ])("is not seen in %s", async (pair) => expect(await codes(...pair.split("|"))).toEqual([]));
  it("is settled by a rule for that name", async () => {
    expect(await codes("cost", "costs", "cost, costs > 0 => bold")).toEqual([]);
  });
  it("may be on another page", () => {
    const files = project({ "a.html": tableOf("costs"), "b.html": tableOf("cost") });
    expect(files.run(["a.html", "b.html", "-r", "cost > 0 => bold"]).stderr).toContain(
      '"costs" but no "cost"',
    );
  });
});

describe("groups", () => {
  const TEAMS = grid(
    "*team | *year | *n",
    "a | 1 | 3",
    "b | 1 | 9",
    "a | 2 | 4",
    "b | 1 | 2",
    "Total | | 18",
  );
  const LEVELS = grid(
    "*What | *a | *p",
    "cyl | | 0.01",
    `${INDENT}6 | 3 |`,
    `${INDENT}8 | 5 |`,
    "age | 2 | 0.5",
  );
  check([
    ["by a column", TEAMS, "n is max | per team", "9 4"],
    ["by two", TEAMS, "n is max | per team, year", "3 9 4"],
    ["with a target", TEAMS, "n is min | per team in year", "1 1"],
    ["by a column called group", TEAMS.replace("team", "Group"), "n is max | per group", "9 4"],
    [
      "whose name stands only once",
      grid("*t | *n", "a | 1", " | 3", "b | 9", " | 2"),
      "n is max | per t",
      "3 9",
    ],
    [
      "which per group finds too",
      grid("*t | *n", "a | 1", " | 3", "b | 9", " | 2"),
      "n is max | per group",
      "3 9",
    ],
    ["a missing value is a group", grid("*t | *n", "a | 1", "a | 2", " | 3"), "n is max | per t", "2 3"],
    [
      "by tbody",
      "<table><tr><th>n<tbody><tr><td>1<tr><td>3<tbody><tr><td>9<tr><td>2</table>",
      "n is max | per group",
      "3 9",
    ],
    ["by indents", LEVELS, "a is max | per group", "5 2"],
    ["a level is no figure", LEVELS, "> 4", "5"],
    ["but still a text", LEVELS, 'starts with "8" | in a', "5"],
    ["a repeated heading", grid("*k | *n", "a | 1", "Rest | Rest", "b | 2"), "n is max | per group", "1 2"],
    ["equal figures are data", grid("*a | *b", "5 | 5", "1 | 2", "3 | 3", "0 | 1"), "b > 2", "5 3"],
    ["even beside names", grid("*dose | *n", "0 | 0", "low | 2", "high | 3"), "n is min", "0"],
  ]);

  it("a scale's legend has no figures, since each group has its own", async () => {
    const html = await run(TEAMS, "n => scale(white, red, legend) per team");
    expect(html.match(/<b>n<\/b> min .*? max/g)).toHaveLength(1);
  });

  it.each([
    ["group", /no table has groups of rows/],
    ["taem", /no table has the column "taem"/],
  ])("per %s warns where nothing divides the rows", async (name, message) => {
    const [, warning] = await outcome(grid("*team | *n", "a | 1", "b | 2"), `n is max | per ${name}`);
    expect(warning).toMatch(message);
  });
});
