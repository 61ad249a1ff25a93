import { describe, expect, it } from "vitest";
import { highlightFile } from "../../src/index.ts";
import { idsOf, withoutBlock } from "../support/html.js";
import { project } from "../support/project.js";

async function render(source, options, more) {
  const files = project({ "doc.md": source, ...more });
  const result = await highlightFile(files.at("doc.md"), { ids: "none", ...options });
  expect([files.read("doc.md"), files.read("doc.html")]).toEqual([source, result.html]);
  return { ...result, body: /<body>\n([^]*)\n<\/body>/.exec(result.html)?.[1] };
}

it.each([
  ["# Test of {#colgold Text}", '<h1 id="test-of-text">Test of <span class="hh-colgold">Text</span></h1>'],
  ["<#bgred **a** b>", '<p><span class="hh-bgred"><strong>a</strong> b</span></p>'],
  ["[a]{#colred b}", '<p>[a]<span class="hh-colred">b</span></p>'],
  ["## Notes ## {#n .a .b lang=fr}", '<h2 id="n" class="a b" lang="fr">Notes</h2>'],
  ["## See [a]{.b}", '<h2 id="see-a">See <span class="b">a</span></h2>'],
  [
    '[a *b* [c]{.d}]{#e title="x <y>" onclick=z}',
    '<p><span id="e" title="x &lt;y&gt;" data-onclick="z">a <em>b</em> <span class="d">c</span></span></p>',
  ],
  ["[a]{color=#D55E00}", '<p><span data-color="#D55E00" class="hh-color:#D55E00">a</span></p>'],
  [
    "[a [b]{.c}](u){.d} ![e](f){width=50%}",
    '<p><a href="u" class="d">a <span class="c">b</span></a> <img src="f" alt="e" width="50%"></p>',
  ],
  [
    ":::: {.a #b} ::::\n::: c\n- d\n:::\n```\n:::\n```\n::::",
    '<div class="a" id="b">\n<div class="c">\n<ul>\n<li>d</li>\n</ul>\n</div>\n<pre><code>:::\n</code></pre>\n</div>',
  ],
  [":::\n\n::: not a div", "<p>:::</p>\n<p>::: not a div</p>"],
  ["```{scss, eval=FALSE}\na {}\n```", '<pre><code class="language-scss">a {}\n</code></pre>'],
  ["---\n\nA rule, not front matter\n\n---", "<hr>\n<p>A rule, not front matter</p>\n<hr>"],
])("renders %j", async (source, expected) => {
  expect((await render(source)).body).toBe(expected);
});

it("applies style chunks and does not show them", async () => {
  const source =
    '```{scss}\n@use "p";\n```\n```{sass, echo=FALSE}\n#b\n  top: 2px\n```\n```{css}\n#| label: x\n#c { top: 3px }\n```\n{#a a}{#b b}{#c c}';
  const { body } = await render(source, {}, { "_p.scss": "#a { top: 1px }" });
  expect(body).toBe(
    '<p><span class="hh-a">a</span><span class="hh-b">b</span><span class="hh-c">c</span></p>',
  );
});

describe("front matter", () => {
  it("stays text", async () => {
    const { html, body } = await render(
      '---\ntitle: "</title><script>&"\nauthor: [A, {name: <B>}]\ndate: 2024.10\nlang: fr"x\n---\na',
    );
    expect(html).toContain('<html lang="fr&quot;x">');
    expect(html).not.toContain("<script>");
    expect(body).toContain(
      '<p class="author">A</p>\n<p class="author">&lt;B&gt;</p>\n<p class="date">2024.10</p>',
    );
  });

  it("takes yes for true, but no for Norwegian", async () => {
    expect((await render("---\ntoc: yes\nlang: no\n---\n# a")).html).toMatch(
      /<html lang="no">[^]*<nav id="TOC"/,
    );
  });

  it("brings styles and options, which lose to flags and win over the config file", () => {
    const { run } = project({
      "d/doc.md":
        "---\ncss: [a.css, 'https://example.com/f.css']\nhighlight-html:\n  ids: none\n  padding: 5\n---\n{#a a} {#boxred b}",
      "d/a.css": "#a { top: 1px }",
      "highlight-html.config.yaml": "padding: 9",
    });
    const { stdout } = run(["d/doc.md", "-o", "-", "--ids", "first", "-t", "b { top: 2px }"]);
    expect(stdout).toMatch(
      /@import url\("https:\/\/example.com\/f.css"\)[^]*padding: 5px[^]*top: 1px[^]*top: 2px[^]*<span id="a"/,
    );
  });
});

it.each([
  ["---\ntitle: a\nauthor: [b\n---\n", /^doc\.md:3:\d+: error: this is not valid YAML/],
  ["---\ntitle: a\n\ntext", /^doc\.md:1:1: error: the front matter is not closed/],
  ["---\nhighlight-html:\n  output: x\n---\n", /^doc\.md:3:\d+: error: unknown option "output"/],
  ["a\n\n```{scss}\n\nb { top: $no }\n```", /^doc\.md:5:10: error: Undefined variable/],
])("refuses %j at its line", (source, message) => {
  const { run, list } = project({ "doc.md": source });
  expect(run(["doc.md"])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(list()).toEqual(["doc.md"]);
});

it("places warnings in the source", async () => {
  const source =
    "---\r\ntitle: t\r\n---\r\n`{#no a}` *b*\r\nc {#no d}\r\n\r\n| a | b |\r\n|-|-|\r\n| 1 #bgrde | 2 #bgrde |\r\n\r\n> <#bgred e\r\n\r\n::: f\r\n";
  const { warnings } = await render(source);
  expect(warnings.map(({ code, line, column }) => `${line}:${column} ${code}`)).toEqual([
    "13:1 unclosed-div",
    "5:3 undefined-tag",
    "9:5 undefined-tag",
    "9:16 undefined-tag",
    "11:3 unclosed-marker",
  ]);
});

it("joins files in order, with unique ids", () => {
  const chapter = (word) => `# Intro\n\n## Part {#part}\n\n${word}[^1]\n\n[^1]: note\n`;
  const { run, read } = project({ "a.md": chapter("first"), "b.md": `${chapter("second")}\n{#no x}` });
  expect(run(["b.md", "a.md", "-o", "one.html"]).stderr).toMatch(/^b\.md:9:1: warning/);
  expect(read("one.html")).toMatch(/second[^]*first/);
  expect(idsOf(read("one.html"))).toEqual([
    "intro",
    "part",
    "fnref1",
    "fn1",
    "intro-1",
    "part-1",
    "fnref-2-1",
    "fn-2-1",
  ]);
});

it.each([
  [["doc.md", "-o", "doc.md"], /never overwritten/],
  [["doc.md", "doc.html"], /both need doc\.html/],
  [["doc.md", "--lang", "fr"], /-o/],
  [["doc.qmd"], /quarto add/],
])("refuses %j", (args, message) => {
  const { run, read } = project({ "doc.md": "a", "doc.html": "b", "doc.qmd": "c" });
  expect(run(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect([read("doc.md"), read("doc.html")]).toEqual(["a", "b"]);
});

it("has the article theme unless told otherwise", async () => {
  expect((await render("a")).html).toContain("max-width: 800px");
  const { html } = await render("a", { theme: "none" });
  expect(html).toBe(withoutBlock(html));
});
