import createMarkdown from "markdown-it";
import footnote from "markdown-it-footnote";
import { describe, expect, it } from "vitest";
import { highlightFile } from "../../src/index.ts";
import { footnoteSyntax } from "../../src/sources/markdown/footnote-syntax.ts";
import { nodesOf, textOf, textsWith } from "../support/html.js";
import { project } from "../support/project.js";

async function render(markdown, options) {
  const { html, warnings } = await highlightFile(project({ "a.md": markdown }).at("a.md"), {
    theme: "none",
    ...options,
  });
  const body = /<body>\n([^]*)\n<\/body>/.exec(html)[1];
  const texts = (name) =>
    nodesOf(body)
      .filter(({ tagName }) => tagName === name)
      .map((node) => textOf(node).replace(/\s/g, ""));
  return { html, body, warnings, texts };
}

describe("maths", () => {
  it.each([
    ["$a*b*c$ and $x_i + y_j$", ["a∗b∗c", "xi+yj"]],
    ["From $5 to $10, or US$5–US$10, or $ 5$ and \\$x\\$", []],
    ["$5 for `df$x`, and `$y$`", []],
    ["$\\text{a $b$}$ $\\$$", ["ab", "$"]],
    ["So\n$$\na\n- b\n=\nc\n$$\nends", ["a−b=c"]],
    ["So $$a\n$$\nand $$\nb$$", ["a", "b"]],
    ["- $$\n  a\n  + b\n  $$", ["a+b"]],
    ["$\\newcommand{\\q}{z}$ $\\q$", ["", "z"]],
    ["So\n\\begin{align}\na &= b \\\\\n- c\n\\end{align}", ["a=b−c"]],
    ["$$\n\\begin{align}\na\n- c\n\\end{align}\n$$", ["a−c"]],
    [
      "$\\DeclareMathOperator{\\V}{Var}$ $\\mbox{a}\\V$ $$\\begin{eqnarray}a&=&b\\end{eqnarray}$$",
      ["", expect.stringMatching(/^a.?Var/), "a=b"],
    ],
    ["[$a]b$](x)", ["a]b"]],
  ])("%j", async (markdown, formulas) => {
    const { texts, warnings } = await render(markdown);
    expect([texts("math"), texts("em"), warnings]).toEqual([formulas, [], []]);
  });

  it("stays as typed in an image's description", async () => {
    expect((await render("![the $a*b$ curve](x.png)")).body).toContain('alt="the $a*b$ curve"');
  });

  it("is read by rules", async () => {
    const { html } = await render("|v|\n|-|\n|$-0.5$|\n|$2 \\times 10^{-3}$|\n|$0.2^{**}$|\n|$4$|", {
      rules: "v < 1 => #bgred",
    });
    expect(textsWith(html, "hh-bgred")).toHaveLength(3);
  });

  it.each(["$5% x$", "$\\eqref{a}$"])("%s is not set wrongly in silence", async (markdown) => {
    expect(await render(markdown)).toMatchObject({
      body: expect.stringContaining(markdown),
      warnings: [{ code: "invalid-math" }],
    });
  });

  it("that is broken is shown as typed, with its line", async () => {
    const { body, warnings } = await render("a\n\nb\nc $\\frac{*1*$");
    expect(body).toContain("$\\frac{*1*$");
    expect(warnings).toMatchObject([{ code: "invalid-math", line: 4, column: 3 }]);
  });
});

it.each([
  ["==a *b*== 中==文==字", "<p><mark>a <em>b</em></mark> 中<mark>文</mark>字</p>"],
  ["a == b == c, x==1 or y==2", "<p>a == b == c, x==1 or y==2</p>"],
  [
    "[a]{#bgred} [b]{#bgred} [c]{.colred}",
    '<p><span id="bgred" class="hh-bgred">a</span> <span id="bgred-1" class="hh-bgred">b</span> <span class="colred hh-colred">c</span></p>',
  ],
  [
    "- [ ] a\n- [x] *b*\n- \\[x] c",
    '<ul>\n<li class="task"><input type="checkbox" disabled> a</li>\n<li class="task"><input type="checkbox" disabled checked> <em>b</em></li>\n<li>[x] c</li>\n</ul>',
  ],
  ["```{.r #a n=1}\nb\n```", '<pre class="r" id="a" data-n="1"><code class="language-r">b\n</code></pre>'],
  ["```{r, echo=FALSE}\nb\n```", '<pre><code class="language-r">b\n</code></pre>'],
])("%j", async (markdown, body) => {
  expect((await render(markdown)).body).toBe(body);
});

it("brings only the styles that it uses", async () => {
  const { html } = await render("[a]{.smallcaps} [b]{.underline}");
  expect(html).toMatch(/text-decoration: underline[^]*small-caps/);
  expect(html).not.toMatch(/mark|Temml/);
});

it("keeps all of a deep list, and refuses one past the limit", async () => {
  const list = (depth) =>
    `${Array.from({ length: depth }, (_, n) => `${"  ".repeat(n)}- n${n}`).join("\n")}\n\nEnd`;
  expect((await render(list(200))).body).toMatch(/n199[^]*End/);
  await expect(render(list(201))).rejects.toMatchObject({
    code: "too-deep",
    line: 201,
    file: expect.stringContaining("a.md"),
  });
  await expect(render(`${">".repeat(5000)} a`)).rejects.toMatchObject({ code: "too-deep" });
});

it("places footnotes as markdown-it-footnote does", () => {
  const source =
    "a[^1] b^[in] c[^2] d[^1]\n\n[^2]: two\n\n    - list\n\n[^1]: one[^3]\n[^3]: three\n[^4]: unused\n\nEnd";
  const theirs = createMarkdown()
    .use(footnote)
    .render(source)
    .replace(/\[(\d)(?::\d)?\]/g, "$1");
  expect(createMarkdown().use(footnoteSyntax).render(source)).toBe(theirs);
});

it.each([
  ["a\n\nb\n\n::: {color=rde}\nc\n:::", {}, 5, 12],
  ["a\n\nb `c\nd` [e]{bg=rde}\n\nf", {}, 4, 11],
  ["a\n\n|i|job|\n|-|-|\n|1|2|\n|2|cook|\n|3|4|\n|4|5|", { rules: "job > 1 => #bgred" }, 6, 4],
  ["|a|b|c|\n|-|-|-|\n|1|2|3 #bgrde|\n|1|2|3 #bgrde x|", {}, 3, 8],
  ["$$\na\n$$ {#no b}", {}, 3, 4],
])("a warning in %j has its place", async (markdown, options, line, column) => {
  expect((await render(markdown, options)).warnings[0]).toMatchObject({ line, column });
});

it.each([
  ["{#red x}", "did you mean #colred or #bgred?"],
  ["{#BGRED x}", "did you mean #bgred?"],
  ["{.bgred x}", "did you mean #bgred?"],
  ["{#reply x}", "no style defines #reply; define"],
])("%s suggests what was meant", async (markdown, hint) => {
  expect((await render(markdown, { theme: "article" })).warnings[0].message).toContain(hint);
});
