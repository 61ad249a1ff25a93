import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { blocksOf, convert, page } from "../../support/html.js";
import { runs } from "../../support/runs.js";

const red = (text, more = "") => `<span class="hh-bgred"${more}>${text}</span>`;
const more = (text) => red(text, ' data-hh-continued=""');
const options = { ids: "none" };

describe("HTML in a picture", () => {
  const picture = (html) => `<svg><text>{#bgred a}</text><foreignObject>${html}</foreignObject></svg>`;
  it.each([
    [picture("<p>{#bgred b}</p>"), picture(`<p>${red("b")}</p>`)],
    [`{#bgred x${picture("<p>{#bgred b} }</p>")}}`, red(`x${picture(`<p>${red("b")} }</p>`)}`)],
    [`<pre>${picture("{#bgred b}")}</pre>`],
    [picture("<code>{#bgred b}</code>").replace("<svg", '<svg class="a"')],
    [picture("{#bgred b}").replace("<svg", '<svg class="highlight-skip"')],
  ])("%s", async (source, expected = source) => {
    expect(await convert(source, options)).toMatchObject({ html: expected, codes: [] });
  });
});

describe("remark's slides", () => {
  const slides = (markdown) =>
    `<p></p><textarea id="source">\n${markdown}\n</textarea><script>remark.create()</script>`;
  it.each([
    ["# A {#bgred *b*}", `# A ${red("*b*")}`],
    ["- {#bgred a\n- b `}`}", `- ${red("a")}\n- ${more("b `}`")}`],
    ["{#bgred a\n\nb}", `${red("a")}\n\n${more("b")}`],
    ["# {#bgred a\nb}", `# ${red("a")}\n${more("b")}`],
    [
      "{#bgred a\n???\nb\n---\nclass: c\nname: d\n## e\nf}",
      `${red("a")}\n???\n${more("b")}\n---\nclass: c\nname: d\n## ${more("e")}\n${more("f")}`,
    ],
    ["$$ a\n\n{#bgred b}\n\n$$c$$", `$$ a\n\n${red("b")}\n\n$$c$$`],
    ["Note: {#bgred a}", `Note: ${red("a")}`].map((text) => `x\n${text}`),
    [
      ".s[|[a][r]|\n|-|\n|1 #bgred|]\n\n[r]: x",
      '.s[<table><thead><tr><th><a href="x">a</a></th></tr></thead><tbody><tr><td class="hh-bgred">1</td></tr></tbody></table>]\n\n[r]: x',
    ],
    ['![{#bgred a}](x "{#bgred b}") .highlight-skip[{#bgred c}]'],
    ["&lt;#bgred a&gt; &amp;", '&lt;span class="hh-bgred"&gt;a&lt;/span&gt; &amp;'],
    ["<table><tr><td>1 #bgred</td></tr></table>", '<table><tr><td class="hh-bgred">1</td></tr></table>'],
    [
      "|a|\n|-|\n|*1* #bgred|",
      '<table><thead><tr><th>a</th></tr></thead><tbody><tr><td class="hh-bgred"><em>1</em></td></tr></tbody></table>',
    ],
    ["- a\n\n    {#bgred b}", `- a\n\n    ${red("b")}`],
    ["```r\n{#bgred a}\n\n```\n\n    {#bgred b}\n\n``{#bgred `c}`` $$x{#bgred d}$$\n\n|a|\n|-|\n|1|"],
  ])("%j", async (source, expected = source) => {
    expect(await convert(slides(source), options)).toMatchObject({ html: slides(expected), codes: [] });
  });

  it("have their warnings in place, and editions", async () => {
    const { html, warnings } = await convert(slides("`a`\n\n- {#no b} {.t c `d`}"), { drop: ".t" });
    expect(html).toBe(slides("`a`\n\n- {#no b} "));
    expect(warnings).toMatchObject([{ line: 4, column: 3 }]);
  });

  it("keep every byte where there is nothing to convert", async () => {
    const pieces = [
      "\n",
      "\r\n",
      "\n\n",
      "    ",
      "```",
      "`",
      "a",
      " ",
      "|",
      "-",
      "---",
      "# ",
      "<",
      ">",
      "&lt;",
      "&amp;",
      "&",
      "$$",
      "</div>",
      "<!--",
      "<pre>",
      "<script>",
      "]",
      ".b[",
      "|a|\n|-|\n",
    ];
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: "max" }),
        async (parts) => {
          const source = slides(parts.join(""));
          expect((await highlight(source)).html).toBe(source);
        },
      ),
      runs(500),
    );
  });

  it("are not any other textarea", async () => {
    const source = '<textarea id="source">{#bgred a}</textarea>';
    expect((await convert(source)).html).toBe(source);
  });
});

it.each([
  [
    '<meta property="og:title" content="A {#bgred b} &lt;#hot c&gt; {#no d}">',
    '<meta property="og:title" content="A b c {#no d}">',
  ],
  ["<meta name=description content='A {#bgred cut sh…'>", "<meta name=description content='A cut sh…'>"],
  ['<a aria-label="To {.warn b}" title="{#bgred c}"></a>', '<a aria-label="To b" title="{#bgred c}"></a>'],
  ['<meta itemprop="name" content="{#bgred a}">', '<meta itemprop="name" content="a">'],
  ['<div class="figure"><img alt="A {#bgred b}"></div>', '<div class="figure"><img alt="A b"></div>'],
  ['<figure><img alt="{#bgred a}"></figure>', '<figure><img alt="a"></figure>'],
  ['<p><img alt="{#bgred a}"></p>'],
  ['<meta name="x-data" content="{#bgred a}">'],
])("labels: %s", async (source, expected = source) => {
  expect(await convert(source)).toMatchObject({ html: expected, codes: [] });
});

it("content that a theme swaps carries one copy of the block", async () => {
  const { html } = await highlight(page('<div class="book-body"><p>{#bgred a}</p></div>'));
  expect(blocksOf(html)).toHaveLength(2);
  expect((await highlight(html)).html).toBe(html);
});

describe("where the command cannot succeed", () => {
  it.each([
    ['<div id="__docusaurus">@</div>', "highlight-html/docusaurus"],
    ['<meta name="generator" content="VitePress v1.6.4">@', "highlight-html/vitepress"],
    ["@<script>self.__next_f.push([])</script>", "highlight-html/rehype"],
  ])("%s names the plugin, but only with markers", async (shell, plugin) => {
    const { warnings } = await convert(shell.replace("@", "{#bgred a}"));
    expect(warnings).toMatchObject([{ code: "hydrated-page", message: expect.stringContaining(plugin) }]);
    expect((await convert(shell.replace("@", red("a")))).codes).toEqual([]);
  });

  const dt = (cell) =>
    `<script type="application/json" data-for="w">{"x":{"data":[["${cell}"]],"container":"<table><th>p<\\/th><\\/table>"}}</script>`;
  const reactable =
    '<script type="application/json" data-for="w">{"x":{"tag":{"name":"Reactable","attribs":{"data":{"p":["a #bg:gold"]}}}}}</script>';
  const paged =
    '<script data-pagedtable-source type="application/json">{"columns":[{"label":["p"]}],"data":[{"1":"0.5"}]}</script>';
  const plain = "<table><tr><th>n<th>p<tr><td>1<td>1</table>";
  it.each([
    [dt("a #bggold"), {}, true],
    [dt("{#bggold a}"), {}, true],
    [reactable, {}, true],
    [paged, { rules: "p < 1 => #bgred" }, true],
    [dt("a #1 #ff0000"), { rules: "n > 0 => #bgred" }, false],
    [paged, { rules: "> 0 => #bgred", table: "table" }, false],
  ])("a table in a script: %s with %j", async (script, given, warns) => {
    expect((await convert(plain + script, given)).codes).toEqual(warns ? ["script-table"] : []);
  });
});
