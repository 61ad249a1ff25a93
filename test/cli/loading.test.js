import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { project } from "../support/project.js";

// Sees `require` and `import` alike, and prints the packages that were loaded.
const SPY = `
  import { createRequire, register } from "node:module";
  register("data:text/javascript," + encodeURIComponent(
    'import fs from "node:fs"; export function load(url, context, next) { fs.writeSync(1, url + "\\\\n"); return next(url, context); }'));
  process.on("exit", () => console.log(Object.keys(createRequire(import.meta.url).cache).join("\\n")));`;

const HEAVY = [
  "sass",
  "postcss",
  "domhandler",
  "markdown-it",
  "temml",
  "yaml",
  "chokidar",
  "picomatch",
  "open",
  "d3-scale-chromatic",
  "@exodus",
  "playwright-core",
  "cheerio",
  "cheerio-select",
  "parse5",
  "undici",
  "htmlparser2",
  "csv-parse",
  "csv-stringify",
  "property-information",
  "github-slugger",
];

/** Gives a function that runs the command on one page, and lists the heavy packages that it loaded. */
function spiedProject(files) {
  const { run, at } = project({ ...files, "spy.mjs": SPY });
  return (...args) => {
    const { stdout } = run(["a.html", "--check", ...args], {
      node: ["--import", pathToFileURL(at("spy.mjs")).href],
      env: { XDG_CACHE_HOME: at("cache") },
    });
    return HEAVY.filter((name) => stdout.replaceAll("\\", "/").includes(`node_modules/${name}/`));
  };
}

it("an everyday run loads Sass only on a cache miss, never for plain CSS, and nothing else that is heavy", () => {
  const heavyFor = spiedProject({
    "a.html": "<p>{#x a} {#bgred b}",
    "a.scss": "$c: red; #x { background: $c }",
    "a.css": "#x { top: 0 }",
  });
  expect(heavyFor("-t", "a.scss")).toEqual(["sass", "postcss"]);
  expect(heavyFor("-t", "a.scss")).toEqual([]);
  expect(heavyFor("-t", "a.css", "-t", "#y { color: rgb(1, 2, 3) }")).toEqual(["postcss"]);
});

it("a table rule loads cheerio only for a selector, and then without its parser or HTTP client", () => {
  const heavyFor = spiedProject({ "a.html": "<table><tr><th>n<tr><td>1</table>" });
  const rule = ["-r", "n > 0 => #bgred"];
  expect(heavyFor(...rule)).toEqual(["domhandler"]);
  expect(heavyFor(...rule, "--table", "table")).toEqual([
    "domhandler",
    "cheerio",
    "cheerio-select",
    "htmlparser2",
  ]);
});

it("a match loads cheerio only for a selector", () => {
  const heavyFor = spiedProject({ "a.html": "<pre>a</pre>a" });
  expect(heavyFor("-m", '"a" => #bgred in pre')).not.toContain("cheerio");
  expect(heavyFor("-m", '"a" => #bgred in pre:first-child')).toContain("cheerio");
});
