import { describe, expect, it } from "vitest";
import { createHighlighter, highlight } from "../../../src/index.ts";
import { blocksOf, nodesOf, page, withoutBlock } from "../../support/html.js";
import { project } from "../../support/project.js";

const RED = "#x { color: red }";
const run = async (source, options) => (await highlight(source, options)).html;
const cssOf = async (...tags) => blocksOf(await run(page("a"), { tags }))[0];

describe("the block stands", () => {
  it.each([
    "<html><head><title>t</title>|</head><body>a",
    '<head><script>"</head>"</script><!-- </head> -->|</head>a',
    "<!doctype html><meta charset=utf-8><title>t</title>\n|<p>a",
    "<!doctype html><html>|<body>a",
    "<head><noscript><img src=x></noscript>|<body>a",
    "<head><div>stray</div><link rel=stylesheet href=a.css>|</head><body>a",
    "\uFEFF|plain text",
    "<!-- note -->|<table><tr><td>a</table>",
    "<!doctype html>|",
    "---\ntitle: '{#x a}'\n---\n|<p>a",
    "<!doctype html>|<!-- cut short",
    "<head><title>t</title>|<script>cut(short",
  ])("at | in %j", async (marked) => {
    const html = await run(marked.replace("|", ""), { tags: RED });
    expect(html.replace(/<style data-highlight-html>[^]*<\/style>/, "|")).toBe(marked);
  });

  it("once more at the end of each template that has tags", async () => {
    const html = await run(page("<template><p>{#x a}</p></template><template><p>b</p></template>"), {
      tags: RED,
    });
    expect(blocksOf(html)).toHaveLength(2);
    expect(html).toContain("</style></template><template><p>b</p></template>");
    expect(
      blocksOf(await run(html, { tags: "#x { color: blue }" })).map((css) => css.includes("blue")),
    ).toEqual([true, true]);
  });
});

describe("a later run", () => {
  const source = page("<p>{#x a} {#bgred b}</p>");

  it("with other styles gives what they alone would", async () => {
    const tags = "#x { background: navy }";
    expect(await run(await run(source, { tags: RED }), { tags })).toBe(await run(source, { tags }));
  });

  it("without styles keeps the earlier ones, byte for byte", async () => {
    const tags = [
      '@import url("a.css"); #x, #café > .é { background: url(a.png) navy; content: "→</style>" } @media print { #x { color: red } }',
      "p { color: blue }",
    ];
    const once = await run(source, { tags });
    expect(await run(once)).toBe(once);
  });

  it("converts new markers by the kept styles", async () => {
    const edited = (await run(source, { tags: RED })).replace("</p>", "{#x c}</p>");
    expect(await run(edited)).toContain('<span class="hh-x">c</span>');
  });

  it("keeps styles whose headings a minifier removed", async () => {
    const minified = (await run(source, { tags: "#x { font-weight: 900 }" })).replace(/\/\*.*?\*\//g, "");
    expect(await run(minified)).toContain("font-weight: 900");
  });

  it("joins the blocks of pasted fragments", async () => {
    const html = await run(
      (await run("{#x a}", { tags: RED })) + (await run("{#y b}", { tags: "#y { color: blue }" })),
    );
    expect(blocksOf(html)).toEqual([expect.stringMatching(/color: red[^]*color: blue/)]);
  });

  it("removes a block that has nothing left to say", async () => {
    const plain = page('<p style="color: red">a</p>');
    expect(await run(await run(plain), { printCss: false })).toBe(plain);
  });

  it("refuses a format from the future", async () => {
    const future = (await run(source)).replace("format 1", "format 2");
    await expect(run(future)).rejects.toThrow(/newer highlight-html/);
  });
});

describe("user styles", () => {
  it("have their ids widened, and only in selectors", async () => {
    const css = await cssOf('td#a > :not(#b), a[href="#c"] { color: #abc } @keyframes k { 50% { top: 0 } }');
    expect(css).toContain('td:is(#a, .hh-a) > :not(:is(#b, .hh-b)), a[href="#c"]');
    expect(css).toContain("color: #abc");
  });

  it("come in order, after every @import, without @charset", async () => {
    const css = await cssOf(
      "a { top: 1px }",
      '@charset "UTF-8"; @import url("https://example.com/f.css"); b { top: 2px }',
    );
    expect(css.replace(/\/\*.*?\*\//g, "").trim()).toMatch(/^@import url[^]*1px[^]*2px/);
    expect(css).not.toContain("@charset");
  });

  it("are pure ASCII and cannot end the block", async () => {
    const html = await run(page("a"), {
      tags: 'a::after { content: "→😀</STYLE><b>" } /*! é </style><b> */',
    });
    expect(blocksOf(html)[0]).toMatch(/^[\n -~]*$/);
    expect(nodesOf(html).some((node) => node.tagName === "b")).toBe(false);
  });

  it("follow the page's line ends", async () => {
    expect(await run(page("a").replaceAll("\n", "\r\n"), { tags: RED })).not.toMatch(/[^\r]\n/);
  });

  it("have their URLs rebased to each page", async () => {
    const urls = [
      "img/a b.png?v=1#f",
      "/root.png",
      "https://example.com/a.png",
      "data:image/png;base64,AA",
      "#blur",
    ];
    const { at } = project({
      "s/a.scss": `@import url(more.css); a { background: ${urls.map((url) => `url("${url}")`).join(", ")} }`,
    });
    const highlighter = await createHighlighter({ tags: at("s/a.scss") });
    const cssAt = (file) => blocksOf(highlighter.process("a", { path: at(file) }).html)[0];
    expect(cssAt("out/deep/p.html")).toContain('@import url("../../s/more.css")');
    expect(cssAt("out/p.html")).toContain(
      ['"../s/img/a%20b.png?v=1#f"', ...urls.slice(1).map((url) => `"${url}"`)].join("), url("),
    );
    expect(cssAt("s/p.html")).toContain('url("img/a%20b.png?v=1#f")');
  });
});

describe("Sass", () => {
  it("takes the old forms that people write, without a word", async () => {
    const { at } = project({
      "a.scss": '@import "v", "lib"; #x { color: darken($c, 20%); padding: $w / 2 }',
      "_v.sass": "$c: #ff0000",
      "vendor/lib/_index.scss": "$w: 8px;",
    });
    const { html, warnings } = await highlight("a", { tags: at("a.scss"), loadPath: at("vendor") });
    expect(html).toMatch(/color: #990000;\s+padding: 4px/);
    expect(warnings).toEqual([]);
  });

  it("names the file, line and column of an error", async () => {
    const { at } = project({
      "a.scss": '@use "b";',
      "_b.scss": "\na { color: $nope }",
      "c.css": "a {\n  color red }",
    });
    await expect(highlight("a", { tags: at("a.scss") })).rejects.toMatchObject({
      file: at("_b.scss"),
      line: 2,
      column: 12,
    });
    await expect(highlight("a", { tags: at("c.css") })).rejects.toMatchObject({
      file: at("c.css"),
      line: 2,
      column: 3,
    });
    await expect(highlight("a", { tags: "a { top: $x }" })).rejects.toThrow(
      "--tags:1:10: Undefined variable: $x",
    );
  });

  it("passes @warn on", async () => {
    expect((await highlight("a", { tags: '@warn "careful"; a { top: 0 }' })).warnings).toMatchObject([
      { message: "careful" },
    ]);
  });

  it("compiles blocks in the page, wherever they stand, and leaves them there", async () => {
    const source = page(
      '{#x a} {#y b}<style type="text/scss">$c: red; #x { color: $c }</style><style type="text/sass">\n  #y\n    color: blue\n</style>',
    );
    const html = await run(source);
    expect(withoutBlock(html)).toContain(
      '<span id="y" class="hh-y">b</span><style type="text/scss">$c: red;',
    );
    expect(await run(html)).toBe(html);
    expect(await run(html.replace("$c: red", "$c: teal"))).not.toMatch(/\bred\b/);
  });

  it("places an error in a page's block in the page", async () => {
    await expect(run('<p>\n<style type="text/scss">a { top: $x }</style>')).rejects.toMatchObject({
      line: 2,
      column: 34,
    });
  });

  it("lets a page's block load only from its folder and the load paths", async () => {
    const { at, folder } = project({ "site/_in.scss": "a { top: 1px }", "_out.scss": "a { top: 2px }" });
    const load = async (url, options) =>
      (await createHighlighter(options)).process(`<style type="text/scss">@use "${url}";</style>`, {
        path: at("site/p.html"),
      }).html;
    expect(await load("in")).toContain("1px");
    await expect(load("../out")).rejects.toThrow(/only from its folder/);
    expect(await load("out", { loadPath: folder })).toContain("2px");
  });
});

describe("warnings about styles", () => {
  it("give a poor pair's figure, a better colour and its line in the Sass source", async () => {
    const { at } = project({ "a.scss": "$y: yellow;\n\n.a {\n  .b { background: $y; color: white }\n}" });
    expect((await highlight("a", { tags: at("a.scss") })).warnings).toEqual([
      {
        code: "low-contrast",
        message: expect.stringMatching(/Lc 0\b.*color: #000000 \(Lc 101\)/),
        file: at("a.scss"),
        line: 4,
        column: 3,
      },
    ]);
  });

  it("name a colour that browsers would discard", async () => {
    const { warnings } = await highlight("a", {
      tags: "a { color: sienna2; background: ornage } b { color: inherit; background: none } i { color: canvastext }",
    });
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining("#EE7942"),
      expect.stringContaining('"orange"'),
    ]);
  });
});
