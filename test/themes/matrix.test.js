import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { highlightFile } from "../../src/index.ts";
import { useBrowser } from "../support/browser.js";
import { inPdf, onScreen, SCALE, unreadable } from "../support/pixels.js";
import { tools } from "../support/project.js";
import { EXACT, OPTIONS, WORDS } from "./probe.js";
import { THEMES } from "./themes.js";

/** With a folder's name in THEME_PICTURES, the screenshots and PDFs are kept there to be looked at. */
const keep = (name, content) => {
  if (process.env.THEME_PICTURES) fs.writeFileSync(path.join(process.env.THEME_PICTURES, name), content);
};

describe.skipIf(!tools.chromium || !tools.pdftoppm)("the probe reads on screen and in print with", () => {
  const view = useBrowser({ deviceScaleFactor: SCALE, viewport: { width: 900, height: 700 } });

  async function show(file, { dark }, mode, { query = "", ready } = {}) {
    const { tab } = view;
    await tab.emulateMedia({ colorScheme: mode === "dark" && dark === "system" ? "dark" : "light" });
    await tab.goto(pathToFileURL(file).href + query);
    if (ready) await tab.waitForSelector(ready);
    // After the page has loaded, as a reader's toggle would.
    if (mode === "dark" && Array.isArray(dark)) {
      await tab.evaluate(
        ([element, name, value]) => document.querySelector(element).setAttribute(name, value),
        dark,
      );
    }
  }

  for (const [name, theme] of Object.entries(THEMES)) {
    it.skipIf(!tools[theme.needs])(name, async () => {
      const file = theme.make();
      expect((await highlightFile(file, OPTIONS)).warnings).toEqual([]);
      for (const mode of theme.dark === "always" ? ["dark"] : theme.dark ? ["light", "dark"] : ["light"]) {
        await show(file, theme, mode, theme);
        const seen = await onScreen(view.tab, WORDS);
        if (process.env.THEME_PICTURES) {
          keep(`${name} ${mode}.png`, await view.tab.screenshot({ scale: "css" }));
        }
        expect.soft(unreadable(seen), `${mode}, screen`).toEqual([]);
        if (mode === "light") expect.soft(await inksOf(Object.keys(EXACT))).toEqual(EXACT);
        const lines = await view.tab.$$eval("a[href='#a']", (links) =>
          links.map((link) => getComputedStyle(link).textDecorationLine),
        );
        expect.soft(lines).toEqual(Array(4).fill("underline"));

        if (theme.print) await show(file, theme, mode, theme.print);
        for (const printBackground of [false, true]) {
          const pdf = await view.tab.pdf({ printBackground, preferCSSPageSize: true });
          keep(`${name} ${mode} ${printBackground ? "with" : "without"} graphics.pdf`, pdf);
          expect
            .soft(unreadable(inPdf(pdf, WORDS)), `${mode}, print, graphics ${printBackground}`)
            .toEqual([]);
        }
      }
    });
  }

  async function inksOf(words) {
    return Object.fromEntries(Object.entries(await view.paint(words)).map(([word, [ink]]) => [word, ink]));
  }
});
