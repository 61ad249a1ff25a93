import fs from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { distinctStarts, sortedTails } from "../../../src/styling/paint/prefixes.ts";
import { blocksOf, column, page } from "../../support/html.js";

const NAMES = Object.keys(
  JSON.parse(fs.readFileSync(new URL("../../../data/r-colors.json", import.meta.url), "utf8")),
);
const HEXES = fc
  .sample(fc.integer({ min: 0, max: 0xffffff }), { numRuns: 200, seed: 1, unbiased: true })
  .map((value) => `#${value.toString(16).padStart(6, "0")}`);

// A linked theme calls for the most print rules.
const blockFor = async (body, options) =>
  blocksOf((await highlight(page(body, '<link rel="stylesheet" href="a.css">'), options)).html)[0];

it.each([
  ...["#col", "#bg", "#box"].map((effect) => [
    effect,
    NAMES.filter((_, index) => index % 9 === 0).map((name) => effect + name),
  ]),
  ...["#color:", "#bg:"].map((effect) => [effect, HEXES.map((hex) => effect + hex)]),
  ["faint #bg:", HEXES.map((hex) => `#bg:${hex}33`)],
])("a further %s costs 300 bytes at most", async (_, tags) => {
  const sizeWith = async (count) =>
    (
      await blockFor(
        tags
          .slice(0, count)
          .map((tag) => `{${tag} a}`)
          .join(" "),
      )
    ).length;
  const few = await sizeWith(5);
  expect((await sizeWith(25)) - few).toBeLessThanOrEqual(20 * 300);
});

it.each([
  (hex) => `display: block; padding: 0 4px; border-radius: 4px; background-color: ${hex}`,
  (hex) =>
    `color: white !important; border-radius: 4px; padding: 0 4px; background-color: ${hex} !important;`,
  (hex) => `background-color: ${hex}; color: ${hex < "#8" ? "#FFFFFF" : "#000000"};`,
])("200 inline fills take 50 kB at most, also beside tags (%#)", async (styleOf) => {
  const cells = HEXES.map((hex) => `<span style="${styleOf(hex)}">1</span>`);
  expect((await blockFor(`{#bgnavy a} {#colred b}${column(...cells)}`)).length).toBeLessThanOrEqual(50_000);
});

it("200 scaled cells take 18 kB at most", async () => {
  const block = await blockFor(column(...HEXES.keys()), { rules: "v => scale(viridis)" });
  expect(block.length).toBeLessThanOrEqual(18_000);
});

it("only the rules for the clipboard, which heeds no layers, gain strength from ids that match nothing", async () => {
  const [forDisplay] = (await blockFor("{#bgnavy a} {#colred b}")).split("@media screen");
  expect(forDisplay).not.toMatch(/#hh-|#_/);
});

it("a distinct start is in its own text and in no other", () => {
  const texts = fc.array(fc.stringMatching(/^c[abc]{0,5}$/));
  fc.assert(
    fc.property(texts, texts, (members, others) => {
      const starts = distinctStarts(
        members.map((text) => ({ text, least: 1 })),
        sortedTails(others, /c/g),
      );
      members.forEach((text, index) => {
        const start = starts[index];
        expect(others.some((other) => other.includes(start ?? text))).toBe(start === undefined);
        expect(text.startsWith(start ?? "")).toBe(true);
      });
    }),
  );
});
