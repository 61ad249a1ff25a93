import { colord, extend } from "colord";
import a11y from "colord/plugins/a11y";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { useBrowser } from "../../support/browser.js";
import { column } from "../../support/html.js";
import { tools } from "../../support/project.js";
import { runs } from "../../support/runs.js";

extend([a11y]);
const TAGS = "#a { background: navy } #b { color: blue } .c { background: navy } .d { color: blue }";
const FILLS = { rules: "v > 0 => #bgnavy" };
const BLUE = '<span style="color: blue">7</span>';
const cell = (attributes, text) =>
  `<table><tr><th>v</th></tr><tr><td ${attributes}>${text}</td></tr></table>`;

/** The messages of a first run, and of a second run on its result. */
async function messagesOf(body, options) {
  const first = await highlight(`<!doctype html><head></head><body>${body}</body>`, options);
  const second = await highlight(first.html, options);
  return [first, second].map(({ warnings }) => warnings.map(({ code, message }) => `${code} ${message}`));
}

it("warns of the important black of kableExtra's cell_spec on a dark tag", async () => {
  const [messages] = await messagesOf(column('<span style="color: black !important;">7</span>'), FILLS);
  expect(messages).toEqual([expect.stringMatching(/^low-contrast "7" in #000000 on #000080/)]);
});

it.each([
  ["{#bgnavy one {#colblue 7}}"],
  ["{#bgnavy one {#colblue 7}} {#bgnavy {#colblue again}}"],
  ["{#bgnavy <p>one</p><p>two <b>{#e {#colblue 7}}</b></p>}", { tags: "#e { font-style: italic }" }],
  ["{#a one {#b 7}}", { tags: TAGS }],
  ["{.c one {.d 7}}", { tags: TAGS }],
  ["{#é one {#b 7}}", { tags: "#é { background: var(--x) } :root { --x: navy } #é #b { color: blue }" }],
  ["{#a {#b 7}}", { tags: `${TAGS} #b:hover { color: white } @media print { #b { color: white } }` }],
  ["{#bgnavy <strong>7</strong>}", { tags: "strong { color: blue }" }],
  ['<div data-bg="navy"><p><span color="blue">7</span></p></div>'],
  ['<span data-bg="navy" data-color="blue">7</span>'],
  ['{#bgnavy <font color="0000ff">7</font>}'],
  ["<table><tr><th>{#colblue 7} #bgnavy</th></tr></table>", { tags: "th { background: white }" }],
  [`{#bgnavy ${BLUE}}`, { inline: true }],
  [column("{#colblue 7} #bgnavy")],
  [column("7 #bgnavy #colblue")],
  [column("7 #bgnavy"), { tags: "td { color: blue }" }],
  [column("{#colblue 7}"), FILLS],
  [column('<span style="background-color: navy !important;">7</span> #colblue')],
  [column(BLUE, BLUE), FILLS],
  ["{#colblue one {#bgnavy 7}}", { contrast: false }],
])("warns once of %s %j", async (body, options) => {
  const message =
    /^low-contrast "7" in #0000FF on #000080 is hard to read \(Lc \d+, below 45\); use color: #FFFFFF/;
  expect(await messagesOf(body, options)).toEqual(Array(2).fill([expect.stringMatching(message)]));
});

it.each([
  ["{#bgyellow one {#colnavy two}}"],
  ["{#colblue one {#bgnavy two}}", { inline: true }],
  ["{#bgnavy {#bgwhite {#colblue one}}}"],
  ["{#bgnavy {#colblue {#colwhite one}}}"],
  ["{#bgnavy one} {#colblue two}"],
  ["{#bgnavy <mark>{#colblue one}</mark>}"],
  ['{#bgnavy <span class="badge">{#colblue one}</span>}'],
  ['{#bgnavy <span style="background: white">{#colblue one}</span>}'],
  [
    '{#bgnavy <span style="color: black">one</span> <span style="color: blue"><img alt="a > b">&nbsp;</span>}',
  ],
  ["{#bg:#ffff0022 {#colgold one}}"],
  ["{#a {#b one}}", { tags: `${TAGS} #a #b { color: white }` }],
  ["{#a {#b one}}", { tags: `${TAGS} #a > :is(#b, .z) { color: white }` }],
  ["<main>{#a {#b one}}</main>", { tags: `${TAGS} main #a { background: white }` }],
  ["{#a {#b one}}", { tags: "#a { background: url(a.png) } #b { color: white }" }],
  ["<table><tr><th>v #bgyellow</table>", { tags: "th { background: navy; color: white }" }],
  [cell('style="color: blue"', 7), FILLS],
  [column('<span style="background: yellow">7</span> #colblue')],
  [column('<span style="background: navy; color: white">7</span> #colblue')],
  [column('<span style="background: navy">{#colblue 7}</span> #colred')],
  [column('<span style="background: yellow">7</span>'), FILLS],
  [cell('bgcolor="navy"', "{#colblue 7}")],
  [cell('bgcolor="navy"', BLUE) + "{#bgred one}"],
])("is calm about %s %j", async (body, options) => {
  expect(await messagesOf(body, options)).toEqual([[], []]);
});

it("counts a scale as one fill, and forgets the fill of an earlier rule", async () => {
  const body = column(...[1, 2, 3, 4, 5, 6].map((value) => `{#colblue ${value}}`));
  const { html, warnings } = await highlight(body, { rules: "v => scale(navy, black)" });
  expect(warnings).toHaveLength(1);
  expect((await highlight(html, { rules: "v > 0 => #bgyellow" })).warnings).toEqual([]);
});

describe.skipIf(!tools.chromium)("in a browser", () => {
  const view = useBrowser();
  const tags =
    "#a { background: navy } .b { color: gold } #c { background: white; color: black } #a .b { color: blue }";
  const tag = fc.constantFrom(
    ..."#bgnavy #bgyellow #boxblack #colblue #colwhite #colred #a .b #c".split(" "),
  );

  it("warns just where the text fails", async () => {
    for (const chain of fc.sample(fc.array(tag, { minLength: 1, maxLength: 4 }), runs(40))) {
      const body = ["#bgwhite", ...chain].reduceRight((inner, name) => `{${name} ${inner}}`, "word");
      const { warnings } = await view.show(`<p>${body}</p>`, { tags, contrast: "wcag" });
      const [ink, fill] = (await view.paint(["word"])).word;
      expect(warnings.length, body).toBe(colord(ink).contrast(fill) < 4.5 ? 1 : 0);
    }
  });
});
