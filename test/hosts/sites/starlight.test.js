import { describe, expect, test } from "vitest";
import { NAVY, RED } from "../../support/browser.js";
import { tools } from "../../support/project.js";
import { SHARED_FILLS, useSite } from "./fixture-site.js";

const CURRENT = { fixture: tools.currentHosts, program: "astro/bin/astro.mjs" };
const HOSTS = {
  "Astro 5": { fixture: tools.starlight, program: "astro/astro.js" },
  "Astro 7": CURRENT,
  "Astro 7 with unified": { ...CURRENT, variables: { SITE_PROCESSOR: "unified" } },
};

for (const [name, host] of Object.entries(HOSTS)) {
  describe.skipIf(!host.fixture || !tools.chromium)(`a Starlight site on ${name}`, () => testSite(host));
}

function testSite({ fixture, ...host }) {
  const site = useSite(fixture, { source: "starlight", output: "dist", ...host });
  const texts = (selector) => site.tab.locator(selector).allTextContents();

  test("prints warnings at their places", () => {
    expect(site.log).toContain("src/content/docs/index.md:9:42: warning: no style defines #findng");
    expect(site.log).toContain("src/content/docs/second.mdx:11:42: warning: no style defines #findng");
    expect(site.log).toContain("titled.md:1:1: warning: Astro shows the description as it is typed");
  });

  test.each(["light", "dark"])(
    "keeps its highlights through navigation and Back, %s",
    async (colorScheme) => {
      const { tab } = site;
      await tab.emulateMedia({ colorScheme });
      await tab.goto(site.url);
      expect(await tab.getAttribute("html", "data-theme")).toBe(colorScheme);
      await site.expectHighlights(SHARED_FILLS);
      await tab.click("nav.sidebar >> text=Second");
      await site.expectHighlights({ carded: RED });
      await site.expectHighlights({ ...SHARED_FILLS, 42: NAVY });
      await site.screenshot(`starlight-${colorScheme}`);
      await tab.goBack();
      await site.expectHighlights(SHARED_FILLS);
      expect(site.errors).toEqual([]);
    },
  );

  test.each(["/", "/second/"])(
    "has a plain outline and plain ids, and code as typed, at %s",
    async (route) => {
      await site.tab.goto(site.url + route);
      expect(await texts("starlight-toc a span")).toEqual(["Overview", "Last word", "Early and late parts"]);
      expect(
        await site.tab.locator("main .sl-markdown-content h2").evaluateAll((all) => all.map(({ id }) => id)),
      ).toEqual(["last-word", "early-and-late-parts"]);
      expect(await texts("main code")).toEqual(["{#finding typed}"]);
      expect(await texts("main kbd")).toEqual(route === "/" ? ["{#finding raw}"] : []);
    },
  );

  test("indexes the words for search, without markers or CSS", async () => {
    await site.tab.goto(site.url);
    // A string, because the test runner would rewrite the import.
    const contents = await site.tab.evaluate(`import("/pagefind/pagefind.js")
      .then((pagefind) => pagefind.search("braced"))
      .then(({ results }) => Promise.all(results.map(async ({ data }) => (await data()).content)))`);
    expect(contents).toHaveLength(2);
    for (const content of contents) {
      expect(content).toContain("Opening braced and angled words.");
      expect(content).not.toMatch(/#bg|background/);
    }
  });

  test("builds again with an edited partial, despite its cache", async () => {
    site.write("_colors.scss", "$finding: #800080;");
    await site.build();
    for (const route of ["/", "/second/"]) {
      await site.tab.goto(site.url + route);
      await site.expectHighlights({ braced: "#800080" });
    }
  });

  // The dev server is slow to start, and our part in it is the same for each processor.
  test.skipIf(host.variables)("shows an edited partial in the dev server, in .md and .mdx", async () => {
    site.write("_colors.scss", "$finding: navy;");
    const url = await site.develop("dev");
    let fill = NAVY;
    for (const [route, edited] of [
      ["/second/", "#008080"],
      ["/", "#800000"],
    ]) {
      // An edit reaches only a page that is listening by then.
      const listening = site.tab.waitForEvent("console", (message) => message.text() === "[vite] connected.");
      await site.tab.goto(url + route);
      await listening;
      await site.expectFill("braced", fill);
      site.write("_colors.scss", `$finding: ${(fill = edited)};`);
      await site.expectFill("braced", fill);
    }
  });
}
