import { load } from "cheerio";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { filterDocument } from "../../../src/hosts/pandoc/filter-document.ts";
import { project } from "../../support/project.js";
import { filtered, PANDOCS } from "../../support/pandocs.js";

const TAGS = "#hot { background: navy } .warn { color: firebrick }";
const words = (text) => text.split(/( )/).map((c) => (c === " " ? { t: "Space" } : { t: "Str", c }));
const para = (text) => ({ t: "Para", c: words(text) });
const documentOf = (blocks, meta = {}) => ({ "pandoc-api-version": [1, 23, 1], meta, blocks });
const inProcess = (document, format, options) =>
  filterDocument(document, {
    format,
    options: { cache: false, ...options },
    hasSections: true,
    chunks: [],
    locatorFor: () => () => ({ line: 1, column: 1 }),
  });

describe("the filter", () => {
  it.each(["html", "latex", "docx", "odt"])("hands %s back byte for byte if nothing is marked", (format) => {
    const files = project({ "highlight-html.config.json": JSON.stringify({ tags: TAGS, toc: true }) });
    const json = JSON.stringify(documentOf([para("C# {#1 x} <b> &amp;"), { t: "Novel", c: [1.0] }]), null, 1);
    expect(filtered(json, format, files)).toMatchObject({ status: 0, stdout: json, stderr: "" });
  });

  it("passes nodes through that it does not know", () => {
    const [inline, block] = [{ t: "Ruby", c: [words("{#bgred a}")] }, { t: "Aside" }];
    const tree = documentOf([{ t: "Para", c: [...words("{#bgred a"), inline, ...words("b}")] }, block]);
    const { blocks } = JSON.parse(filtered(tree, "rst").stdout);
    expect(blocks).toEqual([{ t: "Para", c: [...words("a"), inline, ...words("b")] }, block]);
  });

  it("gives a shadow root its own copy of the styles", () => {
    const raw = '<div><template shadowrootmode="open"><p>{#bgblue b}</p></template></div>';
    const { blocks } = JSON.parse(filtered(documentOf([{ t: "RawBlock", c: ["html", raw] }]), "html").stdout);
    expect(blocks[0].c[1]).toMatch(/<style data-highlight-html>[^]*\.hh-bgblue[^]*<\/style><\/template>/);
  });

  it("says once what a format goes without", () => {
    const { stderr, status } = filtered(documentOf([para("{#bgred a} {#bgblue b}")]), "odt");
    expect([status, stderr]).toEqual([
      0,
      "highlight-html-pandoc: warning: the odt output goes without colours; the text is all there\n",
    ]);
  });

  it("adds no macros for a look of which LaTeX can show nothing", async () => {
    const tree = documentOf([para("a {.big b}")]);
    await inProcess(tree, "latex", { tags: ".big { font-size: 2em }" });
    expect(tree.blocks).toEqual([para("a b")]);
  });

  it("quotes the place of a warning, and fails on it if the config is strict", () => {
    const tree = documentOf([para("See {#bgredd this} one"), para("Next")]);
    expect(filtered(tree, "html").stderr).toContain('warning: at "{#bgredd this} one": no style defines');
    const strict = project({ "highlight-html.config.yaml": "strict: true" });
    expect(filtered(tree, "html", strict)).toMatchObject({ status: 1, stdout: "" });
  });

  it.each([
    [{ tags: "broken.scss" }, /error: broken\.scss:1:\d+: /],
    [{ rules: "n >" }, /error: in a rule, expected/],
  ])("stops at %j", (config, message) => {
    const files = project({
      "highlight-html.config.json": JSON.stringify(config),
      "broken.scss": "#a { color: $b }",
    });
    const { status, stdout, stderr } = filtered(documentOf([para("a")]), "latex", files);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
  });

  it.each([
    ["<p>a</p>", "not Pandoc's JSON"],
    [JSON.stringify({ ...documentOf([]), "pandoc-api-version": [1, 20] }), "Pandoc 2.11 or later"],
  ])("turns %s away", (input, message) => {
    expect(filtered(input, "html")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it("leaves any tree as it was, but for its marker", async () => {
    const attr = fc.constantFrom(
      ["", [], []],
      [
        "id",
        ["a", "b"],
        [
          ["k", 'v"<&'],
          ["odd key", ""],
        ],
      ],
    );
    const text = fc.string({ unit: fc.constantFrom(..."a <&;\"'\n\r\té😀"), minLength: 1 });
    const node = (t, ...parts) =>
      fc.record({ t: fc.constant(t), c: parts.length > 1 ? fc.tuple(...parts) : parts[0] });
    const few = (item) => fc.array(item, { maxLength: 3 });
    const raw = fc.constantFrom("<b>", "</b>", "</div>", "</p>", "<td>", "<!-- c -->", "<span>", "</span>");
    const { blocks } = fc.letrec((tie) => ({
      // Neighbouring words would come back as one.
      inlines: few(tie("inline")).map((list) => list.flatMap((item) => [item, { t: "Space" }])),
      inline: fc.oneof(
        { maxDepth: 3 },
        node("Str", text),
        node("Code", attr, text),
        node("RawInline", fc.constantFrom("html", "tex"), raw),
        node("Emph", tie("inlines")),
        node("Span", attr, tie("inlines")),
        node("Link", attr, tie("inlines"), fc.tuple(text, text)),
        node("Image", attr, tie("inlines"), fc.tuple(text, text)),
        node("Note", tie("blocks")),
      ),
      blocks: few(
        fc.oneof(
          { maxDepth: 3 },
          node("CodeBlock", attr, text),
          node("RawBlock", fc.constant("html"), raw),
          node("Para", tie("inlines")),
          node("Plain", tie("inlines")),
          node("Header", fc.integer({ min: 1, max: 7 }), attr, tie("inlines")),
          node("Div", attr, tie("blocks")),
          node("BulletList", few(tie("blocks"))),
          node("DefinitionList", few(fc.tuple(tie("inlines"), few(tie("blocks"))))),
          node("Figure", attr, fc.tuple(fc.constant(null), tie("blocks")), tie("blocks")),
        ),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(blocks, async (generated) => {
        const copy = () => JSON.parse(JSON.stringify(generated));
        const document = documentOf([para("{#bgred a}"), ...copy()]);
        await inProcess(document, "rst", {});
        expect(document.blocks).toEqual([para("a"), ...copy()]);
      }),
    );
  });
});

describe.each(PANDOCS)("with $name", ({ isFound, convert }) => {
  async function render(markdown, to, files) {
    const { stdout, stderr, status } = filtered(await convert(markdown, "markdown", "json"), to, files);
    return {
      status,
      stderr,
      tree: status === 0 && JSON.parse(stdout),
      text: status === 0 && (await convert(stdout, "json", to)),
    };
  }
  const withOptions = (yaml, body) => `---\nhighlight-html:\n${yaml.replace(/^/gm, "  ")}\n---\n\n${body}`;
  const configured = (options) => project({ "highlight-html.config.json": JSON.stringify(options) });
  const TABLE =
    "| trial | p | Std. error |\n|--|--|--|\n| one #hot | 0.0031[^n] | 1 |\n| two | 0.414 | 9 |\n\n[^n]: 7\n";

  it.runIf(isFound).each([
    ['{#hot *a* `b` [c](d) $e$ "f" <b>g</b>}[^1] [h]{color=red}\n\n[^1]: i {.warn j}', {}],
    ["- a {.warn b\n- <b>c</b>\n- d} e\n\n# f <#hot g>\n\n`{#hot h}` ${#hot i}$", {}],
    ["term {#hot a}\n\n:   {.warn b\n\n    c}\n\n| {#hot d}\n| e\n\n> {#hot f}\n\n![{#hot g}](x.png)", {}],
    [
      TABLE.replace("\n\n", "\n\n: {.warn caption}\n\n"),
      { rules: ["p < 0.05 => bold in row", "p => scale(white, navy, legend)"], digits: 2 },
    ],
    [
      "<table><tr><th>n</th></tr><tr><td>25 #hot</td></tr><tr><td>3</td></tr></table>",
      { rules: "n < 5 => .warn" },
    ],
    [
      "[a]{lang=en} [b]{lang=fr} {.secret c[^1]}\n\n::: secret\nd\n:::\n\n[^1]: e",
      { lang: "fr", drop: ".secret" },
    ],
    [
      "<details class=secret>\n\na\n\n</details>\n\n[b]{solution=yes} c",
      { drop: [".secret", "[data-solution]"] },
    ],
    [TABLE, { drop: "tr > :nth-child(3), tbody tr:last-child > :first-child" }],
  ])("gives %j the HTML that the command would", async (markdown, options) => {
    const all = { tags: TAGS, ...options };
    const { text, stderr } = await render(markdown, "html", configured(all));
    const expected = await highlight(await convert(markdown, "markdown", "html"), all);
    const shapeOf = (html) => {
      const $ = load(html);
      $("style").remove();
      const textOf = (part) => $(part).text().replace(/\s+/g, "");
      const tagged = $('[class*="hh-"], .warn, td').toArray();
      return [textOf("body"), ...tagged.map((part) => `${part.name}.${part.attribs.class} ${textOf(part)}`)];
    };
    expect([stderr, shapeOf(text)]).toEqual(["", shapeOf(expected.html)]);
    expect(text.includes("<style data-highlight-html>")).toBe(/hh-/.test(text));
  });

  it.runIf(isFound)("reads options as they were typed, although Pandoc takes them for Markdown", async () => {
    const yaml = `tags: |
  /* colours */
  $dark: navy; $pale: white;
  #hot { background: $dark; --x: 1; color: $pale }
digits: 1
contrast: yes
rules:
  - '"Std. error" > 5 => #bggold'
  - '\`p < 0.05 => #bgred\`'
  - table: table
    rule: '\`Std. error\` < 5 => #bgpink'`;
    const { text, stderr } = await render(withOptions(yaml, TABLE), "html", configured({ digits: 3 }));
    const cells = load(text)("td").toArray();
    expect(stderr).toBe("");
    expect(cells.map(({ attribs }) => attribs.class)).toEqual([
      "hh-hot",
      "hh-bgred",
      "hh-bgpink",
      undefined,
      undefined,
      "hh-bggold",
    ]);
    expect(text).toContain(">0.4<");
  });

  it.runIf(isFound).each([
    ["tag: a.scss", 'in the metadata, unknown option "tag"; did you mean "tags"?'],
    ["rules: '[a](b) > 1 => bold'", "put the whole value in backticks"],
  ])("explains %j", async (yaml, message) => {
    expect(await render(withOptions(yaml, "a"), "html")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it.runIf(isFound)("drops a heading's whole section, and markers in the title", async () => {
    const markdown =
      "---\ntitle: Exam {.key with answers}\nkey: kept\n---\n\n# A {.key}\n\none\n\n## B\n\ntwo\n\n# C\n\nthree";
    const { tree, text, stderr } = await render(markdown, "plain", configured({ drop: ".key" }));
    expect([stderr, text]).toEqual(["", "C\n\nthree\n"]);
    expect(tree.meta).toMatchObject({ title: { c: words("Exam ").slice(0, 2) }, key: { c: words("kept") } });
  });

  it.runIf(isFound)("keeps what follows a dropped raw element that never ends", async () => {
    const { text } = await render("a <b class=key>b\n\nc", "plain", configured({ drop: ".key" }));
    expect(text).toBe("a\n\nc\n");
  });

  it.runIf(isFound).each([
    ["```{=latex}\n25 \\#bgred\\\\\n```", {}, "#bgred stands in raw LaTeX"],
    ["\\begin{tabu}{l}1\\end{tabu}", { digits: 1 }, "rules do not reach a table in raw LaTeX"],
    ["{.key a}\n\n```{=latex}\n\\emph{.key b}\n```", { drop: ".key" }, ".key"],
    [
      TABLE,
      { tags: "#hot { color: red; border: 1px solid; border-radius: 2px }", rules: "p => bar(red)" },
      "LaTeX output goes without the CSS property border and bars;",
    ],
  ])("warns of what %j loses in LaTeX", async (markdown, options, message) => {
    const { stderr } = await render(markdown, "latex", configured(options));
    expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(message)]);
  });

  it.runIf(isFound)("gives a book inline styles, in well-formed markup", async () => {
    const tree = await convert(`{#bgred a}\n\n${TABLE}`, "markdown", "json");
    const { stdout } = filtered(tree, "epub", configured({ tags: TAGS, rules: "p => scale(blues, legend)" }));
    expect(stdout).toMatch(/\["style","[^"]*background-color: ?#FF0000/);
    expect(stdout).not.toMatch(/<style|=\\"\\"/);
  });

  it.runIf(isFound).each(["::: {color=red}\n%\n:::", "{#bggold %}"])(
    "keeps a figure and a pause within %j",
    async (around) => {
      const markdown = `## Slide\n\n${around.replace("%", "one\n\n. . .\n\n![Caption](a.png){#fig}\n\ntwo")}`;
      const { text } = await render(markdown, "beamer");
      expect(text).toMatch(/\\pause[^]*\\caption\{[^]*Caption[^]*\\label\{fig\}/);
    },
  );

  it.runIf(isFound)("drops a marker in a link's title", async () => {
    const { text } = await render('[a](u "b {.key c}")', "html", configured({ drop: ".key" }));
    expect(text).toBe('<p><a href="u" title="b">a</a></p>\n');
  });

  it.runIf(isFound)("finds a hashtag after a TeX command, and sets a legend's formulas", async () => {
    const markdown = "| a | b |\n|-|-|\n| \\checkmark #bgred | $x^2$ |\n| c | \\\\(y\\\\) |";
    const { text } = await render(markdown, "latex", configured({ rules: "b => categories(legend)" }));
    const legend = text.slice(text.indexOf("\\end{longtable}"));
    expect(text).not.toContain("bgred");
    expect(legend).toContain("\\(x^2\\)");
    expect(legend).not.toContain("\\(y");
  });
});

it("warns of a marker whose braces citeproc has taken", () => {
  const citation = { citationPrefix: [], citationSuffix: words(", {.key secret}") };
  const cite = { t: "Cite", c: [[citation], words("(Doe.key secret)")] };
  expect(filtered(documentOf([{ t: "Para", c: [cite] }]), "html").stderr).toContain(
    "write <.key text> there",
  );
});
