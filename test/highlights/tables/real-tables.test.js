import { beforeAll, describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { classesOf, nodesOf, textOf } from "../../support/html.js";
import { project, tools } from "../../support/project.js";

/* One data frame through real table packages. What a rule should paint is worked out from the frame alone. */

const FRAME = [
  { region: "North", team: "red", sales: 1200.5, plan: 1100, change: -12.5 },
  { region: "South", team: "blue", sales: 340.25, plan: 900, change: 3.2 },
  { region: "East", team: "red", sales: 15980.75, plan: 16000, change: null },
  { region: "West", team: "blue", sales: 2210, plan: 2000, change: -0.4 },
  { region: "Isles", team: "blue", sales: 75.5, plan: 70, change: 18 },
];
const COLUMNS = Object.keys(FRAME[0]);
const sum = (key) => FRAME.reduce((total, row) => total + row[key], 0);
const ROWS = [...FRAME, { region: "Total", team: "", sales: sum("sales"), plan: sum("plan"), change: 99 }];
const CSV = [COLUMNS, ...ROWS.map((row) => COLUMNS.map((key) => row[key] ?? "NA"))].join("\n");

const most = (rows, valueOf) => rows.filter((row) => valueOf(row) === Math.max(...rows.map(valueOf)));
const cells = (rows, key) => rows.map((row) => `${row.region} ${typeof key === "string" ? key : key(row)}`);

const EXPECTED = {
  "sales is max": cells(
    most(FRAME, (row) => row.sales),
    "sales",
  ),
  "change < 0": cells(
    ROWS.filter((row) => row.change < 0),
    "change",
  ),
  "change is missing": cells(
    ROWS.filter((row) => row.change === null),
    "change",
  ),
  "abs(change) is max": cells(
    most(FRAME, (row) => Math.abs(row.change)),
    "change",
  ),
  "sales > plan": cells(
    ROWS.filter((row) => row.sales > row.plan),
    "sales",
  ),
  "plan > mean()": cells(
    FRAME.filter((row) => row.plan > sum("plan") / FRAME.length),
    "plan",
  ),
  'sales is max where team == "blue"': cells(
    most(
      FRAME.filter((row) => row.team === "blue"),
      (row) => row.sales,
    ),
    "sales",
  ),
  "sales to plan is max | per row": cells(FRAME, (row) => (row.sales > row.plan ? "sales" : "plan")),
};

const R = {
  kable: 'knitr::kable(d, "html", format.args = list(big.mark = ","))',
  "kable in German": 'knitr::kable(d, "html", format.args = list(big.mark = ".", decimal.mark = ","))',
  xtable: 'capture.output(print(xtable::xtable(d), type = "html"))',
  htmlTable:
    'htmlTable::htmlTable(d, rnames = FALSE, total = TRUE, cgroup = c("Who", "What"), n.cgroup = 2:3)',
  formattable:
    "formattable::format_table(transform(d, sales = formattable::currency(sales), change = formattable::accounting(change)))",
  flextable: "flextable::htmltools_value(flextable::flextable(d))",
  sjPlot: "sjPlot::tab_df(d)$page.content",
  pander: 'system2("pandoc", input = capture.output(pander::pander(d)), stdout = TRUE)',
};
const PYTHON = {
  pandas: "d.to_html()",
  "pandas with an index": 'd.set_index(["region", "team"]).to_html()',
  Styler: 'd.style.format(thousands=",", precision=2, na_rep="n.a.").to_html()',
};

/** The painted cells, each as its row's region and its column, which are counted from the right. */
async function painted(source, selection) {
  const [condition, rest = ""] = selection.split("|");
  const { html, warnings } = await highlight(source, { rules: `${condition} => #bgred ${rest}` });
  expect(warnings, selection).toEqual([]);
  return nodesOf(html)
    .filter((node) => classesOf(node).includes("hh-bgred"))
    .map((cell) => {
      const row = cell.parentNode.childNodes.filter((node) => node.tagName);
      const { region } = ROWS.find((each) => textOf(cell.parentNode).includes(each.region));
      return `${region} ${COLUMNS.at(row.indexOf(cell) - row.length)}`;
    });
}

function paintsAsTheFrameSays(packages, render) {
  const files = project({ "d.csv": `${CSV}\n` });
  beforeAll(() => expect(render(files)).toMatchObject({ status: 0 }));
  it.each(Object.keys(packages))("%s", async (name) => {
    for (const [selection, expected] of Object.entries(EXPECTED)) {
      expect(await painted(files.read(name), selection), selection).toEqual(expected);
    }
  });
}

describe.skipIf(!tools.rTables)("in R", () => {
  const lines = Object.entries(R).map(([name, call]) => `writeLines(as.character(${call}), "${name}")`);
  paintsAsTheFrameSays(R, ({ exec, write }) => {
    write("a.R", ['d <- read.csv("d.csv")', ...lines].join("\n"));
    return exec(tools.rTables, ["a.R"]);
  });
});

describe.skipIf(!tools.pandas)("in Python", () => {
  const lines = Object.entries(PYTHON).map(([name, call]) => `open("${name}", "w").write(${call})`);
  const script = ["import pandas as pd", 'd = pd.read_csv("d.csv")', ...lines].join("\n");
  paintsAsTheFrameSays(PYTHON, ({ exec }) => exec(tools.pandas, ["-c", script]));
});
