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
});
