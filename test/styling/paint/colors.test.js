import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import {
  BLACK,
  BLUE,
  BOOTSTRAP_3,
  BOOTSTRAP_5,
  GOLD,
  NAVY,
  RED,
  useBrowser,
  WHITE,
  YELLOW,
} from "../../support/browser.js";
import { column, CSS, table } from "../../support/html.js";
import { project, tools } from "../../support/project.js";

const HOT = [WHITE, NAVY];
const RESET = "@media print { * { color: #000 !important; background: transparent !important } }";
const striped = (...cells) =>
  table(
    ["v"],
    cells.map((cell) => [cell]),
    'class="table table-striped"',
  );

/** Name, options, body, and the paint of each text. It must be the same on screen and in print, under every theme. */
const CASES = [
  [
    "built-in tags",
    {},
    `<p>{#colgold a} {#box navy} {#bg:r-green b}</p>${striped("1 #bgred", "2 #bgyellow")}`,
    { a: [GOLD, WHITE], navy: HOT, b: [BLACK, "#00ff00"], 1: [WHITE, RED], 2: [BLACK, YELLOW] },
  ],
  [
    "Pandoc attributes",
    {},
    '<span color="red">a</span><div data-bg="navy"><p>b</p></div><span data-colorbox="7">c</span>',
    { a: [RED, WHITE], b: HOT, c: [BLACK, "#f5c710"] },
  ],
  [
    "the user's tags on cells",
    { tags: CSS },
    striped("1 #hot", "2 #hot", "3 .warn"),
    { 1: HOT, 2: HOT, 3: [BLACK, YELLOW] },
  ],
  [
    "a cell's inline style",
    {},
    '<table class="table"><tr><td style="background: linear-gradient(red, red) #eee; color: #333">1 #bgnavy</table>',
    { 1: HOT },
  ],
  [
    "the user's definition of a built-in name",
    { tags: "#bgred { background: yellow }" },
    "{#bgred a}",
    { a: [BLACK, YELLOW] },
  ],
  [
    "a second tag's colour",
    { tags: CSS },
    striped("1 #colgold #bgnavy", "2 #bgnavy #colgold", "3 #ink .warn"),
    { 1: [GOLD, NAVY], 2: [GOLD, NAVY], 3: [RED, YELLOW] },
  ],
  [
    "a weak colour rule and a strong background rule",
    { tags: "em { color: gold } p em.a { background: navy }" },
    '<p><em class="a">a</em>',
    { a: [GOLD, NAVY] },
  ],
  [
    "a tag on a header that has a pair of its own",
    { tags: "th { background: navy; color: white }" },
    table(["a #bgyellow", "b"], []),
    { a: [BLACK, YELLOW], b: HOT },
  ],
  [
    "shorthands, variables and gradients",
    {
      tags: ":root { --a: var(--b); --b: navy } #a { background: url(x.png) no-repeat var(--a) } #b { background: var(--none, navy) } #c { background: linear-gradient(navy, black) navy }",
    },
    "{#a a} {#b b} {#c c}",
    { a: HOT, b: HOT, c: HOT },
  ],
  [
    "a variable that is defined twice",
    { tags: ":root { --f: yellow } .night { --f: navy } #a { background: var(--f) }" },
    '{#a a}<p class="night">{#a b}',
    { a: [BLACK, YELLOW], b: HOT },
  ],
  [
    "a background that is taken away",
    { tags: "p { color: red } .a { background: navy } .a.b { background: none }" },
    '<p><i class="a b">a</i>',
    { a: [RED, WHITE] },
  ],
  [
    "links",
    { tags: `${CSS} .note { background: navy; a { color: yellow } }` },
    '{#bgnavy <a href="#">a</a>} {#hot <a href="#">b</a>}<p class="note"><a href="#">c</a>',
    { a: HOT, b: HOT, c: [YELLOW, NAVY] },
  ],
  [
    "markup nested either way round",
    { tags: CSS },
    '{#hot <b>a <i>b</i></b> {#ink <b>c</b>} <font color="yellow"><b>d</b></font>} <font color="blue">{#ink e} {.warn f} <b>g</b></font>',
    { b: HOT, c: [RED, NAVY], d: [YELLOW, NAVY], e: [RED, WHITE], f: [BLACK, YELLOW], g: [BLUE, WHITE] },
  ],
  [
    "inline colours over the user's rules",
    {
      tags: "p { color: blue } i { color: blue !important } @layer low { #u { color: red } } u { color: blue }",
    },
    '<p style="COLOR:red;;junk">a<i style="color: red">b</i><u id="u">c</u></p><p>d',
    { a: [RED, WHITE], b: [BLUE, WHITE], c: [BLUE, WHITE], d: [BLUE, WHITE] },
  ],
  [
    "the order of the user's layers",
    {
      tags: "@layer low, high; @layer high { #a { background: navy } } @layer low { #a { background: yellow } }",
    },
    "{#a a}",
    { a: HOT },
  ],
  [
    "many built-in tags, beside the user's with names like theirs",
    { tags: "#bgreen { background: yellow } #column { font-weight: bold }" },
    '{#bgnavy a} {#bgred b} {#bgrosybrown x} {#bgblue y} {#bgblack z} {#bgbeige w} {#bgreen c} {#colred d} {#colblue e} {#colgold f} <font color="blue">{#column g}</font>',
    { a: HOT, b: [WHITE, RED], c: [BLACK, YELLOW], d: [RED, WHITE], e: [BLUE, WHITE], g: [BLUE, WHITE] },
  ],
  [
    "many inline styles, some alike in part",
    {},
    [
      ...Array.from(
        { length: 12 },
        (_, n) => `<i style="width: ${n}px; background-color: #ffff0${n % 10}">x</i>`,
      ),
      '<i style="background-color: #000080; color: #fff"><b>a</b></i><i style="background-color: #000080; color: red"><b>b</b></i>',
      '<i style="color: #ffff00"><b>c</b></i><i style="color: #00f"><b>d</b></i><i style="color: #00f; color: red">e</i>',
      '<i style="top: 0; background-color: #ffff00; color: black"><b>f</b></i>',
    ].join(""),
    { a: HOT, b: [RED, NAVY], c: [YELLOW, WHITE], d: [BLUE, WHITE], e: [RED, WHITE], f: [BLACK, YELLOW] },
  ],
  [
    "inline colours on rows",
    {},
    `<table><tr style='font-family: "A&amp;B";\nbackground: navy; color: #fff'><td><b>a</b><tr bgcolor="FFFF00"><td><font color=red>b</font></table>`,
    { a: HOT, b: [RED, YELLOW] },
  ],
  [
    "a very long style attribute",
    {},
    `<p style="color: red; --x: ${"x".repeat(3000)}">a</p>`,
    { a: [RED, WHITE] },
  ],
  [
    "names beyond ASCII",
    { tags: "#größe { background: navy } .é { color: red }" },
    "{#größe <b>a</b>} {.é <b>b</b>}",
    { a: HOT, b: [RED, WHITE] },
  ],
  [
    "a cell's wrappers",
    { tags: CSS },
    `<style>.run, p { color: #111 }</style>${striped('<p><span class="run">a #bgnavy</span></p>', "<p>b #ink</p>", '<span style="color:black">c</span> <font color="yellow">d</font> #hot', "<p>{#bgyellow e} #hot</p>")}`,
    { a: HOT, b: [RED, WHITE], c: HOT, d: [YELLOW, NAVY], e: [BLACK, YELLOW] },
  ],
  [
    "text that the theme colours",
    { tags: ".d { background: navy }" },
    '<style>#m span, #m strong, #m a:link { color: #333 }</style><h2 id="m">{.d a <strong>b</strong> <small>c</small> <code>d</code> <a href="x">e</a>} {#colred f}</h2>',
    { a: HOT, b: HOT, c: HOT, d: HOT, e: HOT, f: [RED, WHITE] },
  ],
  [
    "an inline fill inside a tag",
    {},
    '{#bgnavy a <span style="background: yellow"><b>b</b></span>}',
    { a: HOT, b: [BLACK, YELLOW] },
  ],
  [
    "white inline text on an inline fill",
    {},
    '<table><tr><td bgcolor="navy"><font color="white"><b>a</b></font><td bgcolor="navy" style="color: #fff">b</table>',
    { a: HOT, b: HOT },
  ],
  [
    "a shadow root",
    {},
    '<div><template shadowrootmode="open"><table><tr><td>a #bgnavy</table></template></div>',
    { a: HOT },
  ],
];

const THEMES = {
  "no theme": "",
  "Bootstrap 3": BOOTSTRAP_3,
  "Bootstrap 5": BOOTSTRAP_5,
  "a reset in a data URI": `<link rel="stylesheet" href="data:text/css,${encodeURIComponent(RESET)}">`,
};

describe.skipIf(!tools.chromium)("in Chromium", () => {
  const view = useBrowser();
  const expectPaint = async (expected, media) =>
    expect(await view.paint(Object.keys(expected), media)).toEqual(expected);

  describe.each(Object.keys(THEMES))("with %s", (theme) => {
    it.each(CASES)("%s", async (_, options, body, expected) => {
      await view.show(body, { head: THEMES[theme], ...options });
      await expectPaint(expected, "screen");
      await expectPaint(expected, "print");
    });
  });

  it("native nesting in a plain CSS file", async () => {
    const { at } = project({ "a.css": ".note { & > #a { background: navy } i { color: red } }" });
    await view.show('<p class="note">{#a a} <i>b</i>', { head: BOOTSTRAP_3, tags: at("a.css") });
    await expectPaint({ a: HOT, b: [RED, WHITE] }, "print");
  });

  it("XHTML stays well-formed, with empty elements and signs in the CSS", async () => {
    const { at, run } = project({
      "a.xhtml":
        '<html xmlns="http://www.w3.org/1999/xhtml"><head><title/><script/></head><body><table><tr><td/><td>a #x</td></tr></table><p>{#x b</p><p>c}</p></body></html>',
      "a.css": '@media (1px < width) { #x { background: navy; &::after { content: "]]>" } } }',
    });
    run(["a.xhtml", "-t", "a.css"]);
    expect(run(["a.xhtml", "--check"]).status).toBe(0);
    await view.open(at("a.xhtml"));
    expect(await view.tab.locator("parsererror").count()).toBe(0);
    await expectPaint({ a: HOT, b: HOT, c: HOT });
    await view.tab.goto("about:blank");
  });

  it("a dark page", async () => {
    await view.show(column("1 #bgyellow"), { head: "<style>body { background: #111; color: #eee }</style>" });
    await expectPaint({ 1: [BLACK, YELLOW] });
  });

  it("a light page background leaves links their colour", async () => {
    await view.show('<a href="x">a</a>', {
      head: "<style>a { color: red }</style>",
      tags: "body { background: yellow }",
    });
    await expectPaint({ a: [RED, YELLOW] });
  });

  it("contrast: false chooses no text colour", async () => {
    await view.show("{#bgnavy a}", { contrast: false });
    await expectPaint({ a: [BLACK, NAVY] });
  });

  describe("in print", () => {
    it("a reset after the block loses too", async () => {
      await view.show(`{#bgnavy <b>a</b>} {#colred <b>b</b>}<style>${RESET}</style>`);
      await expectPaint({ a: HOT, b: [RED, WHITE] }, "print");
    });

    it("a row's fill shows through Bootstrap's white cells", async () => {
      await view.show('<table class="table"><tr style="background-color: yellow"><td>a</table>', {
        head: BOOTSTRAP_3,
      });
      await expectPaint({ a: [BLACK, YELLOW] }, "print");
    });

    it("code, and a theme's light text, stay readable on a dark fill", async () => {
      const head = `${BOOTSTRAP_3}<style>.light { color: white }</style>`;
      await view.show('{#bgnavy <code>a</code>}<p class="light" style="background: navy">b', { head });
      await expectPaint({ a: HOT, b: HOT }, "print");
    });

    it("a light inline fill inside a dark one keeps dark text", async () => {
      await view.show('<table bgcolor="navy"><tr><td>a<td bgcolor="yellow"><b>b</b></table>', {
        head: BOOTSTRAP_3,
      });
      await expectPaint({ a: HOT, b: [BLACK, YELLOW] }, "print");
    });

    it("white text is not kept where its background is dropped", async () => {
      await view.show('<p class="bg-primary"><span style="color: #fff">a</span></p>{#bgred b}', {
        head: BOOTSTRAP_3,
      });
      await expectPaint({ a: [BLACK, WHITE] }, "print");
    });

    it("without print rules in the theme, all is as on screen", async () => {
      const head = "<style>.card { background: yellow } .card h1 { color: red }</style>";
      await view.show(
        '<div style="background: navy"><div class="card"><h1>a</h1><i style="color: navy">b</i>',
        { head, tags: "h1 { color: blue }" },
      );
      await expectPaint({ a: [RED, YELLOW], b: [NAVY, YELLOW] }, "print");
    });

    it("the user's own print rules win", async () => {
      const tags = `${CSS} @media print { #hot { background: yellow; color: blue } .warn { background: navy } }`;
      await view.show(`{#hot <b>a</b>} {.warn b}${striped("c #hot")}`, { head: BOOTSTRAP_3, tags });
      await expectPaint({ a: [BLUE, YELLOW], b: HOT, c: [BLUE, YELLOW] }, "print");
      await expectPaint({ a: HOT, b: [BLACK, YELLOW], c: HOT }, "screen");
    });

    it("the rest prints as its theme wants", async () => {
      await view.show('<p class="text-danger bg-primary">a</p>{#bgred b}', { head: BOOTSTRAP_3 });
      await expectPaint({ a: [BLACK, WHITE] }, "print");
      await view.show('<p style="color: red"><i>a</i>', { head: "<style>i { color: blue }</style>" });
      await expectPaint({ a: [BLUE, WHITE] }, "print");
    });

    it("printCss: false leaves all to the theme", async () => {
      await view.show(`{#bgnavy a}${striped("b #bgnavy")}`, { head: BOOTSTRAP_3, printCss: false });
      await expectPaint({ a: [BLACK, WHITE], b: [BLACK, WHITE] }, "print");
      await expectPaint({ a: HOT, b: HOT }, "screen");
    });

    it("a broken inline style does not take the other rules with it", async () => {
      const broken = [
        "color: rgb(1",
        'color: "a',
        "color: red } b {",
        "color: a)",
        "background: url(a'b)",
        "color: red; /* </style>",
      ];
      const body = broken.map((style) => `<i style="${style.replaceAll('"', "&quot;")}">x</i>`).join("");
      await view.show(`${body}<b style="color: blue">a</b>{#bgnavy <b>b</b>}`, { head: BOOTSTRAP_3 });
      await expectPaint({ a: [BLUE, WHITE], b: HOT }, "print");
    });

    it.skipIf(!tools.pdftoppm)(
      "the fills are among the pixels of a PDF made with background graphics off",
      async () => {
        const fillsInPdf = async (options) => {
          const body = `<p>{#hot some words}</p>${striped("1 .warn", "2 #bgred")}<p style="background: #00ff00">x</p>`;
          await view.show(body, { head: BOOTSTRAP_3, tags: CSS, ...options });
          const files = project({ "page.pdf": await view.tab.pdf({ printBackground: false }) });
          files.exec(tools.pdftoppm, ["-png", "-singlefile", "-r", "96", "page.pdf", "page"]);
          const pixels = PNG.sync.read(files.bytes("page.png")).data.toString("hex").match(/.{8}/g);
          return [NAVY, YELLOW, RED, "#00ff00"].map(
            (fill) => pixels.filter((pixel) => pixel === `${fill.slice(1)}ff`).length > 300,
          );
        };
        expect(await fillsInPdf({})).toEqual([true, true, true, true]);
        expect(await fillsInPdf({ printCss: false })).toEqual([false, false, false, false]);
      },
    );
  });
});
