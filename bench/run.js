// npm run bench [-- --rounds 5 --only site --docs /usr/share/doc]: whole processes, taken in turn, as medians.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { STYLES } from "./inputs.js";
import { checkCopy, copySite, realSites } from "./real-sites.js";
import { WORKLOADS } from "./workloads.js";

const { values: flags } = parseArgs({
  options: {
    rounds: { type: "string", default: "5" },
    only: { type: "string", default: "" },
    docs: { type: "string", default: "/usr/share/doc" },
  },
});
const here = (name) => path.join(import.meta.dirname, name);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "highlight-html-bench-"));
const [site, copy, cache] = ["site", "copy", "cache"].map((name) => path.join(scratch, name));

function wordsFor(contender, workload) {
  if (contender === "node") return ["-e", "0"];
  if (!contender.startsWith("ours")) return [here(`contenders/${contender}.js`), site];
  return [
    here("../bin/highlight-html.js"),
    site,
    "--strict",
    ...(contender.endsWith("plain") ? ["--tags", "styles.scss"] : workload.flags),
  ];
}

function run(words) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--require", here("peak-memory.cjs"), ...words], {
    cwd: scratch,
    env: { ...process.env, XDG_CACHE_HOME: cache },
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${words.join(" ")} failed: ${output[2]}`);
  return { seconds, megabytes: Number(output[3]) / 1024, said: String(output[2]) };
}

function measure(contender, pages, workload) {
  for (const name of ["site", workload.makes ?? []].flat()) {
    fs.rmSync(path.join(scratch, name), { recursive: true, force: true });
  }
  fs.mkdirSync(site);
  pages.forEach(({ html }, index) => fs.writeFileSync(path.join(site, `${index}.html`), html));
  if (workload.isDone) run(wordsFor("ours", workload));
  if (contender.endsWith("cold cache")) fs.rmSync(cache, { recursive: true, force: true });
  const measured = run(wordsFor(contender, workload));
  if (contender.startsWith("ours") && !contender.endsWith("plain")) {
    checkResult(pages, workload, measured.said);
  }
  return measured;
}

function checkResult(pages, { makes, isDone, classes }, said) {
  if (isDone) checkNothingDone(said);
  if (makes) return fs.accessSync(path.join(scratch, makes));
  pages.forEach(({ tags }, index) => {
    const html = fs.readFileSync(path.join(site, `${index}.html`), "utf8");
    const converted = html.match(/ class="hh-(?:hot|note|bgred)"/g)?.length ?? 0;
    const hasBlock = html.includes("<style data-highlight-html>") || (isDone && tags === 0);
    const hasClasses = classes.every((name) => new RegExp(` class="(?:[^"]* )?${name}`).test(html));
    if (converted !== tags || !hasBlock || !hasClasses) {
      throw new Error(`page ${index} was not converted: ${converted} of ${tags} tags`);
    }
  });
}

function checkNothingDone(said) {
  if (!/ 0 files updated|is up to date/.test(said)) throw new Error(`there was something to do: ${said}`);
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function report(workload) {
  const { name, contenders, roundsFactor } = workload;
  const inputs = workload.pages();
  if (workload.earlier) {
    fs.mkdirSync(path.join(scratch, "earlier"), { recursive: true });
    fs.writeFileSync(path.join(scratch, "earlier", "0.html"), workload.earlier());
  }
  measure("ours", inputs.slice(0, 1), workload);
  const tags = inputs.reduce((sum, input) => sum + input.tags, 0);
  const title = `${name}, ${tags.toLocaleString("en")} tags`;
  compare(title, contenders, (contender) => measure(contender, inputs, workload), roundsFactor);
}

function reportRealSite({ name, missing, files: listFiles }) {
  if (missing.length > 0) {
    return console.log(`\n${name}: skipped, as ${flags.docs} lacks ${missing.join(", ")}`);
  }
  const files = listFiles();
  const pages = copySite(files, site);
  const title = `${name}, ${pages.length.toLocaleString("en")} pages`;
  const ours = [here("../bin/highlight-html.js"), site];
  const styled = ["--tags", "styles.scss", "-o", copy];

  // One page fills the cache of compiled styles, as for the other workloads.
  run([ours[0], path.join(site, pages[0]), "--tags", "styles.scss", "-o", "-"]);
  compare(`${title}, with --tags and -o`, ["ours", "cheerio"], (contender) => {
    fs.rmSync(copy, { recursive: true, force: true });
    if (contender !== "ours") return run([...wordsFor(contender), copy]);
    const measured = run([...ours, ...styled]);
    checkCopy(pages, site, copy);
    return measured;
  });

  // The pages then hold a style block, which each later run has to read and check.
  run([...ours, "--tags", "styles.scss"]);
  run(ours);
  compare(`${title}, nothing to do`, ["ours", "floor"], (contender) => {
    if (contender === "ours") {
      const measured = run(ours);
      checkNothingDone(measured.said);
      return measured;
    }
    // The floor spoils a page that is not UTF-8, so the floor has a copy of its own.
    fs.rmSync(copy, { recursive: true, force: true });
    fs.cpSync(site, copy, { recursive: true });
    return run([here("contenders/floor.js"), copy]);
  });
}

/** Takes the contenders in turn, and prints their medians. */
function compare(title, contenders, measureOne, roundsFactor = 1) {
  const rounds = Array.from({ length: Number(flags.rounds) * roundsFactor }, () =>
    contenders.map(measureOne),
  );
  const medians = Object.fromEntries(
    contenders.map((contender, index) => [
      contender,
      Object.fromEntries(
        ["seconds", "megabytes"].map((key) => [key, median(rounds.map((round) => round[index][key]))]),
      ),
    ]),
  );
  console.log(`\n${title}\n`);
  console.log(
    "| | s | MB | time / cheerio | memory / cheerio | time / floor | time / node |\n|-|-:|-:|-:|-:|-:|-:|",
  );
  for (const [contender, own] of Object.entries(medians)) {
    const ratio = (other, key) => (medians[other] ? (own[key] / medians[other][key]).toFixed(2) : "");
    const ratios = [
      ratio("cheerio", "seconds"),
      ratio("cheerio", "megabytes"),
      ratio("floor", "seconds"),
      ratio("node", "seconds"),
    ];
    console.log(
      `| ${[contender, own.seconds.toFixed(2), own.megabytes.toFixed(0), ...ratios].join(" | ")} |`,
    );
  }
}

try {
  fs.writeFileSync(path.join(scratch, "styles.scss"), STYLES);
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB`;
  console.log(`Node ${process.version} on ${os.type()}, ${machine}; medians of ${flags.rounds}`);
  const isChosen = ({ name }) => name.includes(flags.only);
  for (const workload of WORKLOADS.filter(isChosen)) report(workload);
  for (const realSite of realSites(flags.docs).filter(isChosen)) reportRealSite(realSite);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
