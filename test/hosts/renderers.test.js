import { describe, expect, it } from "vitest";
import { BLACK, NAVY, RED, useBrowser, WHITE, YELLOW } from "../support/browser.js";
import { CSS } from "../support/html.js";
import { project, tools } from "../support/project.js";

// One source for all. Only titles and tables are spelt differently from one markup language to the next.
const PARAGRAPHS = [
  "Opening words, long enough for a renderer to wrap the line, then {#hot alpha **bravo** charlie delta echo foxtrot} and the rest.",
  "An angle <#hot golf> marker, a class {.warn hotel} and another <.warn india> here.",
  "A built-in {#bgred juliett} one.",
  "A value {#bg:yellow kilo} too.",
  "{#ink lima",
  "mike} november",
];
const CELLS = ["oscar #hot", "papa .warn", "7"];

const MARKDOWN = `# Title\n\n${PARAGRAPHS.join("\n\n")}\n\n| a | b | n |\n|---|---|---|\n| ${CELLS.join(" | ")} |\n`;
const RST = `Title\n=====\n\n${PARAGRAPHS.join("\n\n")}\n\n.. csv-table::\n   :header: a, b, n\n\n   ${CELLS.join(", ")}\n`;
const ASCIIDOC = `= Title\n\n${PARAGRAPHS.join("\n\n")}\n\n|===\n|a |b |n\n\n|${CELLS.join(" |")}\n|===\n`;
const NOTEBOOK = JSON.stringify({
  nbformat: 4,
  nbformat_minor: 4,
  metadata: {},
  cells: [{ cell_type: "markdown", metadata: {}, source: MARKDOWN }],
});

const RENDERERS = [
  [
    "pandoc",
    { "a.md": MARKDOWN },
    ["a.md", "--standalone", "--metadata", "title=T", "-o", "a.html"],
    "a.html",
  ],
  [
    "rmarkdown",
    { "a.Rmd": `---\ntitle: T\n---\n${MARKDOWN}` },
    ["-e", "rmarkdown::render('a.Rmd')"],
    "a.html",
  ],
  ["mkdocs", { "mkdocs.yml": "site_name: T", "docs/index.md": MARKDOWN }, ["build"], "site/index.html"],
  ["sphinx", { "conf.py": "", "index.rst": RST }, [".", "site"], "site/index.html"],
  [
    "hugo",
    {
      "config.toml": "",
      "content/_index.md": `---\ntitle: T\n---\n${MARKDOWN}`,
      "layouts/index.html":
        "<!DOCTYPE html><html><head><title>T</title></head><body>{{ .Content }}</body></html>",
    },
    ["--minify"],
    "public/index.html",
  ],
  ["asciidoctor", { "a.adoc": ASCIIDOC }, ["a.adoc"], "a.html"],
  ["nbconvert", { "a.ipynb": NOTEBOOK }, ["--to", "html", "a.ipynb"], "a.html"],
];

const HOT = [WHITE, NAVY];
const PAINT = {
  alpha: HOT,
  bravo: HOT,
  foxtrot: HOT,
  golf: HOT,
  oscar: HOT,
  hotel: [BLACK, YELLOW],
  india: [BLACK, YELLOW],
  papa: [BLACK, YELLOW],
  kilo: [BLACK, YELLOW],
  juliett: [WHITE, RED],
  7: [WHITE, RED],
};
const OPTIONS = ["--tags", CSS, "--rule", "n > 5 => #bgred", "--strict"];

describe.skipIf(!tools.chromium)("one source, on screen and in print, through", () => {
  const view = useBrowser();

  async function judge(file) {
    await view.open(file);
    expect(await view.tab.evaluate(() => document.body.innerText)).not.toMatch(/[{<][#.]|#hot|\.warn|mike\}/);
    for (const media of ["screen", "print"]) {
      expect(await view.paint(Object.keys(PAINT), media), media).toEqual(PAINT);
      const { lima, mike, november } = await view.paint(["lima", "mike", "november"], media);
      expect([lima[0], mike[0], november[0] === RED], media).toEqual([RED, RED, false]);
    }
  }

  for (const [tool, sources, args, page] of RENDERERS) {
    it.skipIf(!tools[tool])(tool, async () => {
      const { exec, run, at } = project(sources);
      expect(exec(tools[tool], args)).toMatchObject({ status: 0 });
      expect(run([page, ...OPTIONS])).toMatchObject({ status: 0 });
      expect(run([page, ...OPTIONS, "--check"]).status).toBe(0);
      await judge(at(page));
    });
  }

  it("markdown-it", async () => {
    const { run, at } = project({ "a.md": MARKDOWN });
    expect(run(["a.md", ...OPTIONS])).toMatchObject({ status: 0 });
    await judge(at("a.html"));
  });
});
