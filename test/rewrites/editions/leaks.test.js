import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight, highlightFile } from "../../../src/index.ts";
import { convert, page, withoutBlock } from "../../support/html.js";
import { project, tools } from "../../support/project.js";
import { runs } from "../../support/runs.js";

const ANSWER = "The answer is the striped zebrafish of Bengal";
const EXAM = `<p>Name the fish.</p><p class="teacher">${ANSWER}</p>`;
const drop = ".teacher";

async function student(markdown) {
  const { at } = project({ "a.md": markdown });
  const { html, warnings } = await highlightFile(at("a.md"), { drop, theme: "none", output: at("s.html") });
  return { html, codes: warnings.map(({ code }) => code) };
}

describe("goes without a warning", () => {
  it.each([
    "```{.python .teacher}\nzebrafish()\n```",
    "```python {.teacher}\nzebrafish()\n```",
    '```{r, class.source = "teacher"}\nzebrafish()\n```',
    "```{python .teacher}\nzebrafish()\n```",
    "# Fish? {.teacher Zebrafish}\n\n[up](#fish-zebrafish)",
    "---\ntoc: true\n---\n## Fish? [Zébrafish]{.teacher}",
    "<!-- zebrafish -->",
    "::: teacher\n# Zebrafish\n:::",
    '<figure><img class="teacher" src="a.png"><figcaption>zebrafish</figcaption></figure>',
    '<p class="teacher"><a href="#n">1</a></p><aside class="footnote brackets" id="n">zebrafish</aside>',
    '<h2 id="Q-%7Bzebrafish%7D">Q {.teacher zebrafish}<a href="#Q-%7Bzebrafish%7D">¶</a></h2>',
    '<ul><li><a href="a.html#s"><b>1.1</b> Zebrafish</a></li></ul><h2 id="s" class="teacher">Zebrafish</h2><h2>Next</h2>',
    "![a {.teacher {the} zebrafish} fish](x.png)",
    '<a href="b" aria-label="a {.teacher zebrafish}">a</a>',
    '[a](b "<.teacher zebrafish>")',
    "{.teacher $\\text{zebrafish}$}",
    '<div id="w" class="teacher"></div><script type="application/json" data-for="w">["zebrafish"]</script>',
  ])("%j", async (markdown) => {
    const { html, codes } = await student(`${markdown}\n\nQuestion {.teacher answer}\n`);
    expect(html).not.toMatch(/brafish/i);
    expect(codes).toEqual([]);
  });

  it("and links follow a heading's new id", async () => {
    const source =
      '<a id="toc-q-cod" href="#q-cod">Q</a><section id="q-cod"><h2>Q {.teacher cod}</h2></section><h2 id="own">R {.teacher eel}</h2>';
    expect((await convert(source, { drop })).html).toBe(
      '<a id="toc-q" href="#q">Q</a><section id="q"><h2>Q </h2></section><h2 id="own">R </h2>',
    );
  });

  it("but comments that do work stay", async () => {
    const working = "<!--[if IE]>a<![endif]--><!--$--><!--#include file='a'--><!--! licence --><!-- -->";
    expect((await convert(page(working + EXAM, "<!-- a theme -->"), { drop })).html).toBe(
      page(`${working}<p>Name the fish.</p>`, "<!-- a theme -->"),
    );
  });
});

describe("a near miss is reported", () => {
  it.each([
    "::: Teacher\nx\n:::",
    "::: taecher\nx\n:::",
    "::: {teacher}\nx\n:::",
    "{.teacher: x}",
    "{ .teacher x}",
    "{. teacher x}",
    "{#teacher x}",
    "{teacher x}",
    "{.Teacher x}",
    "{.teacher}",
    "x\n{: .teacher}",
    "::: celltag_teacher\nx\n:::",
    "$x = {.teacher 4}$",
    "## Cod {#s .teacher}\n\nSee [Cod](#s).",
    "`{.teacher x}`",
    "|a|\n|-|\n|x .Teacher|",
  ])("%j", async (markdown) => {
    expect((await student(`Q {.teacher a}\n\n${markdown}\n`)).codes).toContain("edition-leak");
  });

  it.each([
    "Ask the teacher.",
    '`f"{teacher}"` and `p.teacher { }`',
    "::: teachers\n[a]{.teacher}\n:::",
    "::: reader\nx\n:::",
  ])("but not %j", async (markdown) => {
    expect((await student(`Q {.teacher a}\n\n${markdown}\n`)).codes).toEqual([]);
  });
});

describe("tables keep their shape", () => {
  const expand = (text) =>
    `<table>${text
      .replaceAll("|", "<tr>")
      .replaceAll("T", '<td class="teacher">x')
      .replace(/(\d?)K/g, (_, span) => `<td${span && ` colspan="${span}"`}>k`)
      .replaceAll("_", "<td></td>")}</table>`;
  it.each([
    ["|KKK|KTK", "|KKK|K_K"],
    ["|KTK|KTK", "|KK|KK"],
    ["|3K|KTK|KTK", "|2K|KK|KK"],
    ["|K2K|KTK", "|KK|KK"],
    ["|KTK|KTT", "|KK|K_"],
    ["<colgroup><col a><col b></colgroup>|TK", "<colgroup><col b></colgroup>|K"],
  ])("%s", async (source, expected) => {
    expect(await convert(expand(source), { drop })).toMatchObject({ html: expand(expected), codes: [] });
  });

  it.each(["score is max => #bggreen in row", "score => scale(white, red, legend) in option"])(
    "and lose what %s showed",
    async (rules) => {
      const source =
        '<table><tr><th>option<th class="teacher">score<tr><td>a<td class="teacher">0<tr><td>b<td class="teacher">1</table>';
      const { html, warnings } = await highlight((await highlight(source, { rules })).html, { drop });
      expect(withoutBlock(html)).toBe("<table><tr><th>option<tr><td>a<tr><td>b</table>");
      expect(warnings).toMatchObject([{ code: "edition-leak", message: expect.stringContaining("--rule") }]);
    },
  );
});

describe("what is left in the page is reported", () => {
  it.each([
    [`<meta name="description" content="Name the fish. The answer is the str…">`, "the content of <meta>"],
    [`<!-- ${ANSWER} -->`, "a comment"],
    [`<script>a = ${JSON.stringify(`<b>the</b> striped\nzebrafish of Bengal`)}</script>`, "a <script>"],
    [`<link title="${ANSWER}">`, "the title of <link>"],
  ])("%s", async (head, where) => {
    expect((await convert(page(EXAM, `\n${head}`), { drop })).warnings).toMatchObject([
      { code: "edition-leak", line: 6, message: expect.stringContaining(where) },
    ]);
  });

  it("even one word, in a description", async () => {
    expect((await convert('<p>Which? {.teacher cod}</p><img alt="A cod">', { drop })).codes).toEqual([
      "edition-leak",
    ]);
  });

  it("but not words that the kept text has, or that a script shares by chance", async () => {
    const source = `<p>${ANSWER}</p>${EXAM}<img alt="${ANSWER}"><p>{.teacher true}</p><script>a = true</script>`;
    expect((await convert(source, { drop })).codes).toEqual([]);
  });
});

describe("files beside the edition", () => {
  const leaking = ({ stdout }) =>
    JSON.parse(stdout).files.flatMap(({ warnings }) =>
      warnings.map(({ file }) => file.replaceAll("\\", "/")),
    );
  const args = ["--drop", drop, "--json"];

  it("are searched, as text, as stems and as figures", () => {
    const { run } = project({
      "site/a.html": `${EXAM}<img class="teacher" src="a_files/f.png"><img src="g.png">`,
      "pub/a_files/f.png": "",
      "pub/g.png": "",
      "pub/search/search_index.json": JSON.stringify({ text: ANSWER }),
      "pub/searchindex.js": "Search.setIndex({terms:{bengal:0,zebrafish:0,stripe:0,answer:0}})",
      "pub/_sources/a.md.txt": `Name the fish.\n\n{.teacher ${ANSWER}}`,
      "pub/b.html": "<p>The answer is in Bengal.</p>",
    });
    const result = run(["site/a.html", ...args, "-o", "pub/"]);
    expect(leaking(result)).toEqual([
      "pub/a_files/f.png",
      "pub/_sources/a.md.txt",
      "pub/search/search_index.json",
      "pub/searchindex.js",
    ]);
    expect(result.stderr).toContain("2 parts with 8 words removed");
  });

  it("include the contents on a site's other pages", () => {
    const { run } = project({
      "site/a.html": '<h2 class="teacher">It is cod</h2>',
      "site/b.html": '<a href="a.html">1 It is cod</a>',
    });
    expect(run(["site", ...args, "-o", "pub/"]).stderr).toMatch(
      /b\.html:1:1: warning: removed text \("it is cod"\)/,
    );
  });

  it("but not the author's sources and other editions", () => {
    const { run } = project({ "a.md": `{.teacher ${ANSWER}}`, "a.html": EXAM, "teacher.html": EXAM });
    expect(leaking(run(["a.md", ...args, "-o", "s.html"]))).toEqual([]);
  });

  it.skipIf(!tools.mkdocs)("of a real MkDocs site", () => {
    const { run, exec } = project({
      "mkdocs.yml": "site_name: s",
      "docs/index.md": "# Quiz\n\nName the fish. {.teacher Zebrafish}\n\nName the bird.",
    });
    exec(tools.mkdocs, ["build", "-q"]);
    expect(leaking(run(["site/index.html", ...args, "-o", "site/student.html"]))).toEqual([
      "site/search/search_index.json",
    ]);
  });

  it.skipIf(!tools.sphinx)("of a real Sphinx site", () => {
    const { run, exec } = project({
      "conf.py": "",
      "index.rst": `Quiz\n====\n\nName the fish.\n\n.. container:: teacher\n\n   ${ANSWER}\n`,
    });
    exec(tools.sphinx, ["-q", ".", "site"]);
    expect(leaking(run(["site/index.html", ...args, "-o", "site/student.html"]))).toEqual([
      "site/_sources/index.rst.txt",
      "site/searchindex.js",
    ]);
  });
});

it("a secret in any dropped construct is absent or warned of", async () => {
  const marks = [
    (s) => `{.teacher ${s}}`,
    (s) => `<.teacher ${s}>`,
    (s) => `[${s}]{.teacher}`,
    (s) => `\`${s}\`{.teacher}`,
    (s) => `{.teacher *${s}*}`,
    (s) => `{.teacher a^[${s}]}`,
    (s) => `{.teacher: ${s}}`,
    (s) => `{ .teacher ${s}}`,
    (s) => `{.Teacher ${s}}`,
    (s) => `{.teacher ${s}`,
    (s) => `[${s}]{.Teacher}`,
  ];
  const places = [
    (m) => `Why? ${m}`,
    (m) => `# Part ${m}`,
    (m) => `## ${m}`,
    (m) => `- [ ] ${m}`,
    (m) => `> ${m}`,
    (m) => `|a|b|\n|-|-|\n|${m}|c|`,
    (m) => `![${m}](x.png)`,
    (m) => `[${m}](x.html)`,
    (m) => `[a](x.html '${m}')`,
    (m) => `Note^[${m}]`,
    (m) => `<!-- ${m} -->`,
    (m) => `==${m}==`,
    (m) => `    ${m}`,
  ];
  const blocks = [
    (s) => `::: teacher\n# ${s}\n:::`,
    (s) => `::: Teacher\n${s}\n:::`,
    (s) => `\`\`\`{.r .teacher}\n${s}\n\`\`\``,
    (s) => `# ${s} {.teacher}`,
    (s) => `|a|b|\n|-|-|\n|${s} .teacher|c|`,
    (s) => `![${s}](x.png){.teacher}`,
    (s) => `{.teacher}\n${s}`,
  ];
  const construct = fc.oneof(
    {
      weight: 3,
      arbitrary: fc.tuple(fc.constantFrom(...marks), fc.constantFrom(...places)).map(
        ([mark, place]) =>
          (s) =>
            place(mark(s)),
      ),
    },
    { weight: 1, arbitrary: fc.constantFrom(...blocks) },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(construct, { minLength: 1, maxLength: 2 }),
      fc.boolean(),
      async (parts, toc) => {
        const body = parts.map((part, index) => part(`zebrafish${index}`)).join("\n\nMore.\n\n");
        const { html, codes } = await student(`---\ntoc: ${toc}\n---\n${body}\n\nLast {.teacher one}\n`);
        if (/zebrafish/i.test(html)) expect(codes.join(), body).toMatch(/edition-leak|unclosed-marker/);
      },
    ),
    runs(400),
  );
});
