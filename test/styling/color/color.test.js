import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { colorbox, colorize, colorizeBg, createHighlighter, readableOn, toHex } from "../../../src/index.ts";
import { blocksOf, nodesOf, textOf } from "../../support/html.js";

// Each R colour's hex, and the text colour that colorize 0.2 gives its colorbox.
const R_COLORS = fs
  .readFileSync(new URL("../../fixtures/r-colors.tsv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"));
const DIFFER_IN_CSS = ["gray", "green", "grey", "maroon", "purple"];

describe("R's colours", () => {
  it("all 657 get colorize's background and text colour, in a page and from the helper", async () => {
    const highlighter = await createHighlighter();
    expect(R_COLORS).toHaveLength(657);
    for (const [name, hex, text] of R_COLORS) {
      const spelling = DIFFER_IN_CSS.includes(name) ? `r-${name}` : name;
      expect(colorbox("x", spelling)).toBe(
        `<span style="background-color: ${hex}; color: ${text}; padding: 2px; print-color-adjust: exact">x</span>`,
      );
      const [css] = blocksOf(highlighter.process(`{#box:${spelling} x}`).html);
      expect(css).toContain(`{ background-color: ${hex}; color: ${text};`);
    }
  });

  it("lose to CSS in five names", () => {
    expect(
      R_COLORS.filter(([name, hex]) => toHex(name) !== hex)
        .map(([name]) => name)
        .sort(),
    ).toEqual(DIFFER_IN_CSS);
  });
});

it.each([
  ["sienna2", "#EE7942"],
  ["Light Blue", "#ADD8E6"],
  ["rebeccapurple", "#663399"],
  [2, "#DF536B"],
  ["8", "#9E9E9E"],
  [[238, 74, 24], "#EE4A18"],
  ["#f00", "#FF0000"],
  ["#00008010", "#00008010"],
  ["transparent", "#00000000"],
  ["rgb(16.94%, 63.05%, 56.47%)", "#2BA190"],
  ["rgb(1 2 3 / 50%)", "#01020380"],
  ["rgb(none 2 300)", "#0002FF"],
  ["hsl(120deg 100% 25%)", "#008000"],
  ["hsl(120, 100%, 25%)", "#008000"],
  ["hwb(0 0% 0%)", "#FF0000"],
  ["lab(100 0 0)", "#FFFFFF"],
  ["oklch(0.7 0.1 200)", "#40B1B7"],
  ["color(display-p3 1 0 0)", "#FF0000"],
  ["color-mix(in srgb, red, blue)", "#800080"],
])("reads %j as %s", (color, hex) => {
  expect(toHex(color)).toBe(hex);
});

it.each(
  [
    "ornage",
    "",
    "0",
    9,
    "#12",
    "#ggg",
    "ff0000",
    "rgb(1, 2)",
    "red;top:0",
    "rgb(1 2 3) x",
    "var(--a)",
    "constructor",
    [1, 2],
    [1, 2, 256],
    null,
  ].map((value) => [value]),
)("refuses %j rather than painting it black", (color) => {
  expect(() => toHex(color)).toThrow(/colour/);
});

it("chooses between the main and page colours", () => {
  expect([readableOn("orange"), readableOn("#D55E00"), readableOn("#00008010")]).toEqual([
    "#000000",
    "#FFFFFF",
    "#000000",
  ]);
  expect(readableOn("#FFFFFF10", { mainColor: "white", pageColor: "black" })).toBe("#FFFFFF");
  expect(readableOn(2, { mainColor: "gray10", pageColor: "cornsilk" })).toBe("#FFF8DC");
});

describe("the helpers", () => {
  it("write each format", () => {
    expect(colorize("red")).toBe('<span style="color: #FF0000">red</span>');
    expect(colorizeBg("a", "navy")).toBe(
      '<span style="background-color: #000080; color: #FFFFFF; print-color-adjust: exact">a</span>',
    );
    expect(colorbox("red", undefined, { format: "latex" })).toBe(
      "\\colorbox[HTML]{FF0000}{\\textcolor[HTML]{FFFFFF}{red}}",
    );
    expect(colorbox("a", "#00000066", { format: "latex", padding: 4 })).toMatch(
      /^\{\\setlength\{\\fboxsep\}\{3pt\}\\colorbox\[HTML\]\{999999\}/,
    );
    expect(colorize("<a>", "red", { format: "text" })).toBe("<a>");
  });

  it("escape LaTeX", () => {
    expect(colorize("5% $_&#{}\\~^<", "red", { format: "latex" })).toBe(
      "\\textcolor[HTML]{FF0000}{5\\% \\$\\_\\&\\#\\{\\}\\textbackslash{}\\textasciitilde{}\\textasciicircum{}\\textless{}}",
    );
  });

  it("keep any text as text in HTML", () => {
    fc.assert(
      fc.property(fc.string(), (text) => {
        const span = nodesOf(colorbox(text, "red")).find((node) => node.tagName === "span");
        expect(textOf(span)).toBe(text);
      }),
    );
  });

  it("refuse a bad format or padding", () => {
    expect(() => colorize("red", "red", { format: "pdf" })).toThrow(/html, latex, text/);
    expect(() => colorbox("red", "red", { padding: '2px"><b>' })).toThrow(/not a length/);
  });
});
