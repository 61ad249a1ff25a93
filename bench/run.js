// npm run bench [-- --rounds 5 --only site]: whole processes, taken in turn, as medians.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { makePage, makeReport, makeTablePage, RULES, STYLES } from "./inputs.js";

const { values: flags } = parseArgs({
  options: { rounds: { type: "string", default: "5" }, only: { type: "string", default: "" } },
});
const here = (name) => path.join(import.meta.dirname, name);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "highlight-html-bench-"));
const [site, cache, styles] = ["site", "cache", "styles.scss"].map((name) => path.join(scratch, name));

const ALL = ["ours", "ours, cold cache", "floor", "cheerio", "posthtml", "rehype"];
const pages = (count) => Array.from({ length: count }, (_, index) => makePage(20_000, { seed: index + 1 }));
const WORKLOADS = [
  { name: "1.4 MB report", make: () => [makeReport()], contenders: ALL },
  { name: "10 MB page", make: () => [makePage(10e6)], contenders: ALL },
  {
    name: "10 MB of dense tables",
    make: () => [makeTablePage(10e6)],
    contenders: ["ours", "floor", "cheerio"],
  },
  { name: "site of 1,000 pages", make: () => pages(1000), contenders: ALL },
  {
    name: "10 MB page, three rules",
    make: () => [makePage(10e6)],
    rules: RULES,
    contenders: ["ours", "floor", "cheerio"],
  },
  { name: "growth: 100 MB page", make: () => [makePage(100e6)], contenders: ["ours"] },
  { name: "growth: site of 10,000 pages", make: () => pages(10_000), contenders: ["ours"] },
];

function measure(contender, inputs, rules) {
  fs.rmSync(site, { recursive: true, force: true });
  fs.mkdirSync(site);
  inputs.forEach(({ html }, index) => fs.writeFileSync(path.join(site, `${index}.html`), html));
  if (contender.endsWith("cold cache")) fs.rmSync(cache, { recursive: true, force: true });
  const isOurs = contender.startsWith("ours");
  const words = isOurs
    ? [
        here("../bin/highlight-html.js"),
        site,
        "--strict",
        "--tags",
        styles,
        ...rules.flatMap((rule) => ["--rule", rule]),
      ]
    : [here(`contenders/${contender}.js`), site];

  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--require", here("peak-memory.cjs"), ...words], {
    env: { ...process.env, XDG_CACHE_HOME: cache },
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${contender} failed: ${output[2]}`);
  if (isOurs) {
    inputs.forEach(({ tags }, index) => checkConverted(path.join(site, `${index}.html`), tags, rules));
  }
  return { seconds, megabytes: Number(output[3]) / 1024 };
}

function checkConverted(file, tags, rules) {
  const html = fs.readFileSync(file, "utf8");
  const converted = html.match(/ class="hh-(?:hot|note|bgred)"/g)?.length;
  const hasRuleResults = ["hh-bggold", "hh--scale-", "warn"].every((name) =>
    html.includes(` class="${name}`),
  );
  if (
    converted !== tags ||
    !html.includes("<style data-highlight-html>") ||
    hasRuleResults !== rules.length > 0
  ) {
    throw new Error(`${file} was not converted: ${converted} of ${tags} tags`);
  }
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function report({ name, make, contenders, rules = [] }) {
  const inputs = make();
  measure("ours", inputs.slice(0, 1), rules);
  const rounds = Array.from({ length: Number(flags.rounds) }, () =>
    contenders.map((contender) => measure(contender, inputs, rules)),
  );
  const medians = Object.fromEntries(
    contenders.map((contender, index) => [
      contender,
      Object.fromEntries(
        ["seconds", "megabytes"].map((key) => [key, median(rounds.map((round) => round[index][key]))]),
      ),
    ]),
  );
  const tags = inputs.reduce((sum, input) => sum + input.tags, 0);
  console.log(`\n${name}, ${tags.toLocaleString("en")} tags\n`);
  console.log("| | s | MB | time / cheerio | memory / cheerio | time / floor |\n|-|-:|-:|-:|-:|-:|");
  for (const [contender, own] of Object.entries(medians)) {
    const ratio = (other, key) => (medians[other] ? (own[key] / medians[other][key]).toFixed(2) : "");
    const ratios = [ratio("cheerio", "seconds"), ratio("cheerio", "megabytes"), ratio("floor", "seconds")];
    console.log(
      `| ${[contender, own.seconds.toFixed(2), own.megabytes.toFixed(0), ...ratios].join(" | ")} |`,
    );
  }
}

try {
  fs.writeFileSync(styles, STYLES);
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB`;
  console.log(`Node ${process.version} on ${os.type()}, ${machine}; medians of ${flags.rounds}`);
  for (const workload of WORKLOADS.filter(({ name }) => name.includes(flags.only))) report(workload);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
