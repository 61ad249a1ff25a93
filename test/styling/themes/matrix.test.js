import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { highlightFile } from "../../../src/index.ts";
import { useAudit } from "../../support/audit.js";
import { useBrowser } from "../../support/browser.js";
import { inPdf, onScreen, SCALE, unreadable } from "../../support/pixels.js";
import { tools } from "../../support/project.js";
import { EXACT, FAULTS, OPTIONS, WORDS } from "./probe.js";
import { THEMES } from "./themes.js";

/** With a folder's name in THEME_PICTURES, the screenshots and PDFs are kept there to be looked at. */
const keep = (name, content) => {
  if (process.env.THEME_PICTURES) fs.writeFileSync(path.join(process.env.THEME_PICTURES, name), content);
};

describe.skipIf(!tools.chromium || !tools.pdftoppm)("the probe reads on screen and in print with", () => {
  const view = useBrowser({ deviceScaleFactor: SCALE, viewport: { width: 900, height: 700 } });
  const audit = useAudit(OPTIONS);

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

  const made = {};
  const fileOf = (name) => (made[name] ??= THEMES[name].make());

  for (const [name, theme] of Object.entries(THEMES)) {
    it.skipIf(!tools[theme.needs])(
      `${name}, where the audit finds the planted faults and no others`,
      async () => {
        const planted = fileOf(name).replace(/\.html$/, "-planted.html");
        fs.writeFileSync(
          planted,
          fs.readFileSync(fileOf(name), "utf8").replace("{#own echo}", `$& ${FAULTS}`),
        );
        // The probe's pink is meant to be too pale for a light ground.
        const isPink = ({ message }) => /^"pale" .* on #F/.test(message);
        const quoted = (await audit(planted))
          .filter((warning) => !isPink(warning))
          .map(({ message }) => /^"(murky|wiped)"/.exec(message)?.[1] ?? message);
        expect([...new Set(quoted)].sort()).toEqual(["murky", "wiped"]);
      },
    );

    it.skipIf(!tools[theme.needs])(name, async () => {
      const file = fileOf(name);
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
