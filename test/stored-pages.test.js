import fs from "node:fs";
import { expect, it } from "vitest";
import { highlight } from "../src/index.ts";
import { blocksOf, textsWith, withoutBlock } from "./support/html.js";

// A page as a release wrote it. Never write this file again: add one for each new format.
const STORED = fs.readFileSync(new URL("fixtures/format-1.html", import.meta.url), "utf8");

it("a format 1 page keeps its markup, styles, theme and rule results", async () => {
  const { html, warnings } = await highlight(STORED);
  expect([withoutBlock(html), warnings]).toEqual([withoutBlock(STORED), []]);
  for (const kept of [
    '@import url("fonts.css")',
    "background: teal",
    "#000080",
    "#440154",
    "#4682B4",
    "#FFD700",
    "max-width: 800px",
  ]) {
    expect(blocksOf(html)[0]).toContain(kept);
  }
});

it("new rules take back a format 1 page's old ones, and read its cells as before", async () => {
  const { html } = await highlight(STORED, { rules: ["rule > 0 => #bgred", "scale < 2 => #bgred"] });
  expect(textsWith(html, "hh-bgred")).toEqual(["1,235", "2"]);
  expect(html).not.toMatch(/hh--scale|hh--bar|bggold/);
});

it("a format 1 page takes today's derived rules, once", async () => {
  const { html } = await highlight(STORED);
  expect(
    [STORED, html].map((page) => [page.includes("@layer hh-user-print, "), page.includes("--hh-ground")]),
  ).toEqual([
    [true, false],
    [false, true],
  ]);
  expect((await highlight(html)).html).toBe(html);
});
