import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { highlight } from "../../../src/index.ts";
import { BOOTSTRAP_3, BOOTSTRAP_5, useBrowser } from "../../support/browser.js";
import { page } from "../../support/html.js";
import { inPdf, onScreen, SCALE, unreadable } from "../../support/pixels.js";
import { project, tools } from "../../support/project.js";

const TAGS = `#own { background: darkgreen } #ink { color: purple } #fade { background: linear-gradient(navy, purple) }
  #modern { background: oklch(0.3 0.1 250) } #exact { color: white !important }`;
const groundsOf = (measured) =>
  Object.fromEntries(Object.entries(measured).map(([word, pair]) => [word, pair?.ground]));

describe.skipIf(!tools.chromium || !tools.pdftoppm)("a highlight", () => {
  const view = useBrowser({ deviceScaleFactor: SCALE, viewport: { width: 600, height: 500 } });

  const HELD = `rule <math display="block"><mtext>display</mtext></math> and <em><math displaystyle="true">
    <mfrac><mtext>above</mtext><mtext>below</mtext></mfrac></math></em> <a href="#"><span class="d-block">block</span></a>`;
  const HELD_WORDS = ["display", "above", "below", "block"];
  const THEME = "<style>body { font-size: 24px !important } .d-block { display: block }</style>";

  it.each([
    ["#bgnavy", "#000080", ""],
    ["#own", "#006400", BOOTSTRAP_3],
    ["#bg:#000080cc", undefined, BOOTSTRAP_3],
    ["#fade", undefined, ""],
  ])("has the fill of %s behind formulas and blocks, on screen and in print", async (tag, fill, theme) => {
    await view.show(`<p>Before {${tag} ${HELD}} after</p>`, { head: theme + THEME, tags: TAGS });
    for (const seen of [await onScreen(view.tab, HELD_WORDS), inPdf(await view.tab.pdf(), HELD_WORDS)]) {
      expect(unreadable(seen)).toEqual([]);
      if (fill) expect(new Set(Object.values(groundsOf(seen)))).toEqual(new Set([fill]));
    }
  });

  it("paints no second coat of a tint, and leaves a badge its own fill", async () => {
    const head = "<style>@layer theme { .badge { background: #ffd700; color: black } }</style>";
    const body = '{#bg:#ff000033 plain <i>slanted</i>} {#bgnavy <span class="badge"><i>inner</i></span>}';
    await view.show(body, { head });
    const grounds = groundsOf(await onScreen(view.tab, ["plain", "slanted", "inner"]));
    expect(grounds).toEqual({ plain: "#ffcccc", slanted: "#ffcccc", inner: "#ffd700" });
  });

  const MIXED = `<p>{#bgnavy filled <b>strong</b> <code>typed</code> <a href="a.html">linked</a> {#colyellow nested}}
    {#colred reddish} {#ink purplish} {#bg:#ff000033 tinted} {#bg:#000080cc veiled <b>heavy</b>} {#fade faded} {#modern modern}</p>
    <table id="t" class="table"><tr><th>name<th>v<th>w<tr><td class="stripe">striped #own<td>1111<td>3333
    <tr><td>celled #colnavy<td>2222<td>4444</table><p>end</p>`;
  const WORDS =
    "filled strong typed linked nested reddish purplish tinted veiled heavy faded modern striped celled 1111 2222 4444".split(
      " ",
    );
  const OPTIONS = {
    head: `${BOOTSTRAP_5}<style>b { font-weight: 500 } #t .stripe { background: #eee }</style>`,
    tags: TAGS,
    rules: ["v => scale(viridis)", "w => bar(steelblue)"],
  };
  const FILLS = {
    filled: "#000080",
    nested: "#000080",
    striped: "#006400",
    1111: "#440154",
    2222: "#fde725",
  };

  it.each([
    ["light", "#ffffff"],
    ["dark", "#000000"],
  ])("keeps its colours in a %s high-contrast mode", async (colorScheme, canvas) => {
    onTestFinished(() => view.tab.emulateMedia({ forcedColors: null, colorScheme: null }));
    await view.tab.emulateMedia({ forcedColors: "active", colorScheme });
    await view.show(`${MIXED}{#exact white}`, OPTIONS);
    const seen = await onScreen(view.tab, [...WORDS, "white", "end"]);
    expect(unreadable(seen)).toEqual([]);
    expect(groundsOf(seen)).toMatchObject({ ...FILLS, celled: canvas, end: canvas });
    expect([seen.tinted.ground, seen[4444].ground]).not.toContain(canvas);
    expect(new Set(["reddish", "purplish", "celled", "end"].map((word) => seen[word].ink)).size).toBe(4);
  });

  it("shows a marker's formulas and blocks above the plates of a high-contrast mode", async () => {
    onTestFinished(() => view.tab.emulateMedia({ forcedColors: null }));
    await view.tab.emulateMedia({ forcedColors: "active" });
    await view.show(`<p>A line that runs on past the middle of the page {#bgnavy ${HELD}} after</p>`, {
      head: THEME,
    });
    const grounds = groundsOf(await onScreen(view.tab, HELD_WORDS));
    expect(new Set(Object.values(grounds))).toEqual(new Set(["#000080"]));
  });

  it.each([false, true])("reaches a flextable in its shadow root (inline: %s)", async (inline) => {
    // The wrapper and the move are those of flextable 0.9.
    const body = `<div class="tabwid"><style>.cl-1 { color: black }</style>
      <table><tr><td><p><span class="cl-1">celled #bgnavy</span></p><td>{#own marked}</table></div><div id="host"></div>
      <script>host.attachShadow({ mode: "open" }).append(document.querySelector(".tabwid"))</script>`;
    const { html } = await highlight(page(body), { tags: TAGS, inline });
    expect((await highlight(html, { tags: TAGS, inline })).html).toBe(html);
    await view.tab.setContent(html);
    const paintOf = (word) =>
      view.tab.getByText(word).evaluate((span) => {
        const fill = getComputedStyle(span.closest('[class*="hh-"]')).backgroundColor;
        return [/^(?:rgb\(255, 255, 255|color\(srgb 1 1 1)/.test(getComputedStyle(span).color), fill];
      });
    expect(await paintOf("celled")).toEqual([true, "rgb(0, 0, 128)"]);
    expect(await paintOf("marked")).toEqual([true, "rgb(0, 100, 0)"]);
  });

  /** Runs in the page: copies all of it, and waits for a paste. */
  function copyPage() {
    getSelection().selectAllChildren(document.body);
    document.execCommand("copy");
    document.body.innerHTML = "<p contenteditable>Paste here</p>";
    globalThis.pasted = new Promise((resolve) => {
      document.onpaste = (event) => resolve(event.clipboardData.getData("text/html"));
    });
  }

  it.skipIf(!tools.libreoffice).each([false, true])(
    "keeps its colours in a copy from Chromium to LibreOffice (inline: %s)",
    async (inline) => {
      await view.show(MIXED, { ...OPTIONS, inline });
      await view.tab.evaluate(copyPage);
      await view.tab.press("p", "ControlOrMeta+v");
      const { at, exec } = project({ "copy.html": await view.tab.evaluate("pasted") });
      const profile = `-env:UserInstallation=${pathToFileURL(at("profile")).href}`;
      exec(tools.libreoffice, [profile, "--infilter=HTML (StarWriter)", "--convert-to", "pdf", "copy.html"]);
      const seen = inPdf(fs.readFileSync(at("copy.pdf")), WORDS);
      expect(unreadable(seen)).toEqual([]);
      expect(groundsOf(seen)).toMatchObject({
        ...FILLS,
        typed: "#000080",
        tinted: "#ffcccc",
        veiled: "#333399",
      });
      const inks = ["reddish", "purplish", "celled", "nested"].map((word) => seen[word].ink);
      expect(inks).toEqual(["#ff0000", "#800080", "#000080", "#ffff00"]);
    },
  );
});
