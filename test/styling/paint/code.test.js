import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { BLACK, BOOTSTRAP_3, GOLD, NAVY, useBrowser, WHITE } from "../../support/browser.js";
import { page } from "../../support/html.js";
import { channelsOf, inPdf, lc, onScreen, SCALE, unreadable } from "../../support/pixels.js";
import { tools } from "../../support/project.js";

const [BLUE, PALE] = ["#06287e", "#ffe08a"];
const THEME = `<style>pre { font-size: 20px } .light { background: #f8f8f8; color: #222 } .light .fu { color: ${BLUE} }
  .dark { background: #232629; color: #eee } .dark .fu { color: ${PALE} } .dark .op { color: #f92672 }</style>`;
const CODE = `<pre class="light"><span class="fu">onLight</span> plain <span id="end">|</span></pre>
  <pre class="dark"><span class="fu">onDark</span> bright <span class="op">vivid</span></pre>`;
const WORDS = ["onLight", "plain", "onDark", "bright", "vivid"];
const TAGS =
  "#own { background: gold; padding: 4px; border: 2px solid } #pair { background: gold; color: purple }";

describe.skipIf(!tools.chromium || !tools.pdftoppm)("a match in code", () => {
  const view = useBrowser({ deviceScaleFactor: SCALE, viewport: { width: 400, height: 200 } });
  const show = (tag, options, body = CODE) =>
    view.show(body, { head: THEME, tags: TAGS, match: `/\\w+/ => ${tag} in pre`, ...options });

  it.each([
    ["#bggold", {}, [BLUE, GOLD], [BLACK, GOLD]],
    ["#own", {}, [BLUE, GOLD], [BLACK, GOLD]],
    ["#bgnavy", {}, [WHITE, NAVY], [PALE, NAVY]],
    ["#bgnavy", { contrast: "wcag" }, [WHITE, NAVY], [PALE, NAVY]],
    ["#bgnavy", { inline: true }, [WHITE, NAVY], [PALE, NAVY]],
    ["#bggold", { contrast: false }, [BLUE, GOLD], [PALE, GOLD]],
    ["#pair", {}, ["#800080", GOLD], ["#800080", GOLD]],
  ])("keeps the syntax colours that read on %s, with %o", async (tag, options, onLight, onDark) => {
    expect((await show(tag, options)).warnings).toEqual([]);
    expect(await view.paint(["onLight", "onDark"])).toEqual({ onLight, onDark });
  });

  it.each(["#bggold", "#bgteal", "#bg:#888"])("agrees with APCA on which colours read on %s", async (tag) => {
    const colors = Array.from(
      { length: 64 },
      (_, n) => `#${(((n * 0x9e3779) % 2 ** 24) | (2 ** 24)).toString(16).slice(1)}`,
    );
    await show(
      tag,
      {},
      `<pre>${colors.map((color) => `<i style="color:${color}">${color.slice(1)}</i> `).join("")}</pre>`,
    );
    for (const [word, [ink, fill]] of Object.entries(
      await view.paint(colors.map((color) => color.slice(1))),
    )) {
      expect(lc(channelsOf(ink), channelsOf(fill))).toBeGreaterThanOrEqual(45);
      if (lc(channelsOf(word), channelsOf(fill)) > 46) expect(ink).toBe(`#${word}`);
    }
  });

  it.each(["#bgnavy", "#colnavy", "#bg:#ffff0080"])(
    "reads as %s on screen, in print and in forced colours",
    async (tag) => {
      for (const reset of ["", BOOTSTRAP_3]) {
        await show(tag, { head: reset + THEME });
        expect(unreadable(await onScreen(view.tab, WORDS))).toEqual([]);
        expect(unreadable(inPdf(await view.tab.pdf(), WORDS))).toEqual([]);
      }
      await view.tab.emulateMedia({ forcedColors: "active" });
      const seen = await onScreen(view.tab, WORDS);
      await view.tab.emulateMedia({ forcedColors: null });
      expect(unreadable(seen)).toEqual([]);
    },
  );

  it("keeps the syntax colours on a faint fill, which backs pale ones in print", async () => {
    await show("#bg:#ff000022");
    const words = ["onLight", "onDark"];
    expect(await onScreen(view.tab, words)).toMatchObject({ onLight: { ink: BLUE }, onDark: { ink: PALE } });
    expect(unreadable(inPdf(await view.tab.pdf(), words))).toEqual([]);
  });

  it("tests the tokens that a script puts inside its spans", async () => {
    await show("#bggold");
    await view.tab.$$eval(".fu", (tokens) => {
      for (const token of tokens) {
        token.className = "";
        token.firstChild.innerHTML = `<span class="fu">${token.textContent}</span>`;
      }
    });
    const seen = await onScreen(view.tab, ["onLight", "onDark"]);
    expect(seen).toMatchObject({
      onLight: { ink: BLUE, ground: GOLD },
      onDark: { ink: BLACK, ground: GOLD },
    });
  });

  it("shifts no column", async () => {
    const column = async () => (await view.tab.locator("#end").boundingBox()).x;
    await view.tab.setContent(page(CODE, THEME));
    const before = await column();
    for (const tag of ["#box:orange", "#own"]) {
      await show(tag);
      expect(await column()).toBeCloseTo(before, 0);
    }
  });
});

it("inlines a token's own colour where it reads, and no padding at the sides", async () => {
  const body = `<pre><span style="color:${BLUE}">a</span> <span style="color:${PALE}">b</span></pre>`;
  const { html } = await highlight(page(body), { match: "/\\w/ => #box:gold in pre", inline: true });
  const styles = [...html.matchAll(/<span class="hh-box[^>]* style="([^"]*)"/g)].map(([, style]) => style);
  expect(styles).toEqual([
    expect.stringMatching(/^color: ?#06287E.*padding: ?\S+ 0 \S+ 0/),
    expect.stringMatching(/^color: ?#000000/),
  ]);
});

it.each([
  ["libs/highlight.js/11.9.0/highlight.min.js", "language-r", ["undone-tag"]],
  ["libs/highlight.js/11.9.0/highlight.min.js", "nohighlight", []],
  ["libs/highlight.js/10.5.0/highlight.min.js", "language-r", []],
  ["js/prism.min.js", "language-r", ["undone-tag"]],
  ["js/prism.min.js", "output", []],
])("warns if %s will drop the matches in code of the class %s", async (script, name, codes) => {
  const html = page(`<pre><code class="${name}">a + a</code></pre>`, `<script src="${script}"></script>`);
  const { warnings } = await highlight(html, { match: '"a" => #bggold in pre' });
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

const PLUGIN = "Reveal.initialize({ plugins: [RevealNotes, RevealHighlight] })";

it.each([
  [PLUGIN, "data-trim", false, ["script-code"]],
  [PLUGIN, 'class="nohighlight"', false, ["script-code"]],
  [PLUGIN, "data-noescape", true, ["undone-tag"]],
  [PLUGIN, 'class="nohighlight" data-noescape', true, []],
  ["Reveal.initialize({ plugins: [RevealNotes] })", "", true, []],
  ["hljs.configure({}); hljs.highlightAll()", "", true, ["undone-tag"]],
  ["blocks.forEach((each) => hljs.highlightElement(each))", "", true, ["undone-tag"]],
])("heeds what the script %s does to <code %s>", async (script, attributes, isMarked, codes) => {
  const deck = `<div class="reveal"><p>${PLUGIN}</p><pre><code ${attributes}>a + a</code></pre></div>`;
  const { html, warnings } = await highlight(page(`${deck}<script>${script}</script>`), {
    match: '"a" => #bggold in pre',
  });
  expect(html.includes(">a + a<")).toBe(!isMarked);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});
