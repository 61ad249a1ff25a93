import createMarkdown from "markdown-it";
import { describe, expect, it } from "vitest";
import { highlightFile } from "../../src/index.ts";
import { MANUSCRIPT, withMarkers } from "../support/manuscript.js";
import { project } from "../support/project.js";

const TABLE = "|a|\n|-|\n|1|";

async function render(markdown, options) {
  const { at } = project({ "a.md": markdown });
  const { html, warnings } = await highlightFile(at("a.md"), {
    output: at("b.html"),
    theme: "none",
    ids: "none",
    ...options,
  });
  return { html, warnings, body: /<body>\n([^]*)<\/body>/.exec(html)[1] };
}

it.each([
  [
    "H~2~O 10^-6^ x~*i*~ a^b\\ c^ ~~no~~",
    "H<sub>2</sub>O 10<sup>-6</sup> x<sub><em>i</em></sub> a<sup>b\u00A0c</sup> <s>no</s>",
  ],
  [
    "CO~{#bgred 2}~ 10^<#bgred *6*>^ ~{#bgred 5} or ~6",
    'CO<sub><span class="hh-bgred">2</span></sub> 10<sup><span class="hh-bgred"><em>6</em></span></sup> ~<span class="hh-bgred">5</span> or ~6',
  ],
  ["![](x){width=3in}", '<img src="x" alt="" style="width: 3in">'],
  ["Term\n:   *one*\n\nText", "<dl><dt>Term</dt><dd><em>one</em></dd></dl><p>Text</p>"],
  ["# A {-}\n# B {#b -}", '<h1 class="unnumbered" id="a">A</h1><h1 id="b" class="unnumbered">B</h1>'],
  [
    "![A *b*](x){#f .side-left}",
    '<figure class="side-left"><img src="x" alt="A b" id="f"><figcaption>A <em>b</em></figcaption></figure>',
  ],
  ["{#colred ![A](x)}", '<figcaption><span class="hh-colred" data-hh-continued="">A</span></figcaption>'],
  [`${TABLE}\n\n: *Below* {#t}`, '<table id="t"><caption><em>Below</em></caption><thead>'],
  [`${TABLE}\nTable: Close`, "<table><caption>Close</caption><thead>"],
  [`Text\n\n: Above\n\n${TABLE}`, "<p>Text</p><table><caption>Above</caption>"],
  ["---\ntitle: 1. *A* <i>b</i> <T>\n---", '<h1 class="title">1. <em>A</em> <i>b</i> &lt;T&gt;</h1>'],
  ["---\ntitle: A *b* CO~2~\n---", "<title>A b CO2</title>"],
  ["---\ntitle: A {{< meta b >}}\nb: '*c*'\n---", '<h1 class="title">A *c*</h1>'],
  ["---\nabstract: |\n  $x$\n\n  [b][c]\n---\n[c]: d", '</math></p><p><a href="d">b</a></p></div></header>'],
  ["---\nauthor: A^[first]\n---\nb^[second]", '<li id="fn1" class="footnote-item"><p>first'],
])("%j is read as Pandoc reads it", async (markdown, part) => {
  const { html, warnings } = await render(markdown);
  expect(html.replaceAll("\n", "")).toContain(part);
  expect(warnings).toEqual([]);
});

it("leaves a removed part out of a caption and the title", async () => {
  const source =
    "---\ntitle: a [secret]{.x}\n---\n![secret](b){.x}\n\n![c [secret]{.x}](d)\n\n{.x ![secret](e)}";
  expect((await render(source, { drop: ".x" })).html).not.toContain("secret");
});

it.each([
  "~5 or ~6, 2^10, x^2+y^2, 10^3-10^6, HEAD~1..HEAD~2, ~/a:~/b, ^_^, 3~5天，7~10天, [^a][^b]",
  "Write to a@b.org or @me, in C:\\text\\ref, `\\ref{a}` or \\\\ref{a}.",
  "(1) one\n\n(2) two\n\na) three  \nb) four",
  "It takes\n~ 5 minutes",
  `${TABLE}\n\n:warning: careful`,
  "![](a) \n\n![b](c) text\n\n- ![d](e)",
  "A. Smith wrote\n\n--- ---\n\ntext\n\n---\nNote: a rule\n\n---",
  "```\n+--+\n|a |\n+--+\n```",
])("%j stays plain Markdown", async (markdown) => {
  expect(await render(markdown)).toMatchObject({ body: createMarkdown().render(markdown), warnings: [] });
});

describe("syntax that only Pandoc reads", () => {
  it.each([
    ["grid tables", "+--+\n|a |\n+==+", 3, 1],
    ["simple tables", "a   b\n--- ---\n1   2", 3, 1],
    ["multiline tables", "-------\na   b\n--- ---\n1   2\n\n3   4\n-------", 3, 1],
    ["line blocks", "| a\n|   b", 3, 1],
    ["lists such as", "(a) one\n(b) two", 3, 1],
    ["TeX commands", "a\nb \\cite{c}", 4, 3],
    ["links by a heading", "See [Methods].\n\n# Methods", 3, 5],
    ["raw blocks", "```{=latex}\na\n```", 3, 1],
    ["metadata after", "---\ntitle: a\n---", 3, 1],
  ])("gets a warning for %s", async (kind, markdown, line, column) => {
    expect((await render(`Text\n\n${markdown}`)).warnings).toMatchObject([
      { code: "pandoc-syntax", message: expect.stringContaining(kind), line, column },
    ]);
  });

  it("gets one warning in a manuscript, whose markers change nothing but colour", async () => {
    const [plain, marked] = [await render(MANUSCRIPT), await render(withMarkers(MANUSCRIPT, 1))];
    expect(plain.warnings).toMatchObject([
      { line: 25, message: expect.stringMatching(/citations.*grid tables.*pandoc .*a\.md.* --citeproc/) },
    ]);
    // A page takes the second paragraph of an item such as (i) for code, where markers stay as typed.
    const withoutSpans = (html) =>
      html.replace(/<pre>[^]*?<\/pre>|<\/?span[^>]*>| class="hh-[^"]*"| data-hh-[^\s>]*/g, "");
    expect(withoutSpans(marked.body)).toBe(withoutSpans(plain.body));
  });
});
