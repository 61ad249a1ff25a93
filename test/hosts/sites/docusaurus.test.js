import { describe, expect, test } from "vitest";
import { NAVY, RED } from "../../support/browser.js";
import { tools } from "../../support/project.js";
import { MARKER, SHARED_FILLS, useSite } from "./fixture-site.js";

const HOSTS = {
  "3.9 with webpack": { fixture: tools.docusaurus },
  "3.10 with Rspack": { fixture: tools.currentHosts, variables: { SITE_FUTURE: "v4" } },
};

for (const [name, host] of Object.entries(HOSTS)) {
  describe.skipIf(!host.fixture || !tools.chromium)(`a site on Docusaurus ${name}`, () => testSite(host));
}

function testSite({ fixture, variables }) {
  const program = "@docusaurus/core/bin/docusaurus.mjs";
  const site = useSite(fixture, { source: "docusaurus", program, output: "build", variables });
  const texts = (selector) => site.tab.locator(selector).allTextContents();
  async function open(route) {
    await site.tab.goto(site.url + route);
    await site.tab.waitForSelector("html[data-has-hydrated=true]");
  }

  test("prints a warning once, at its place", () => {
    expect(site.log.match(/\S+ warning: no style defines #findng/g)).toEqual([
      "docs/results.md:7:42: warning: no style defines #findng",
    ]);
  });

  test("serves the CSS unescaped", () => {
    expect(site.read("build/docs/results/index.html")).toMatch(/p ?> ?\.quoted:not\(\[title="a & b"\]\)/);
  });

  test.each(["light", "dark"])(
    "keeps its highlights through navigation and Back, %s",
    async (colorScheme) => {
      const { tab } = site;
      await tab.emulateMedia({ colorScheme });
      await open("/");
      expect(await tab.getAttribute("html", "data-theme")).toBe(colorScheme);
      await tab.evaluate(() => (window.isFirstLoad = true));
      await site.expectHighlights({ paged: NAVY });
      await tab.click("nav >> text=Docs");
      await site.expectHighlights({ ...SHARED_FILLS, titled: NAVY });
      await site.screenshot(`docusaurus-${colorScheme}`);
      await tab.click("aside >> text=Second page");
      await site.expectHighlights({ tabbed: RED, 42: NAVY });
      await site.expectFill("parts", NAVY);
      await tab.goBack();
      await site.expectHighlights(SHARED_FILLS);
      await tab.click("nav >> text=Blog");
      await site.expectHighlights({ blogged: NAVY });
      expect(await tab.evaluate(() => window.isFirstLoad)).toBe(true);
      expect(site.errors).toEqual([]);
    },
  );

  test("keeps every word of a heading, and its own id", async () => {
    await open("/docs/results");
    const outline = await texts(".table-of-contents a");
    expect(outline.slice(0, 3)).toEqual(["Last word", "Early and late parts", "Named part"]);
    expect(outline[3]).toContain("Unknown {#nothing kept}");
    expect(await site.tab.locator("article h2").evaluateAll((all) => all.map(({ id }) => id))).toEqual([
      "last-word",
      "early-and-late-parts",
      "own-id",
      "unknown-nothing-kept",
    ]);
    expect(await texts("article :is(h1, h2) span")).toEqual(["results", "word", "Early", "late", "Named"]);
    expect(await texts("article code")).toEqual(["{#finding typed}"]);
    expect(site.errors).toEqual([]);
  });

  test("has no markers in titles, descriptions, the sidebar or the feed", async () => {
    await open("/docs/results");
    expect(await site.tab.title()).toBe("Main results | Trials");
    expect(await site.tab.getAttribute("meta[name=description]", "content")).toBe(
      "Opening braced and angled words.",
    );
    expect(await texts("aside a")).toEqual(["Main results", "Second page"]);
    for (const file of ["index.html", "docs/second/index.html", "blog/index.html", "blog/rss.xml"]) {
      expect(site.read(`build/${file}`).replace(/<style[^]*?<\/style>/g, "")).not.toMatch(MARKER);
    }
  });

  test("builds again with an edited partial, despite its cache", async () => {
    site.write("_colors.scss", "$finding: #800080;");
    await site.build();
    await open("/docs/results");
    await site.expectHighlights({ braced: "#800080" });
  });

  test("shows an edited partial in the dev server", async () => {
    site.write("_colors.scss", "$finding: navy;");
    await site.tab.goto(`${await site.develop("start", "--no-open")}/docs/results`);
    await site.expectFill("braced", NAVY);
    site.write("_colors.scss", "$finding: #008080;");
    await site.expectFill("braced", "#008080");
  });
}
