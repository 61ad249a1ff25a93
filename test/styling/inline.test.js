import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../src/index.ts";
import { useBrowser } from "../support/browser.js";
import { attribute, column, nodesOf, page, textOf, withoutBlock } from "../support/html.js";
import { inPdf, unreadable } from "../support/pixels.js";
import { project, tools } from "../support/project.js";
import { runs } from "../support/runs.js";

/** The `style` of the innermost element with this text. */
async function styleOf(source, tags, options) {
  const { html } = await highlight(source, { tags: tags || undefined, inline: true, ...options });
  return attribute(
    nodesOf(html).findLast((node) => node.tagName && textOf(node) === "x"),
    "style",
  );
}
const ON_NAVY = "color:#FFFFFF;background-color:#000080";

it.each([
  ["{#bgnavy x}", "", ON_NAVY],
  ['{#bgnavy a <span style="color:black">x</span>}', "", "color:black;color:#FFFFFF"],
  ["{#boxgold x}", "", "color:#000000;background-color:#FFD700;padding:2px"],
  ['{#bgnavy a <a href="#">x</a>}', "", "color:#FFFFFF;text-decoration:underline"],
  [
    '{#a a <a href="#">x</a>}',
    "#a { background: navy } #a a { color: gold }",
    "color:#FFD700;text-decoration:underline",
  ],
  ["{#bgnavy a {#bg:#ffffff33 x}}", "", "color:#FFFFFF;background-color:#333399"],
  ["{#a x}", ":root { --c: oklch(0.628 0.2577 29.23) } #a { color: var(--c) !important }", "color:#FF0000"],
  ['<p class="p">a {.a x}</p>', ".p { --c: navy } .q { --c: red } .a { background: var(--c) }", ON_NAVY],
  [
    "{#a x}",
    "#a { color: light-dark(red, pink) } span { color: blue } #a:focus-visible, #a:hover { color: gold }",
    "color:#FF0000",
  ],
  [
    "{.a x}",
    "@layer l { span.a { color: red } } .a { color: blue } @media print { .a { color: gold } }",
    "color:#0000FF",
  ],
  [
    "{.a x}",
    ".a { font: italic 700 1em serif; text-decoration: underline wavy red; padding: 1px 2px; padding-left: 3px }",
    "font-weight:700;font-style:italic;text-decoration:underline;padding:1px 2px 1px 3px",
  ],
  [
    '<b class="a" style="color: gold">x</b>',
    ".a { background: navy; color: red }",
    "color: gold;background-color:#000080",
  ],
  [
    '<table><tr><td style="color:#111;background:#eee">x #bgnavy</table>',
    "",
    `color:#111;background:#eee;${ON_NAVY}`,
  ],
  ['<a href="#">x</a>', "a { color: red }", undefined],
])("%s with %s", async (source, tags, style) => {
  expect(await styleOf(source, tags)).toBe(style);
});

it("a bar is a pale band behind plain text", async () => {
  const { html } = await highlight(column("1", "2"), { rules: "v => bar(black)", inline: true });
  expect(html).toContain(
    "color:#000000;background-image:linear-gradient(90deg,#FFFFFF 0%,#B3B3B3 0%,#B3B3B3 50%,#FFFFFF 50%)",
  );
});

it("repeats itself, stays through a run that styles nothing, and leaves no trace when replaced", async () => {
  const style = fc.constantFrom(
    "",
    ' style="top:0"',
    " style='color: red; '",
    ' bgcolor="a b" style="background-color:red;"',
    ' style="font-family:&quot;a;b&quot;"',
  );
  const cell = fc
    .tuple(style, fc.constantFrom("1", "2 #bgnavy", '3 <a href="#">a</a> #a', "{#colred 4}"))
    .map(([own, text]) => `<tr><td${own}>${text}`);
  await fc.assert(
    fc.asyncProperty(fc.array(cell, { minLength: 1, maxLength: 4 }), async (cells) => {
      const source = page(`<table><tr><th>v${cells.join("")}</table>`);
      const options = {
        tags: "#a { background: gold; font-weight: bold }",
        rules: "v => scale(white, red, legend)",
      };
      const { html } = await highlight(source, { ...options, inline: true });
      expect((await highlight(html, { ...options, inline: true })).html).toBe(html);
      expect((await highlight(html)).html).toBe(html);
      expect((await highlight(html, options)).html).toBe((await highlight(source, options)).html);
    }),
    runs(60),
  );
});

it("a footnote is there once, also in a page that had margin notes", () => {
  const { run, read } = project({ "a.md": "Sales rose.[^1]\n\n[^1]: Before tax.\n" });
  const copiesAfter = (...args) => run(args).status === 0 && read("a.html").split("Before tax").length - 1;
  expect([copiesAfter("a.md", "--inline"), copiesAfter("a.md"), copiesAfter("a.html", "--inline")]).toEqual([
    1, 2, 1,
  ]);
});

it.each([
  'style="background-color: #8B0000; color: white"',
  'style="background: black !important"',
  "bgcolor=000000",
])("lightens a dark text colour in a cell with %s", async (fill) => {
  const style = await styleOf(`<table><tr><td ${fill}>a {#colblue x}</table>`);
  const [red, green, blue] = style.match(/[\dA-F]{2}/g).map((hex) => parseInt(hex, 16));
  expect(Math.min(red, green)).toBeGreaterThan(100);
  expect(blue).toBeGreaterThan(Math.max(red, green));
});

describe("a table's own stylesheet", () => {
  const SOURCE =
    page(`<style>#T_r0, #T_r1 { background-color: #000080; color: #f1f1f1 } #T th { background: maroon; color: white }
    #T tr:hover td { background: pink } @media (max-width: 9px) { #T_r0 { color: red } } #wrap .row { background: gold }
    .ink { color: rgba(0, 100, 0, 1.00); background-color: transparent } #T_bar { background: linear-gradient(90deg, red 50%, transparent 50%) }</style>
    <div id="wrap"><table id="T"><tr><th>head</th></tr><tr><td id="T_r0">alpha {#colnavy hotel}</td><td id="T_r1">bravo #bgyellow</td></tr>
    <tr><td class="row"><p><span class="ink">charlie</span></p></td><td class="row"><p><span class="ink">delta #bgnavy</span></p></td></tr>
    <tr><td class="row" style="background: white">echo</td><td class="row">foxtrot #colred</td><td id="T_bar">1</td></tr></table></div>`);

  it("is written once, and taken back", async () => {
    const { html } = await highlight(SOURCE, { inline: true });
    expect(html).toContain('style="background-image:linear-gradient(90deg, red 50%, transparent 50%)"');
    expect((await highlight(html, { inline: true })).html).toBe(html);
    expect((await highlight(html, { inline: false })).html).toBe((await highlight(SOURCE)).html);
  });

  describe.skipIf(!tools.chromium)("in Chromium", () => {
    const view = useBrowser();
    it("looks the same without any style element", async () => {
      const words = ["head", "alpha", "bravo", "charlie", "delta", "echo", "foxtrot"];
      await view.tab.setContent((await highlight(SOURCE)).html);
      const expected = await view.paint(words);
      const { html } = await highlight(SOURCE, { inline: true });
      await view.tab.setContent(html.replace(/<style[^]*?<\/style>/g, ""));
      expect(await view.paint(words)).toEqual(expected);
      expect((await view.paint(["hotel"])).hotel[0]).not.toBe("#000080");
    });
  });
});

describe("without any stylesheet", () => {
  // LibreOffice's export leaves out a page's first block.
  const SOURCE = page(
    `<h1>T</h1><p>{#a alpha <a href="b.html">bravo</a>} {#colred charlie}</p>${column("111 #bggold", "222", "999")}`,
  );
  const OPTIONS = { tags: "#a { background: navy }", rules: "v => scale(white, darkgreen)", inline: true };
  const WORDS = ["alpha", "bravo", "charlie", "111", "222", "999"];

  describe.skipIf(!tools.chromium)("in Chromium", () => {
    const view = useBrowser();
    it("tags and scales look as they do with the block", async () => {
      await view.tab.setContent((await highlight(SOURCE, { ...OPTIONS, inline: false })).html);
      const expected = await view.paint(WORDS);
      await view.tab.setContent(withoutBlock((await highlight(SOURCE, OPTIONS)).html));
      expect(await view.paint(WORDS)).toEqual(expected);
    });
  });

  const PROGRAMS = {
    wkhtmltopdf: ["-q", "a.html", "a.pdf"],
    libreoffice: ["--headless", "--convert-to", "pdf", "a.html"],
  };
  for (const [program, args] of Object.entries(PROGRAMS)) {
    const print = (html) => {
      const { exec, bytes, folder } = project({ "a.html": html });
      exec(tools[program], args, { env: { HOME: folder, QT_QPA_PLATFORM: "offscreen" } });
      return bytes("a.pdf");
    };

    it.skipIf(!tools[program] || !tools.pdftoppm)(`${program} keeps the colours`, async () => {
      const seen = inPdf(print(withoutBlock((await highlight(SOURCE, OPTIONS)).html)), WORDS);

      expect(unreadable(seen)).toEqual([]);
      expect([seen.alpha.ground, seen.charlie.ink, seen[111].ground, seen[999].ground]).toEqual([
        "#000080",
        "#ff0000",
        "#ffd700",
        "#006400",
      ]);
    });
  }
});
