import { createRequire } from "node:module";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import {
  BLACK,
  BOOTSTRAP_3,
  BOOTSTRAP_5,
  GOLD,
  NAVY,
  RED,
  useBrowser,
  WHITE,
  YELLOW,
} from "../../support/browser.js";
import { CSS, page, table } from "../../support/html.js";
import { inPdf, unreadable } from "../../support/pixels.js";
import { project, tools } from "../../support/project.js";

const CELLS = table(
  ["tags", "scale", "bars"],
  [
    ["kilo #bgnavy", 111, 333],
    ["lima #deep", 222, 444],
    ["mike #colgold #bgnavy", "", ""],
  ],
  'class="table"',
).replace("<td>kilo", '<td style="color: #333">kilo');
// No word is bold: in a heavy font its ink would outnumber its ground, and be measured as the ground.
const BODY = `<p>{#bgnavy alfa <i>bravo</i> <a href="#">charlie</a> <code>delta</code> end} {#hot echo} {.warn foxtrot}</p>
  <p>{#deep golf <a href="#">hotel</a> end} {#ink india} {#bg:#ff000033 juliett}</p>${CELLS}`;
const OPTIONS = {
  tags: `${CSS} #deep { background: navy }`,
  rules: ["scale => scale(yellow, navy)", "bars => bar(navy)"],
};

const HOT = [WHITE, NAVY];
const PAINT = {
  ...Object.fromEntries(
    "alfa bravo charlie delta echo golf hotel kilo lima 222".split(" ").map((word) => [word, HOT]),
  ),
  foxtrot: [BLACK, YELLOW],
  111: [BLACK, YELLOW],
  india: [RED, WHITE],
  mike: [GOLD, NAVY],
};

describe.skipIf(!tools.weasyprint || !tools.pdftoppm)("WeasyPrint", () => {
  async function print(body, head, options, words) {
    const { exec, bytes } = project({ "a.html": (await highlight(page(body, head), options)).html });
    expect(exec(tools.weasyprint, ["a.html", "a.pdf"]).status).toBe(0);
    return inPdf(bytes("a.pdf"), words);
  }
  const pairsOf = (seen, words) =>
    Object.fromEntries(words.map((word) => [word, [seen[word]?.ink, seen[word]?.ground]]));

  it.each([
    ["no theme", ""],
    ["Bootstrap 3", BOOTSTRAP_3],
    ["Bootstrap 5", BOOTSTRAP_5],
  ])("prints every pair with %s", async (_, head) => {
    const seen = await print(BODY, head, OPTIONS, [...Object.keys(PAINT), "juliett", "333", "444"]);
    expect(pairsOf(seen, Object.keys(PAINT))).toEqual(PAINT);
    expect(unreadable(seen)).toEqual([]);
    expect(seen[444].ground).not.toBe(WHITE);
  });

  it.each(["var(--n)", "rgb(0 0 128)", "color-mix(in srgb, navy, navy)"])(
    "paints a background of %s",
    async (value) => {
      const tags = `:root { --n: navy } #a { background: ${value} }`;
      const seen = await print("<p>{#a alfa}</p><table><tr><td>bravo #a</table>", "", { tags }, [
        "alfa",
        "bravo",
      ]);
      expect(pairsOf(seen, ["alfa", "bravo"])).toEqual({ alfa: HOT, bravo: HOT });
    },
  );

  it("prints the page's own colours under Bootstrap 3", async () => {
    const body = `<style>#T_1 { background-color: #000080; color: white }</style><p style="color: red">alfa</p>
      <table class="table"><tr><td id="T_1"><i>bravo</i><td bgcolor="yellow">charlie<td bgcolor="navy">delta</table>`;
    const expected = { alfa: [RED, WHITE], bravo: HOT, charlie: [BLACK, YELLOW], delta: [BLACK, WHITE] };
    expect(pairsOf(await print(body, BOOTSTRAP_3, {}, Object.keys(expected)), Object.keys(expected))).toEqual(
      expected,
    );
  });

  it("drops the text colour with a background that the user's print rule takes away", async () => {
    const tags = "#a { background: navy } @media print { #a { background: none } }";
    for (const head of ["", BOOTSTRAP_3]) {
      expect(pairsOf(await print("{#a alfa}", head, { tags }, ["alfa"]), ["alfa"])).toEqual({
        alfa: [BLACK, WHITE],
      });
    }
  });
});

describe.skipIf(!tools.chromium || !tools.themes)("juice", () => {
  const view = useBrowser();

  it.each(["juice", "juice12"])("%s inlines every pair", async (name) => {
    const loaded = createRequire(path.join(tools.themes, name))(name);
    const juice = loaded.default ?? loaded;
    const inlined = juice((await highlight(page(BODY), OPTIONS)).html);
    await view.tab.setContent(inlined.replace(/<style[^]*?<\/style>/g, ""));
    expect(await view.paint(Object.keys(PAINT))).toEqual(PAINT);
    expect((await view.paint(["juliett"])).juliett[0]).toBe(BLACK);
  });
});
