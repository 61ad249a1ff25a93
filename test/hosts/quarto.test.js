import fs from "node:fs";
import path from "node:path";
import * as cheerio from "cheerio";
import { beforeAll, describe, expect, it } from "vitest";
import { unzip } from "../support/docx.js";
import { isPosix, project, ROOT, tools } from "../support/project.js";

const page = (matter, body) => `---\n${matter}\n---\n\n${body}\n`;
const TABLE = "| g | n |\n|---|---|\n| a | 2 |\n| b | 5 |";
const BIBLIOGRAPHY = `@book{a, author = {Kept}, title = {One}, year = 2020}
@book{b, author = {SECRET}, title = {Two}, year = 2021}`;
const ownLines = ({ stderr, stdout }) =>
  (stdout + stderr).match(/highlight-html(?:-pandoc)?: (?:warning|error).*/g) ?? [];

/** A project with the extension, and the package installed in it. */
function withExtension(files) {
  const made = project(files);
  fs.cpSync(path.join(ROOT, "_extensions"), made.at("_extensions"), { recursive: true });
  fs.mkdirSync(made.at("node_modules"));
  fs.symlinkSync(ROOT, made.at("node_modules/highlight-html"), "junction");
  return { ...made, render: (...args) => made.exec(tools.quarto, ["render", ...args]) };
}

describe.runIf(tools.quarto)("the extension, in a document", () => {
  const BODY = `## First {#bggold results}

See {#bgyellow @tbl-a in {{< meta city >}}, by @a}.

${TABLE}

: Weights {#bggold of young} birds {#tbl-a}

${TABLE}

: Ends in {#bggold a marker}

::: {.callout-note title="{#bggold Marked title}"}
Kept.
:::

${[".callout-tip", ".solution", "#thm-a", ".content-visible"].map((name) => `::: {${name} .answer}\nSECRET @b\n:::`).join("\n\n")}

::: panel-tabset
### SECRET {.answer}

SECRET

### Task

Weigh.
:::

## Key {.answer}

SECRET`;
  const MATTER = `title: Birds
city: Oslo
callout-icon: false
bibliography: r.bib
filters: [highlight-html]
highlight-html: { drop: .answer, table: "#tbl-a", rules: "n > 3 => #bgred" }`;
  let files;
  beforeAll(
    () =>
      void (files = withExtension({
        "sub/a.qmd": page(MATTER, BODY),
        "sub/r.bib": BIBLIOGRAPHY,
        "_quarto.yml": "project: {}",
      })),
  );
  const render = (format) => {
    const result = files.render("sub/a.qmd", "--to", format);
    expect([result.status, ownLines(result)], result.stderr).toEqual([0, []]);
  };

  it("colours HTML, and its selectors see Quarto's own nodes", () => {
    render("html");
    const $ = cheerio.load(files.read("sub/a.html"));
    expect($("main").text()).not.toMatch(/SECRET|\{#/);
    expect($("#tbl-a figcaption").text().trim()).toBe("Table\u00A01: Weights of young birds");
    expect($("caption .hh-bggold").text()).toBe("a marker");
    expect(
      $("td.hh-bgred")
        .toArray()
        .map((cell) => $(cell).closest("#tbl-a").length),
    ).toEqual([1]);
    expect([$(".nav-tabs").text().trim(), $(".tab-pane.active").text().trim()]).toEqual(["Task", "Weigh."]);
    expect($(".callout").attr("title")).toBe("Marked title");
    expect($("section.level2").attr("id")).toBe("first-results");
  });

  it("colours cross-references, shortcodes and citations in Word", () => {
    render("docx");
    const $ = cheerio.load(unzip(files.bytes("sub/a.docx"))["word/document.xml"], { xml: true });
    const textOn = (fill) => $(String.raw`w\:r:has(w\:shd[w\:fill="${fill}"])`).text();
    expect(textOn("FFFF00")).toBe("Table\u00A01 in Oslo, by Kept (2020)");
    expect(textOn("FFD700")).toContain("Marked title");
    expect($.text()).not.toMatch(/SECRET|\{#/);
    expect($.text().match(/Kept\. 2020/g)).toHaveLength(1);
  });

  it("leaves no marker in LaTeX", () => {
    render("latex");
    expect(files.read("sub/a.tex")).toContain(String.raw`\HighlightHtmlCell{1,0,0}`);
    expect(files.read("sub/a.tex")).not.toMatch(/SECRET|#bg/);
  });
});

it.runIf(tools.quarto)("the extension warns of a match in citations, which Quarto writes last", () => {
  const matter = `bibliography: r.bib\nfilters: [highlight-html]\nhighlight-html: { match: '"Kept" => bold' }`;
  const { render } = withExtension({ "a.qmd": page(matter, "Kept says so [@a]."), "r.bib": BIBLIOGRAPHY });
  expect(ownLines(render("a.qmd"))).toEqual([
    expect.stringContaining('cannot reach "Kept" in the citations'),
  ]);
});

describe.runIf(tools.quarto)("the extension, with matches in code", () => {
  const MATTER = String.raw`code-fold: true
code-line-numbers: true
filters: [highlight-html]
highlight-html: { match: '"geom_point()", /\*{3}/ => #bgyellow in pre' }`;
  const BODY = `::: cell
~~~{.r .cell-code}
ggplot(d) + geom_point() # <1>
~~~
:::

1. Points.

~~~
wt -5.34 ***
~~~`;

  it.each(["html", "revealjs"])("keeps syntax colours, folds, numbers and annotations in %s", (format) => {
    const files = withExtension({ "a.qmd": page(MATTER, BODY) });
    const result = files.render("a.qmd", "--to", format);
    expect([result.status, ownLines(result)], result.stderr).toEqual([0, []]);
    const $ = cheerio.load(files.read("a.html"));
    expect($("[data-hh-match]").text()).toBe("geom_point()***");
    expect($("details pre.numberSource.code-annotated.code-with-copy .fu > .hh-bgyellow").text()).toBe(
      "geom_point",
    );
    expect($("[data-hh-hits], [data-hh-written]")).toHaveLength(0);
  });
});

describe.runIf(tools.quarto)("the extension, in a project", () => {
  const site = (rules) =>
    withExtension({
      "_quarto.yml": `project: { type: website }
website: { title: Site, sidebar: { contents: auto } }
filters: [highlight-html]
highlight-html: { tags: styles.scss, drop: .answer, rules: "${rules}" }`,
      "highlight-html.config.yaml": "strict: true",
      "styles.scss": "#finding { background: navy }",
      "index.qmd": page("title: Home", "Hello.\n\n## Key {.answer}\n\nSECRET"),
      "posts/a.qmd": page(
        'title: A {#finding golden} post\nhighlight-html: { rules: "n < 3 => bold" }',
        `${TABLE}\n\n[SECRET]{.answer}`,
      ),
      "slides.qmd": page(
        "title: Slides\nformat: revealjs",
        "## One\n\n{#finding text}\n\n## Two {.answer}\n\nSECRET",
      ),
    });

  it("adds a page's options to the project's, and cleans the search index", () => {
    const files = site("n > 3 => #bgred");
    const result = files.render();
    expect([result.status, ownLines(result)], result.stderr).toEqual([0, []]);
    for (const name of ["index.html", "posts/a.html", "slides.html", "search.json"]) {
      expect(files.read(`_site/${name}`), name).not.toMatch(/SECRET|\{#finding/);
    }
    const $ = cheerio.load(files.read("_site/posts/a.html"));
    expect([$("td.hh-bgred").text(), $("td.hh--bold").text()]).toEqual(["5", "2"]);
    expect(cheerio.load(files.read("_site/index.html"))("#quarto-sidebar .hh-finding").text()).toBe("golden");
    expect(cheerio.load(files.read("_site/slides.html"))("section.slide").length).toBe(1);
  });

  it("warns once of a column that no page has", () => {
    const result = site("typo > 3 => #bgred").render();
    expect(ownLines(result)).toEqual([expect.stringMatching(/on all pages, no table has the column "typo"/)]);
    expect(result.status).not.toBe(0);
  });

  it("keeps a book's next chapter when a section is dropped, and warns of a title that Quarto cuts", () => {
    const files = withExtension({
      "_quarto.yml": `project: { type: book }
book: { title: "A {#bggold book}", output-file: book, chapters: [index.qmd, one.qmd, two.qmd] }
filters: [highlight-html]
highlight-html: { drop: .answer }`,
      "index.qmd": "# Start {#bggold here}\n\nSee @sec-two.\n\n## Key {.answer}\n\nSECRET\n",
      "one.qmd": "# Solutions {.answer}\n\nSECRET\n",
      "two.qmd": "# Two {#bgpink x y} {#sec-two}\n\nLast words.\n",
    });
    const result = files.render("--to", "latex");
    expect(ownLines(result)).toEqual([expect.stringMatching(/index.qmd:1:1.*write <#bggold here>/)]);
    const tex = files.read(files.list().find((name) => name.endsWith("book.tex")));
    expect(tex).toMatch(/\\chapter\{[^]*\\label\{sec-two\}\s+Last words/);
    expect(tex).not.toContain("SECRET");

    files.write("one.qmd", "# One <#bggold end>\n\nA {#bggodl slip}.\n");
    expect(ownLines(files.render("--to", "html"))).toContainEqual(
      expect.stringMatching(/one.qmd:3:3: no style/),
    );
    expect(files.read("_book/one.html")).not.toContain("#bggold");
    expect(files.read("_book/index.html")).not.toMatch(/\{#bg/);
  });
});

describe.runIf(tools.quarto)("Quarto without the extension", () => {
  it("warns that a JSON filter cannot drop a callout", () => {
    const filter =
      "filters: [{ type: json, path: node_modules/highlight-html/bin/highlight-html-pandoc.js }]";
    const body = "{#bgred a} [b]{.answer}\n\n::: {.callout-tip .answer}\nc\n:::";
    const files = withExtension({ "a.qmd": page(`${filter}\nhighlight-html: { drop: .answer }`, body) });
    expect(ownLines(files.render("a.qmd"))).toEqual([expect.stringMatching(/"drop" leaves them in/)]);
    expect(files.read("a.html")).toContain("hh-bgred");
  });
});

describe("--quarto", () => {
  const run = (files, outputs) => {
    const made = project({
      "_quarto.yml": "project: { type: website }",
      "_site/b/a.html": "<table><tr><th>n<tr><td>5</table>",
      ...files,
    });
    const env = {
      QUARTO_PROJECT_DIR: made.folder,
      QUARTO_PROJECT_OUTPUT_DIR: "_site",
      QUARTO_PROJECT_OUTPUT_FILES: outputs,
    };
    return { ...made.run(["--quarto"], { env }), html: made.read("_site/b/a.html") };
  };
  const RULE = 'highlight-html:\n  rules: "n > 3 => #bgred"';

  it.each([
    [{ "b/a.qmd": page(RULE, "") }],
    [{ "b/other.qmd": page(`output-file: a.html\n${RULE}`, "") }],
    [{ "b/a.qmd": "", "b/_metadata.yml": RULE }],
    [{ "b/a.ipynb": JSON.stringify({ cells: [{ cell_type: "raw", source: [page(RULE, "")] }] }) }],
  ])("takes a page's options from %j", (files) => {
    expect(run(files, "_site/b/a.html").html).toContain('class="hh-bgred"');
  });

  it("leaves the options to a filter that has used them", () => {
    const result = run(
      { "b/a.qmd": page(`filters:\n  - highlight-html\n${RULE}\n  drop: .x`, "") },
      "_site/b/a.html",
    );
    expect([result.status, result.html.includes("hh-bgred")]).toEqual([0, false]);
  });

  it("refuses an edition, which the search index would give away", () => {
    const result = run({ "b/a.qmd": page("highlight-html: { drop: .answer }", "") }, "_site/b/a.html");
    expect([result.status, result.stderr]).toEqual([2, expect.stringContaining("need the extension")]);
  });

  it.each([
    ["A {#bgred marker}.", true],
    [`${TABLE}\n| c | 7 #bgred |`, true],
    ["Only `{#bgred code}`.\n\n![A](a.png){#fig-a}\n\n::: {.callout-tip .answer}\nText\n:::", false],
  ])("warns of a Word file only if its source has tags: %j", (body, warns) => {
    const { stderr } = run({ "b/a.qmd": page("title: A", body) }, "_site/b/a.docx");
    expect(/a\.docx:1:1: warning: .*keeps its markers/.test(stderr), stderr).toBe(warns);
  });
});

it("says how to use the extension when it is given a .qmd", () => {
  expect(project({ "a.qmd": "" }).run(["a.qmd"]).stderr).toMatch(/quarto add .*filters: \[highlight-html\]/);
});

describe.runIf(tools.pandoc && isPosix)("the extension's search", () => {
  const find = (files, env) => {
    files.write(
      "try.lua",
      'local found = dofile("_extensions/highlight-html/find.lua")(pandoc.system.get_working_directory() .. "/sub")\nprint(found.node, found.home)',
    );
    return files.exec(tools.pandoc, ["--lua-filter=try.lua"], {
      input: "",
      env: { HOME: files.folder, ...env },
    });
  };

  it("finds the project's install from a subfolder", () => {
    const files = withExtension({});
    expect(find(files, { HIGHLIGHT_HTML_NODE: process.execPath }).stdout).toContain(
      `${process.execPath}\t${files.at("node_modules/highlight-html")}`,
    );
  });

  it("says what to do without an install", () => {
    const result = find(withExtension({}), { HIGHLIGHT_HTML_HOME: "nowhere" });
    expect([result.status, result.stderr]).toEqual([1, expect.stringContaining("npm install FROM")]);
  });
});

describe.runIf(tools.quarto)("the extension, with an edition in the project's options", () => {
  it("keeps a dropped citation out of a Word file whose source has options of its own", () => {
    const files = withExtension({
      "_quarto.yml": "project: {}\nfilters: [highlight-html]\nhighlight-html: { drop: .answer }",
      "a.qmd": page(
        "bibliography: r.bib\nhighlight-html: { digits: 1 }",
        "See @a.\n\n::: answer\nAnd @b.\n:::",
      ),
      "r.bib": BIBLIOGRAPHY,
    });
    const result = files.render("a.qmd", "--to", "docx");
    expect([result.status, ownLines(result)], result.stderr).toEqual([0, []]);
    const xml = String(unzip(files.bytes("a.docx"))["word/document.xml"]);
    expect(xml).toContain("Kept");
    expect(xml).not.toContain("SECRET");
  });
});
