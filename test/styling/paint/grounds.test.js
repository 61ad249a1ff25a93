import { beforeAll, describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { GOLD, NAVY, useBrowser } from "../../support/browser.js";
import { column, page } from "../../support/html.js";
import { measureIn } from "../../support/other-engines.js";
import { channelsOf, inPdf, lc, unreadable } from "../../support/pixels.js";
import { tools } from "../../support/project.js";
import { DARK, GROUND_CASES, readPair } from "./grounds.js";

const CASES = await Promise.all(
  Object.entries(GROUND_CASES).map(async ([name, { head, body, reads = [], exact = {}, ...options }]) => {
    const { html } = await highlight(page(body, head), options);
    return { name, html, reads, exact, words: [...reads, ...Object.keys(exact)] };
  }),
);

function judge({ reads, exact }, pairs) {
  const measured = reads.map((word) => [
    word,
    { ...pairs[word], lc: lc(channelsOf(pairs[word].ink), channelsOf(pairs[word].ground)) },
  ]);
  expect(unreadable(Object.fromEntries(measured))).toEqual([]);
  expect(Object.fromEntries(Object.keys(exact).map((word) => [word, pairs[word].ink]))).toEqual(exact);
}

for (const engine of ["firefox", "webkit"]) {
  describe.skipIf(!tools[engine])(`in ${engine}`, () => {
    let results;
    beforeAll(async () => (results = await measureIn(engine, CASES, readPair)));
    it.each(CASES)("$name", (test) => judge(test, results[CASES.indexOf(test)]));
  });
}

describe.skipIf(!tools.chromium)("in Chromium", () => {
  const view = useBrowser();
  const pairsOf = async (words) =>
    Object.fromEntries(
      await Promise.all(words.map(async (word) => [word, await view.tab.evaluate(readPair, word)])),
    );

  it.each(CASES)("$name", async (test) => {
    await view.tab.setContent(test.html);
    judge(test, await pairsOf(test.words));
  });

  it("colours follow the system's setting as it changes, and the user's rule for it wins", async () => {
    const whenDark = (css) => `@media (prefers-color-scheme: dark) { ${css} }`;
    await view.show("{#colnavy one} {#a two}", {
      head: `<style>${whenDark("body { background: #111; color: #ddd }")}</style>`,
      tags: `#a { color: gold } ${whenDark("#a { color: navy }")}`,
    });
    await view.tab.emulateMedia({ colorScheme: "dark" });
    judge({ reads: ["one"], exact: { two: NAVY } }, await pairsOf(["one", "two"]));
    await view.tab.emulateMedia({ colorScheme: "light" });
    judge({ reads: [], exact: { one: NAVY, two: GOLD } }, await pairsOf(["one", "two"]));
  });

  it("the user can take the line from links in a fill", async () => {
    const lineWith = async (tags) => {
      await view.show('{#bgnavy <a href="#">one</a>}', {
        head: "<style>body a { text-decoration: none }</style>",
        tags,
      });
      return view.tab.$eval("a", (link) => getComputedStyle(link).textDecorationLine);
    };
    expect([await lineWith([]), await lineWith("a { text-decoration: none }")]).toEqual([
      "underline",
      "none",
    ]);
  });

  describe.skipIf(!tools.pdftoppm).each([false, true])(
    "a dark page's PDF, with background graphics %s",
    (printBackground) => {
      const expectReadable = async (words) =>
        expect(unreadable(inPdf(await view.tab.pdf({ printBackground }), words))).toEqual([]);

      it.each(CASES.filter(({ name }) => /dark theme|dim text|dark page|dark section/.test(name)))(
        "$name",
        async ({ html, reads }) => {
          await view.tab.setContent(html);
          await expectReadable(reads);
        },
      );

      it("the user's colours for dark mode, and a light cell of the page's", async () => {
        const tags =
          ".dark #a { color: lightyellow } :root { --c: navy } .dark { --c: #cdf } #b { color: var(--c) }";
        await view.show('<p class="dark">{#a one} {#b two}<table><tr><td bgcolor="yellow">three</table>', {
          head: DARK,
          tags,
        });
        await expectReadable(["one", "two", "three"]);
      });

      it("pale colours, and the page's own", async () => {
        const own =
          '<font color="yellow">three</font> <span style="background: #00f2">four</span> <b style="color: #fff">five</b>';
        await view.show(`<p>{#colgold one} {#colwhite two} ${own}</p>${column("six #colpink")}`, {
          head: DARK,
        });
        await expectReadable(["one", "two", "three", "four", "five", "six"]);
      });
    },
  );
});
