import { colord, extend } from "colord";
import a11y from "colord/plugins/a11y";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight, readableOn } from "../../../src/index.ts";
import { useBrowser } from "../../support/browser.js";
import { column } from "../../support/html.js";
import { project, tools } from "../../support/project.js";

extend([a11y]);
const ratio = (text, fill) => colord(text).contrast(fill);
const WCAG = { contrast: "wcag" };
const channel = fc.integer({ min: 0, max: 255 });
const anyColor = fc.record({ r: channel, g: channel, b: channel }).map((rgb) => colord(rgb).toHex());

it("the chosen text has 4.5:1 on any fill, whatever the main and page colours are", () => {
  fc.assert(
    fc.property(anyColor, anyColor, anyColor, (fill, mainColor, pageColor) => {
      expect(ratio(readableOn(fill, { ...WCAG, mainColor, pageColor }), fill)).toBeGreaterThanOrEqual(4.5);
    }),
  );
  expect(readableOn("gold", { ...WCAG, mainColor: "#333" })).toBe("#333333");
});

it.each([
  [{}, "#FFFFFF"],
  [{ contrast: true }, "#FFFFFF"],
  [{ contrast: "apca" }, "#FFFFFF"],
  [WCAG, "#000000"],
  [{ ...WCAG, noContrast: false }, "#000000"],
])("with %j, the text on red is %s", async (options, text) => {
  const { html } = await highlight("<p>{#bgred a}</p>", { ...options, inline: true });
  expect(html).toContain(`style="color:${text};background-color:#FF0000"`);
});

it("a change of standard is not answered from the cache", () => {
  const { run } = project({
    "a.html": "<p>{#a one} {#b two}</p>",
    "s.scss": "#a { background: tomato } #b { background: red; color: white }",
    "no.yaml": "contrast: no",
  });
  const runWith = (...flags) => run(["a.html", "-t", "s.scss", "-o", "-", ...flags]);
  const [apca, wcag] = [runWith(), runWith("--contrast", "wcag")];
  expect(apca.stdout).toContain("--hh-text: #FFFFFF");
  expect(apca.stderr).not.toContain("warning");
  expect(wcag.stdout).toContain("--hh-text: #000000");
  expect(wcag.stderr).toContain("(3.99:1, below 4.5:1); use color: #000000 (5.25:1)");
  expect(runWith("--no-contrast").stdout).not.toContain("--hh-text: #");
  expect(runWith("--config", "no.yaml").stdout).not.toContain("--hh-text: #");
  expect(runWith("--contrast", "aa").stderr).toContain("--contrast must be apca or wcag");
});

describe.skipIf(!tools.chromium)("in a browser", () => {
  const view = useBrowser();

  it("fills and scales pass", async () => {
    const body = `<p>{#bgtomato one} {#a two}</p>${column(11, 12, 13, 14, 15, 16, 17, 18, 19)}`;
    await view.show(body, { ...WCAG, tags: "#a { background: #D55E00 }", rules: "v => scale(white, red)" });
    const paint = await view.paint(["one", "two", "14", "15", "16", "17", "18", "19"]);
    for (const pair of Object.values(paint)) expect(ratio(...pair)).toBeGreaterThanOrEqual(4.5);
  });

  it.each(["#eee", "#999"])("text colours pass on a dark page with %s text, and on paper", async (text) => {
    const names = ["navy", "red", "green", "black", "gold", "dodgerblue"];
    const head = `<style>body { background: #2b2b2b; color: ${text} }</style>`;
    await view.show(`<p>${names.map((name) => `{#col${name} ${name}}`).join(" ")}</p>`, { ...WCAG, head });
    for (const [media, ground] of Object.entries({ screen: "#2b2b2b", print: "#fff" })) {
      for (const [name, [ink]] of Object.entries(await view.paint(names, media))) {
        expect(ratio(ink, ground), `${name} in ${media}`).toBeGreaterThanOrEqual(4.5);
      }
    }
  });

  it("the audit measures by the ratio", () => {
    const { run } = project({ "a.html": "<p>{#colred one} {#bgtomato two}</p>" });
    const env = { CHROME_PATH: tools.chromium };
    const { stderr } = run(["a.html", "--audit", "--contrast", "wcag"], { env });
    expect(stderr.match(/warning:.*/g)).toEqual([expect.stringMatching(/"one" has 3.99:1 .* below 4.5:1/)]);
  });
});
