import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { NAVY, useBrowser, WHITE, YELLOW } from "../../support/browser.js";
import { inPdf, unreadable } from "../../support/pixels.js";
import { project, tools } from "../../support/project.js";

const installed = (name) => path.join(tools.slides, "node_modules", name);
const SLIDE =
  "# Title\n\n{#bgnavy alpha **beta**} `{#bgnavy code}`\n\n|n|m|\n|-|-|\n|gamma #bgyellow|x|\n|7|delta|\n";
const RULE = ["-r", "n > 5 => #bgnavy in m"];
const EXPECTED = {
  alpha: [WHITE, NAVY],
  beta: [WHITE, NAVY],
  gamma: ["#000000", YELLOW],
  delta: [WHITE, NAVY],
};

describe.skipIf(!tools.slides || !tools.chromium || !tools.pdftoppm)("slides, on screen and as PDF", () => {
  const view = useBrowser();

  async function check(files, printQuery = "") {
    const url = pathToFileURL(files.at("a.html")).href;
    expect(files.run(["a.html", ...RULE]).stderr).toContain("(3 tags");
    expect(files.run(["a.html", ...RULE, "--check"]).status).toBe(0);
    await view.tab.goto(url);
    await view.tab.locator("#bgnavy:visible").first().waitFor();
    expect(await view.paint(Object.keys(EXPECTED))).toEqual(EXPECTED);
    expect(await view.tab.locator("code").first().textContent()).toBe("{#bgnavy code}");

    await view.tab.goto(url + printQuery);
    if (printQuery) await view.tab.locator(".pdf-page").first().waitFor();
    const printed = inPdf(await view.tab.pdf({ preferCSSPageSize: true }), Object.keys(EXPECTED));
    expect(unreadable(printed)).toEqual([]);
    // In a bold word, the ink may cover more than the ground.
    for (const [word, [, fill]] of Object.entries(EXPECTED)) {
      expect([printed[word].ink, printed[word].ground]).toContain(fill);
    }
  }

  it("Marp", async () => {
    const files = project({ "a.md": SLIDE });
    files.exec(process.execPath, [installed("@marp-team/marp-cli/marp-cli.js"), "--no-stdin", "a.md"]);
    await check(files);
  });

  it.skipIf(!tools.pandoc)("reveal.js", async () => {
    const files = project({ "a.md": SLIDE });
    // Pandoc 2 expects the plugins of reveal.js 4, which version 5 keeps in the same places.
    const root = `revealjs-url=${pathToFileURL(installed("reveal.js")).href}`;
    files.exec(tools.pandoc, [
      "-s",
      "-t",
      "revealjs",
      "-M",
      "pagetitle=a",
      "-V",
      root,
      "a.md",
      "-o",
      "a.html",
    ]);
    await check(files, "?print-pdf");
  });

  it("remark, in a page as xaringan writes it", async () => {
    const source = `class: middle\n\n${SLIDE}\n<b>raw</b> & more\n`
      .replaceAll("&", "&amp;")
      .replaceAll("<", "&lt;")
      .replaceAll(">", "&gt;");
    await check(
      project({
        "remark.js": fs.readFileSync(installed("remark-slide/out/remark.min.js")),
        "a.html": `<!DOCTYPE html><html><head><meta charset="utf-8"><title>a</title></head><body><textarea id="source">\n${source}</textarea><script src="remark.js"></script><script>remark.create()</script></body></html>`,
      }),
    );
  });

  it("remark draws the same slides with matches, whatever they find", async () => {
    const source = String.raw`
class: middle

name: first

# One **bold** title #

Some *soft* and __hard__ words, ~~gone~~ &amp; &copy; \*plain\* {#bgred a **typed** one}.${"  "}
See https://example.com/a_b?c=1, **https://example.com/b**, [a link](https://example.com/x "Title"),
[named][ref], [ref] and [1, *2*]. With .red[red **words**] and $a + b$ or \\(c + d\\).

[ref]: https://example.com/ref "A title"

***

- an item
  over two lines

.left[
Block words
]

{{content}}
---

template: first
layout: false

> Last snake_case words
???
Notes`;
    const page = `<!DOCTYPE html><meta charset="utf-8"><body><textarea id="source">${source}</textarea><script src="remark.js"></script><script>remark.create()</script>`;
    const files = project({ "remark.js": fs.readFileSync(installed("remark-slide/out/remark.min.js")) });
    async function drawn(...words) {
      files.write("a.html", page);
      expect(files.run(["a.html", "-q", ...words])).toMatchObject({ status: 0, stderr: "" });
      await view.tab.goto(pathToFileURL(files.at("a.html")).href);
      return view.tab.locator(".remark-slides-area").evaluate((area) => {
        const spans = [...area.querySelectorAll("[data-hh-match]")];
        const found = spans.map((span) => span.textContent).join("");
        for (const span of spans) span.replaceWith(...span.childNodes);
        // remark makes a heading's id from its source, tags and all. Its links go by the slides' names.
        for (const heading of area.querySelectorAll("h1")) heading.removeAttribute("id");
        return {
          found,
          html: [...area.querySelectorAll(".remark-slide-content")].map((slide) => slide.outerHTML),
        };
      });
    }
    const plain = await drawn();
    const bytes = files.bytes("a.html").toString();
    for (const pattern of ["/./", "/[a-z]+/", "/.+/"]) {
      expect((await drawn("-m", `${pattern} => #bggold`)).html, pattern).toEqual(plain.html);
      expect(files.run(["a.html", "-m", `${pattern} => #bggold`, "--check"]).status, pattern).toBe(0);
    }
    files.run(["a.html", "--fresh"]);
    expect(files.bytes("a.html").toString()).toBe(bytes);
    const { found } = await drawn("-m", '"with red words", "example", "middle", "b" => #bggold');
    expect(found).toBe("With red words".repeat(2));
    expect(files.run(["a.html", "-m", '"x" => #bggold in pre']).stderr).toContain("in the browser");
  });
});
