import { expect } from "vitest";
import { highlight } from "../../src/index.ts";
import { CSS, textsWith } from "./html.js";

export const run = async (source, rules, options) =>
  (await highlight(source, { rules, tags: CSS, ...options })).html;

/** The cells that a rule picks. `selection` may go on with `| in ...`. */
export async function picked(source, selection, options) {
  const [condition, target = ""] = selection.split("|");
  return textsWith(await run(source, `${condition} => #bgred ${target}`, options), "hh-bgred").join(" ");
}

/** A table of bare rows, each written as `a | b`. A `*` makes a cell a `th`, and `2:` spans two columns. */
export const grid = (...rows) =>
  `<table>${rows.map((row) => `<tr>${row.split("|").map(cellOf).join("")}`).join("")}</table>`;

function cellOf(written) {
  const [, star, span, text] = /^(\*)?(?:(\d):(?!\d\d))?(.*)$/.exec(written.trim());
  return `<${star ? "th" : "td"}${span ? ` colspan=${span}` : ""}>${text}`;
}

/** What a rule picks, and its warnings. A second run must change nothing. */
export async function outcome(source, selection, options) {
  const [condition, target = ""] = selection.split("|");
  const all = { rules: `${condition} => #bgred ${target}`, ...options };
  const { html, warnings } = await highlight(source, all);
  expect((await highlight(html, all)).html).toBe(html);
  return [textsWith(html, "hh-bgred").join(" "), ...warnings.map(({ message }) => message)];
}
