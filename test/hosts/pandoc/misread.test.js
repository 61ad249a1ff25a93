import { describe, expect, it } from "vitest";
import { unzip } from "../../support/docx.js";
import { MANUSCRIPT_FOLDER } from "../../support/manuscript.js";
import { FILTER, filtered, PANDOCS } from "../../support/pandocs.js";
import { project, tools } from "../../support/project.js";

/* `«` and `»` stand for a marker's signs. The oracle is Pandoc's reading of the source without them. */
const marked = (source, [open, close] = "{}") =>
  source.replaceAll("«", `${open}#bgyellow `).replaceAll("»", close);
const unmarked = (source) => source.replace(/[«»]/g, "");

const HEADINGS = `# Feed and «early growth»

# «Design»

# Design

# «3 feeds,» or «Café's» *big* \`x.y\` ΟΔΟΣ & co.

# «42»

# Own «name» {#bgyellow-name}

[Feed and early growth], [text][feed and early growth], [Own name][], [«42»] and [no heading].
`;
const FIGURES = `«![One *a*](a.png "title"){#fig:a .wide width=30% alt="other words"}»

«Text before.

![Two](a.png)»

«![Three](a.png)

Text after.»

«![](a.png)»

«![Inline](a.png) with text»
`;
const SCRIPTS = `CO~«2»~, 10^«-6»^ x~a«*i*»b~«y^«2»^» «CO~2»~ and «~5» or ~6 ~~«no»~~

# H~«2»~O
`;

describe.each(PANDOCS)("with $name", ({ isFound, convert }) => {
  it.runIf(isFound).each([
    ["markdown", HEADINGS, "{}"],
    ["markdown", HEADINGS, "<>"],
    ["markdown+gfm_auto_identifiers", HEADINGS, "{}"],
    ["markdown+ascii_identifiers", HEADINGS, "{}"],
    ["markdown", SCRIPTS, "{}"],
    ["markdown", "CO~«2»~ and 10^«6»^", "<>"],
    ["markdown", FIGURES, "{}"],
    ["markdown-implicit_figures", `![Plain](a.png)\n\n${FIGURES}`, "{}"],
    ["markdown", "«![One](a.png)»", "<>"],
  ])("reads %s as it would without markers (%#)", async (from, source, signs) => {
    const { stdout } = filtered(await convert(marked(source, signs), from, "json"), "rst");
    expect(JSON.parse(stdout).blocks).toEqual(
      JSON.parse(await convert(unmarked(source), from, "json")).blocks,
    );
  });
});

describe.skipIf(!tools.pandoc)("through Pandoc", () => {
  const htmlOf = (input, config = {}, ...args) =>
    project({ "highlight-html.config.json": JSON.stringify(config) }).exec(
      tools.pandoc,
      ["--filter", FILTER, "--wrap=none", ...args],
      { input },
    ).stdout;

  it("keeps a link to the id with the tag in it, and an unknown name in the id", () => {
    const html = htmlOf(marked("# A «b»\n\n# The <.NET runtime>\n\n[c](#a-bgyellow-b)"));
    expect(html.match(/(?<=<h1 id="|href=")[^"]+/g)).toEqual(["a-b", "the-.net-runtime", "#a-b"]);
  });

  it("keeps a subscript in the title", () => {
    expect(htmlOf(marked("---\ntitle: CO~«2»~\n---\ntext"), {}, "-s")).toMatch(/CO<sub><span[^>]*>2</);
  });

  it("keeps the no-break space after an abbreviation", () => {
    const source = "See «p.» 3, «(e.g.» *this*), «the end.» Next «cf.» [@key]";
    const plainOf = (text) => htmlOf(text, {}, "--to=plain");
    expect(plainOf(marked(source))).toBe(plainOf(unmarked(source)));
    expect(plainOf(marked(source))).toContain("p.\u00A03");
  });

  it.each(["note", "in-text"])("keeps a marker around a raised citation in a style of class %s", (kind) => {
    const csl = `<style xmlns="http://purl.org/net/xbiblio/csl" class="${kind}" version="1.0"><info><title/><id/></info>
      <citation><layout vertical-align="sup"><text variable="title"/></layout></citation></style>`;
    const source = `---\nreferences: [{id: a, title: T}]\ncsl: s.csl\n---
One «two [@a]». Three «[@a]», four «[@a] five» «six» [@a]. «Seven [@a]» end.`;
    const { exec } = project({ "s.csl": csl });
    const convert = (input, to) =>
      exec(tools.pandoc, ["--citeproc", "--filter", FILTER, "--wrap=none", "-t", to], { input }).stdout;
    expect(convert(marked(source), "plain")).toBe(convert(unmarked(source), "plain"));
    expect(convert(marked(source), "html")).toMatch(/hh-bgyellow">two\.?<span class="citation"/);
  });

  it("follows a reader without links by text or figures", () => {
    const html = htmlOf(marked("# «3 feeds»\n\n[3 feeds]\n\n«![a](a.png)»"), {}, "--from=gfm");
    expect(html).toContain('<h1 id="3-feeds">');
    expect(html).not.toMatch(/<a |<figure/);
  });

  it("lets an edition find a marked heading by its id, and leaves no dropped word or figure", () => {
    const source =
      "# A «b»\n\none\n\n# Exam {.key with answers}\n\n{.key ![Secret](a.png)}\n\n[go](#exam-with-answers)";
    const html = htmlOf(marked(source), { drop: ["#a-b", ".key"] });
    expect(html).toContain("Exam");
    expect(html).not.toMatch(/one|answers|Secret|<figure|<img/);
  });

  it("continues a passage in its note, inner colours last", () => {
    expect(htmlOf("{#bgyellow a {#colred b^[c]}} and^[d]")).toMatch(
      /<p><span class="hh-bgyellow"><span class="hh-colred">c<\/span><\/span>[^]*<p>d</,
    );
  });
});

describe.skipIf(!tools.bookdown || !tools.pandoc)("bookdown", () => {
  const source = marked(`---
title: Growth
output:
  bookdown::html_document2: { mathjax: null, theme: null, highlight: null }
  bookdown::word_document2: default
---

# Feed and «early growth»

See Section \\@ref(feed-and-early-growth) and Figure \\@ref(fig:a).

«![(\\#fig:a) Shells](${MANUSCRIPT_FOLDER.replaceAll("\\", "/")}/growth.png)»
`);

  it.each(["a.html", "a.docx"])("numbers a marked section and figure in %s", (name) => {
    const { run, read, bytes } = project({ "a.Rmd": source });
    expect(run(["a.Rmd", "-o", name, "--quiet"])).toMatchObject({ status: 0, stderr: "" });
    const markup = name === "a.html" ? read(name) : unzip(bytes(name))["word/document.xml"];
    const text = markup.replace(/<!--[^]*?-->|<[^>]*>/g, "").replace(/\s+/g, " ");
    expect(text).toMatch(/See Section 1 and Figure 1\.1\..*Figure 1\.1: Shells/);
  });
});
