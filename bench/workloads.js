import { makeBook } from "./books.js";
import {
  makeLongTable,
  makePage,
  makeReport,
  makeTablePage,
  MATCHES,
  phraseMatch,
  RULE_FORMS,
  RULES,
} from "./inputs.js";
import { makeThemedPage } from "./themed-page.js";

/*
 * A workload has `pages`, the `contenders` that are timed, and the `flags` of our run. Our result must hold each
 * page's tags and all the `classes`. With `isDone`, the pages are converted beforehand and must stay as they are.
 * `earlier` is the version for `--since`, and "ours, plain" the same run without any flag but the styles.
 */

const ALL = ["ours", "ours, cold cache", "floor", "cheerio", "posthtml", "rehype"];
const MAIN = ["ours", "floor", "cheerio"];
const STYLED = ["--tags", "styles.scss"];

const withRules = (rules) => [...STYLED, ...rules.flatMap((rule) => ["--rule", rule])];
const matching = (size, matches) => ({
  pages: () => [makePage(size)],
  flags: [...STYLED, ...matches.flatMap((match) => ["--match", match])],
  classes: ["hh-bgyellow"],
});
const comparing = (words, version) => ({
  pages: () => [makeBook(words, version)],
  earlier: () => makeBook(words).html,
  flags: [...STYLED, "--since", "earlier"],
  classes: ["hh-changed"],
  contenders: ["ours", "ours, plain"],
});
const densePages = (count) =>
  Array.from({ length: count }, (_, index) => makePage(20_000, { seed: index + 1 }));
const themedPages = (markers) =>
  Array.from({ length: 1000 }, (_, index) =>
    makeThemedPage(45_000, index + 1, index % 15 === 0 ? markers : []),
  );
const ruleForms = (rows) => ({
  pages: () => [makeLongTable(rows)],
  flags: withRules(RULE_FORMS),
  classes: ["hh--bold", "hh--italic", "hh--scale-", "hh--bar-", "hh--legend", "hh-bggold"],
});

export const WORKLOADS = [
  { name: "one 20 kB page", pages: () => densePages(1), contenders: ["ours", "node"], roundsFactor: 7 },
  { name: "1.4 MB report", pages: () => [makeReport()], contenders: ALL, roundsFactor: 3 },
  { name: "10 MB page", pages: () => [makePage(10e6)], contenders: ALL },
  { name: "10 MB of dense tables", pages: () => [makeTablePage(10e6)], contenders: MAIN },
  {
    name: "10 MB page, three rules",
    pages: () => [makePage(10e6)],
    flags: withRules(RULES),
    classes: ["hh-bggold", "hh--scale-", "warn"],
    contenders: MAIN,
  },
  { name: "10 MB page, ten matches", ...matching(10e6, MATCHES) },
  { name: "10 MB page, a match of one phrase", ...matching(10e6, [phraseMatch(1)]) },
  { name: "10 MB page, a match of 1,000 phrases", ...matching(10e6, [phraseMatch(1000)]) },
  { name: "growth: 1 MB page, ten matches", ...matching(1e6, MATCHES) },
  { name: "100,000 words, 2% changed since", ...comparing(1e5, { changed: 0.02 }), roundsFactor: 3 },
  { name: "100,000 words, all changed since", ...comparing(1e5, { seed: 2 }) },
  { name: "growth: 1,000,000 words, 2% changed since", ...comparing(1e6, { changed: 0.02 }) },
  { name: "realistic site", pages: () => themedPages(["#note", "#bgred"]), contenders: MAIN },
  {
    name: "realistic site, nothing to do",
    pages: () => themedPages(["#bgred"]),
    flags: [],
    isDone: true,
    contenders: MAIN,
  },
  { name: "dense site", pages: () => densePages(1000), contenders: ALL },
  {
    name: "browser: PDF of one page",
    pages: () => densePages(1),
    flags: [...STYLED, "-o", "page.pdf"],
    makes: "page.pdf",
  },
  { name: "browser: audit of one page", pages: () => densePages(1), flags: [...STYLED, "--audit"] },
  { name: "browser: audit of ten pages", pages: () => densePages(10), flags: [...STYLED, "--audit"] },
  { name: "growth: rule forms, 10,000 rows", ...ruleForms(10_000) },
  { name: "growth: rule forms, 100,000 rows", ...ruleForms(100_000) },
  { name: "growth: 100 MB page", pages: () => [makePage(100e6)] },
  { name: "growth: dense site of 10,000 pages", pages: () => densePages(10_000) },
].map((workload) => ({ contenders: ["ours"], flags: STYLED, classes: [], roundsFactor: 1, ...workload }));
