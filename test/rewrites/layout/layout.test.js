import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { useBrowser } from "../../support/browser.js";
import { idsOf, page } from "../../support/html.js";
import { project, ROOT, tools } from "../../support/project.js";

const run = async (source, options) => (await highlight(source, options)).html;
const NOTED = page(
  '<h2 id="a">A {#colred b}</h2><p>c<a href="#fn1" class="footnote-ref" id="r1"><sup>1</sup></a></p><h4>D</h4><section id="e"><h3>E</h3></section><h2>A</h2>' +
    '<section class="footnotes"><ol><li id="fn1"><p>{#bgred f}</p><p>g<a href="#r1" class="footnote-back">↩</a></p></li></ol></section>',
);

describe("on any page", () => {
  it("toc lists the headings, nested, and gives them ids where needed", async () => {
    const nav = /<nav.*?>(.*)<\/nav>/.exec(await run(NOTED, { toc: true }))[1];
    expect(nav.replace(/<a href="(.*?)">(.*?)<\/a>/g, "$2$1")).toBe(
      "<ul><li>A b#a<ul><li>D#d</li><li>E#e</li></ul></li><li>A#a-1</li></ul>",
    );
  });

  it("toc leaves a page's own contents alone", async () => {
    const source = page('<nav id="TOC"></nav><h2>A</h2>');
    expect(await run(source, { toc: true })).toBe(source);
  });

  it("the theme copies footnotes to the margin, converted and without ids", async () => {
    const html = await run(NOTED, { theme: "article" });
    expect(html).toContain(
      'data-hh-note="all"><sup>1</sup> <span class="hh-bgred">f</span><br/>g</small></p>',
    );
    expect(new Set(idsOf(html)).size).toBe(idsOf(html).length);
  });

  it("a second run changes nothing, with the options or without", async () => {
    for (const source of [NOTED, "<h2>A</h2>", "<html><title>t</title><h2>A</h2>"]) {
      const once = await run(source, { theme: "article", toc: true });
      expect([await run(once, { theme: "article", toc: true }), await run(once)]).toEqual([once, once]);
    }
  });

  it("theme none takes the theme away again", async () => {
    expect(await run(await run(NOTED, { theme: "article" }), { theme: "none" })).toBe(await run(NOTED));
  });
});

describe.skipIf(!tools.chromium)("the article example", () => {
  const view = useBrowser();
  const boxesAt = async (width, media = "screen") => {
    const files = project({ "a.md": fs.readFileSync(path.join(ROOT, "examples", "article.md")) });
    expect(files.run(["a.md", "--strict"]).status).toBe(0);
    await view.tab.setViewportSize({ width, height: 800 });
    await view.tab.emulateMedia({ media });
    await view.open(files.at("a.html"));
    return view.tab.evaluate(() => {
      scrollTo(0, 500);
      const selectors = [
        "body",
        "#TOC",
        ".side-left",
        ".side-right",
        "[data-hh-note]",
        ".footnotes",
        ".fullwidth",
      ];
      const boxes = selectors.map((selector) => [
        selector,
        document.querySelector(selector).getBoundingClientRect().toJSON(),
      ]);
      return { ...Object.fromEntries(boxes), pageWidth: document.documentElement.scrollWidth };
    });
  };

  it.each([1280, 1400])("uses the margins at %d px", async (width) => {
    const boxes = await boxesAt(width);
    expect([boxes.body.width, boxes.pageWidth, boxes["#TOC"].top, boxes[".footnotes"].height]).toEqual([
      800,
      width,
      32,
      0,
    ]);
    expect(Math.max(boxes["#TOC"].right, boxes[".side-left"].right)).toBeLessThan(boxes.body.left);
    expect(Math.min(boxes["[data-hh-note]"].left, boxes[".side-right"].left)).toBeGreaterThan(
      boxes.body.right,
    );
    expect(boxes[".fullwidth"].width).toBeGreaterThan(1200);
  });

  it.each([
    [375, "screen"],
    [1400, "print"],
  ])("is one column at %d px in %s", async (width, media) => {
    const boxes = await boxesAt(width, media);
    expect([boxes.pageWidth, boxes["[data-hh-note]"].height]).toEqual([width, 0]);
    for (const selector of ["#TOC", ".side-left", ".side-right", ".footnotes"]) {
      expect(boxes[selector].width).toBe(boxes.body.width);
    }
  });
});
