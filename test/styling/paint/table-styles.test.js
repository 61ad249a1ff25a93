import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { BLACK, BOOTSTRAP_3, NAVY, RED, useBrowser, WHITE, YELLOW } from "../../support/browser.js";
import { inPdf } from "../../support/pixels.js";
import { project, tools } from "../../support/project.js";

const PANDAS = `
import pandas as pd
frame = pd.DataFrame({"a": ["alfa", "bravo"], "b": ["charlie", "delta"]})
look = {"alfa": "background-color: navy; color: white", "bravo": "background-color: yellow", "charlie": "color: red"}
styler = frame.style
styler = (getattr(styler, "map", None) or styler.applymap)(lambda value: look.get(value, ""))
open("beside.html", "w").write(styler.to_html())
open("head.html", "w").write(styler.to_html(doctype_html=True))`;

const FLEXTABLE = `---
title: T
output: { html_document: { mathjax: null } }
---
\`\`\`{r, echo=FALSE}
library(flextable)
flextable(data.frame(a = c("alfa", "bravo"), b = c("charlie", "delta"))) |>
  bg(1, 1, "navy") |> color(1, 1, "white") |> bg(2, 1, "yellow") |> color(1, 2, "red")
\`\`\`
`;

const rows = (...attributes) =>
  `<tr><td ${attributes[0]}>alfa</td><td ${attributes[2]}>charlie</td></tr><tr><td ${attributes[1]}>bravo</td><td>delta</td></tr>`;
const sheet = (...selectors) =>
  `<style>${selectors[0]} { background-color: navy; color: white } ${selectors[1]} { background-color: yellow } ${selectors[2]} { color: red }</style>`;
const CLASSED = rows('class="c1"', 'class="c2"', 'class="c3"');

/** Other ways in which a table gets its styles. gt's own is in packages.test.js. */
const SHAPES = {
  "one whose script sets the classes": `${sheet(".table td.t1", ".table td.t2", ".table td.t3")}<table class="table">${rows("", "", "")}</table>
    <script>[0, 2, 1].forEach((cell, index) => document.querySelectorAll("td")[cell].classList.add("t" + (index + 1)))</script>`,
  "one in a shadow root": `<div><template shadowrootmode="open">${sheet(".c1", ".c2", ".c3")}<table>${CLASSED}</table></template></div>`,
  "a spreadsheet's, with a broken rule": `${sheet("<!-- td { mso-pattern auto } a:: { top: 0 } .c1", ".c2", ".c3")}<table>${CLASSED}</table>`,
};

describe.skipIf(!tools.chromium || !tools.pdftoppm)("a table's own stylesheet prints", () => {
  const view = useBrowser();

  async function expectColorsInPdf(html) {
    const once = await highlight(html);
    expect([once.warnings, (await highlight(once.html)).html]).toEqual([[], once.html]);
    await view.open(project({ "a.html": once.html }).at("a.html"));
    expect(
      inPdf(await view.tab.pdf({ printBackground: false }), ["alfa", "bravo", "charlie", "delta"]),
    ).toMatchObject({
      alfa: { ink: WHITE, ground: NAVY },
      bravo: { ground: YELLOW },
      charlie: { ink: RED, ground: WHITE },
      delta: { ground: WHITE },
    });
  }

  describe.each([
    ["no theme", ""],
    ["Bootstrap 3", `${BOOTSTRAP_3}<style>td, th { min-width: 80px }</style>`],
  ])("with %s", (_, theme) => {
    const inPage = (body) => `<!DOCTYPE html><html><head>${theme}</head><body>${body}</body></html>`;

    it.each(Object.keys(SHAPES))("%s", (name) => expectColorsInPdf(inPage(SHAPES[name])));

    it.skipIf(!tools.pandas)("pandas', beside the table and in the head", async () => {
      const { exec, read } = project();
      expect(exec(tools.pandas, ["-c", PANDAS]).status).toBe(0);
      await expectColorsInPdf(inPage(read("beside.html")));
      await expectColorsInPdf(read("head.html").replace("<head>", `<head>${theme}`));
    });
  });

  it.skipIf(!tools.flextable || !tools.rmarkdown)("flextable's, in R Markdown", async () => {
    const { exec, read } = project({ "a.Rmd": FLEXTABLE });
    expect(exec(tools.rmarkdown, ["-e", "rmarkdown::render('a.Rmd')"]).status).toBe(0);
    await expectColorsInPdf(read("a.html"));
  });

  it("but a tag beats it, and the theme's general rules print as the theme wants", async () => {
    const general = "<style>th, .table tr:first-child { background: yellow } .c3 { color: red }</style>";
    const cells = '<tr><th>a<tr><td class="success">b<tr><td id="T_1">c #bgyellow';
    await view.show(
      `<style>#T_1 { background: navy; color: white }</style><table class="table">${cells}<td class="c3">x</table><p class="c3">d`,
      {
        head: BOOTSTRAP_3 + general,
      },
    );
    const plain = [BLACK, WHITE];
    expect(await view.paint(["a", "b", "c", "d"], "print")).toEqual({
      a: plain,
      b: plain,
      c: [BLACK, YELLOW],
      d: plain,
    });
  });
});
