import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { BLACK, BOOTSTRAP_3, GOLD, NAVY, useBrowser, WHITE, YELLOW } from "../../support/browser.js";
import { classesOf, nodesOf, page, textOf, withoutBlock } from "../../support/html.js";
import { inPdf, onScreen, SCALE, unreadable } from "../../support/pixels.js";
import { project, ROOT, tools } from "../../support/project.js";

/* The real table packages, in one R process. R says which cells each rule should tag. */

const SKY_BLUE = "#87ceeb";
const PACKAGES =
  "gt gtsummary kableExtra modelsummary tinytable flextable huxtable stargazer texreg xtable table1";
const fixture = (name) => fs.readFileSync(path.join(ROOT, "test", "fixtures", name), "utf8");
const FILES = {
  "table-packages.R": fixture("table-packages.R"),
  "table-rules.R": fixture("table-rules.R"),
  "all.Rmd": `---
title: Tables
output: { html_document: { self_contained: false, mathjax: null } }
---
\`\`\`{r, echo=FALSE, results="asis"}
source("table-packages.R")
print_tables("expected.json")
\`\`\`
`,
  "board.Rmd": `---
title: Board
output: { flexdashboard::flex_dashboard: { self_contained: false, mathjax: null } }
---
### Sales
\`\`\`{r}
flexdashboard::valueBox(42, caption = "{#bgnavy sold} and <#bggold paid>")
\`\`\`
`,
  "lite.Rmd": `---
title: Lite
output: { litedown::html_format: { meta: { css: null, js: null } } }
---
A {#bgyellow marked} word, and \`{r} 6 * 7\`.

\`\`\`{r, echo=FALSE}
head(cars, 3)
\`\`\`
`,
};
const RENDER =
  'for (file in c("all.Rmd", "board.Rmd")) rmarkdown::render(file, quiet = TRUE); source("table-rules.R")';

/** The number that each tagged cell starts with. */
const taggedNumbers = (html) =>
  nodesOf(html)
    .filter((node) => classesOf(node).some((name) => name.startsWith("hh-")))
    .map((cell) => /-?[\d.]+/.exec(textOf(cell).replace("−", "-"))?.[0] ?? textOf(cell));

describe.skipIf(!tools.tablePackages)("R's table packages", () => {
  const files = project(FILES);
  const env = { R_LIBS: tools.tablePackages };
  let tables;
  beforeAll(() => {
    const { status, stderr } = files.exec("Rscript", ["-e", RENDER], { env });
    expect(status, stderr).toBe(0);
    tables = JSON.parse(files.read("rules.json"));
  }, 600_000);

  it("get the tags that R computes, without a warning", async () => {
    for (const [name, { html: source, rules }] of Object.entries(tables)) {
      for (const [selection, expected] of Object.entries(rules)) {
        const [condition, effect = "#bggold"] = selection.split("|");
        const { html, warnings } = await highlight(source, { rules: `${condition} => ${effect}` });
        expect.soft([taggedNumbers(html), warnings], `${name}: ${selection}`).toEqual([expected, []]);
      }
    }
  });

  it("give kableExtra's cells back when their rule goes", async () => {
    const source = page(tables["kableExtra's colours"].html);
    const run = async (html, options) => (await highlight(html, options)).html;
    for (const effect of ["#bggold", "#colred"]) {
      const rules = `a == "alfa" => ${effect}`;
      const once = await run(source, { rules });
      expect([await run(once, { rules }), await run(once)]).toEqual([once, once]);
      expect(withoutBlock(await run(once, { fresh: true }))).toBe(source);
      expect(withoutBlock(await run(await run(once, { inline: true }), { fresh: true }))).toBe(source);
      const other = { rules: 'b == "delta" => #bgnavy' };
      expect(await run(once, other)).toBe(await run(source, other));
    }
    expect(await run(source, { rules: "a => bold" })).not.toContain("data-hh-style");
  });

  it("warn of a marker in a value box's figure, whose markup flexdashboard drops", async () => {
    const { warnings } = await highlight(files.read("board.html").replace(">42<", ">{#bggold 42}<"));
    expect(warnings).toMatchObject([{ code: "script-table" }]);
  });

  it("render a litedown document with litedown", () => {
    const { status, stderr } = files.run(["lite.Rmd", "-r", "dist is max => #bggold"], { env });
    expect(status, stderr).toBe(0);
    expect(taggedNumbers(files.read("lite.html"))).toEqual(["marked", "10"]);
    expect(files.read("lite.html")).toContain("word, and 42.");
  });

  describe.skipIf(!tools.chromium)("in Chromium", () => {
    const view = useBrowser({ deviceScaleFactor: SCALE, viewport: { width: 800, height: 600 } });

    it.each(PACKAGES.split(" "))("%s shows a rule's colour and a hashtag's", async (name) => {
      const expected = JSON.parse(files.read("expected.json"));
      if (!files.list().includes("ruled.html")) {
        const { html, warnings } = await highlight(files.read("all.html"), {
          rules: expected.map(({ rule }) => rule),
        });
        expect(warnings).toEqual([]);
        files.write("ruled.html", html);
      }
      const { ruled, marked } = expected.find((each) => each.package === name);
      await view.open(files.at("ruled.html"));
      await view.tab.evaluate((id) => {
        for (const section of document.querySelectorAll(".section")) if (section.id !== id) section.remove();
      }, name.toLowerCase());
      expect(await view.tab.locator(".hh-bggold").count()).toBe(ruled.length);
      const seen = await onScreen(view.tab, [...ruled, marked]);
      expect(Object.fromEntries(Object.entries(seen).map(([word, pair]) => [word, pair?.ground]))).toEqual({
        ...Object.fromEntries(ruled.map((word) => [word, GOLD])),
        [marked]: SKY_BLUE,
      });
      expect(unreadable(seen)).toEqual([]);
    });

    it.skipIf(!tools.pdftoppm).each(["kableExtra's colours", "gt's colours"])(
      "a tag beats %s, and both print",
      async (name) => {
        const rules = ['a == "alfa" => #bggold', 'a == "bravo" => #bgnavy', 'b == "delta" => #colnavy'];
        const head = `${BOOTSTRAP_3}<style>td { min-width: 80px }</style>`;
        const { warnings } = await view.show(tables[name].html, { head, rules });
        const colors = {
          alfa: { ink: BLACK, ground: GOLD },
          bravo: { ink: WHITE, ground: NAVY },
          charlie: { ink: WHITE, ground: NAVY },
          delta: { ink: expect.stringMatching(/^#[01].[01].[78].$/), ground: YELLOW },
        };
        expect(warnings).toEqual([]);
        expect(await onScreen(view.tab, Object.keys(colors))).toMatchObject(colors);
        expect(inPdf(await view.tab.pdf({ printBackground: false }), Object.keys(colors))).toMatchObject(
          colors,
        );
      },
    );

    it("flexdashboard's value box shows the markers in its caption", async () => {
      const { html, warnings } = await highlight(files.read("board.html"));
      expect([warnings, (await highlight(html)).html]).toEqual([[], html]);
      files.write("marked.html", html);
      await view.open(files.at("marked.html"));
      expect(await view.tab.locator(".value-box .caption").innerText()).toBe("sold and paid");
      expect(await onScreen(view.tab, ["sold", "paid"])).toMatchObject({
        sold: { ink: WHITE, ground: NAVY },
        paid: { ink: BLACK, ground: GOLD },
      });
    });
  });
});
