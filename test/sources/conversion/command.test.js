import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it, vi } from "vitest";
import { highlightFile } from "../../../dist/index.js";
import { isPosix, project, tools } from "../../support/project.js";

const SLOW = 120_000;
const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==",
  "base64",
);
const TABLE = "| a | b |\n|---|---|\n| x | 1.2345 |\n";
const fence = (info, text) => `\`\`\`${info}\n${text}\n\`\`\`\n`;
const readBack = ({ exec }, file, to = "plain") => exec("pandoc", [file, "-t", to, "--wrap=none"]).stdout;
const bodyOf = (tex) => tex.slice(tex.indexOf("\\begin{document}")).replace(/\s+/g, " ");

/** A Markdown text as the body of its `.tex`. */
function texOf(markdown, ...flags) {
  const { run, read } = project({ "a.md": markdown });
  expect(run(["a.md", "-o", "a.tex", "-q", ...flags])).toMatchObject({ status: 0 });
  return bodyOf(read("a.tex"));
}

describe("a Word or LaTeX file is refused", () => {
  it.each([
    [["a.html", "-o", "x.docx"], "start from the .md or .Rmd file"],
    [["a.md", "b.Rmd", "-o", "x.tex"], "only Markdown files are joined"],
    [["a.md", "-o", "x.docx", "--audit"], "--audit looks at a page"],
  ])("for %j", (words, message) => {
    const { run, list } = project({ "a.html": "<p>a", "a.md": "a", "b.Rmd": "b" });
    expect(run(words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(list()).toHaveLength(3);
  });

  it.runIf(isPosix)("where its name leads to the source", () => {
    const { run, at, read } = project({ "a.md": "a" });
    fs.symlinkSync("a.md", at("a.tex"));
    expect(run(["a.md", "-o", "a.tex"]).stderr).toContain("is a source");
    expect(read("a.md")).toBe("a");
  });

  it("without Pandoc, and says what to install", () => {
    const { run } = project({ "a.md": "a" });
    const { stdout } = run(["a.md", "-o", "a.docx", "--json"], { env: { PATH: "", RSTUDIO_PANDOC: "" } });
    expect(JSON.parse(stdout).files[0].error).toMatchObject({
      code: "pandoc-missing",
      message: expect.stringContaining("pandoc.org"),
    });
  });
});

describe.runIf(tools.pandoc)("Markdown through Pandoc", { timeout: SLOW }, () => {
  it("is written, then up to date, and a failure leaves it whole", () => {
    const folder = project({
      "my doc/a.md": "{#bgred One} and {#x two}.\n\n![](p.png)",
      "my doc/p.png": PNG,
    });
    const { run, write, bytes, list } = folder;
    const words = ["my doc/a.md", "-o", "out/a b.docx", "-t", "#x { color: blue }"];
    expect(run(words).stderr).toMatch(/wrote out.a b.docx \(2 tags/);
    expect(readBack(folder, "out/a b.docx", "markdown")).toMatch(/One and two[^]*media/);
    expect(run([...words, "--check"]).status).toBe(0);

    const before = bytes("out/a b.docx");
    write("my doc/a.md", `a\n\n${fence("{scss}", "\n#y { color: $none }")}`);
    expect(run(words)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^my doc.a.md:5:\d+: error: /),
    });
    expect(bytes("out/a b.docx")).toEqual(before);
    expect(list("out")).toEqual(["a b.docx"]);
  });

  it.runIf(isPosix)("finds Pandoc by RSTUDIO_PANDOC, and needs no node on PATH", () => {
    const { run } = project({ "a.md": "{#bgred a}" });
    const env = { PATH: "", RSTUDIO_PANDOC: path.dirname(tools.pandoc) };
    expect(run(["a.md", "-o", "a.tex"], { env }).stderr).toContain("wrote a.tex (1 tag");
  });

  it("takes flags over front matter over the config file, and passes over what is for pages", () => {
    const { run, read } = project({
      "highlight-html.config.yaml": "digits: 1\naudit: true\npaper: letter\ninline: true\ntheme: article\n",
      "doc/a.md": `---\ntitle: 1.10 *a*\ntoc: true\ncss: a.css\nhighlight-html:\n  digits: 2\n  tags: b.scss\n---\n\n${fence("{css}", "#c { color: blue }")}\n# H\n\n{#a one} {#b two} {#c three}\n\n${TABLE}`,
      "doc/a.css": "#a { color: blue }",
      "doc/b.scss": "#b { color: blue }",
    });
    expect(run(["doc/a.md", "-o", "a.tex"]).stderr).toContain("(3 tags, 1 cell rounded");
    expect(read("a.tex")).toMatch(/\\title\{1\.10 \\emph\{a\}\}[^]*\\tableofcontents[^]* 1\.23 /);
    expect(read("a.tex")).not.toMatch(/\\#|color: blue/);
    run(["doc/a.md", "-o", "a.tex", "--digits", "3"]);
    expect(read("a.tex")).toMatch(/ 1\.23[45] /);
  });

  it("keeps a backslash between two names, and a command after a word", () => {
    const tex = texOf(
      String.raw`Log in or domain\user in src\main\java, \x41 so\ldots and\newline CO\textsubscript{2}`,
    );
    expect(tex.replaceAll("\\textbackslash ", "/")).toMatch(
      /or domain\/user in src\/main\/java, \/x41 so\\ldots and\\newline CO\\textsubscript\{2\}/,
    );
  });

  it("reads text as a page does", () => {
    const tex = texOf(
      [
        "From $5 to $10, a@b, @me, C:\\Users\\me, 2^3+2^4, `a==b` ==marked== x==1 and y==2\n(a) in\n2020. Then",
        "- item\n  - inner\n# Head\ntext\n1) first\n> quote\n> - listed",
        "\n***\nafter\n\n\\begin{align}\na &= b\n\\end{align}",
        fence("{r, echo=FALSE}", "x\n\ny"),
      ].join("\n"),
    );
    expect(tex).toMatch(/From \\\$5 to \\\$10, a@b, @me, C:\\textbackslash Users\\textbackslash me, 2\\\^/);
    expect(tex).toMatch(/a==b\} [^=]*marked[^=]* x==1 and y==2 \(a\) in 2020\. Then/);
    expect(tex).toMatch(
      /itemize.*itemize.*\\section\{Head\}.*enumerate.*first.*quote.*\\item listed.*\\rule.*after/,
    );
    expect(tex).toContain("\\begin{align} a &= b \\end{align}");
    expect(tex).toContain("Highlighting");
  });

  it("marks only what a page marks, and keeps signs that are no syntax", () => {
    const source =
      "==a *b*== \\==a *b*== HEAD~1..HEAD~2 \\n .\\bin \\\\host\\share <a href='u?a&amp;b'>c</a>";
    const folder = project({ "a.md": `---\ntitle: Vec<T>\ndate: 1. Mai\n---\n${source}` });
    expect(folder.run(["a.md", "-o", "a.docx", "--strict"]).stderr).toContain("wrote a.docx");
    expect(readBack(folder, "a.docx")).toBe("a b ==a b== HEAD~1..HEAD~2 \\n .\\bin \\host\\share c\n");
    expect(folder.exec("pandoc", ["a.docx", "-s", "-t", "html"]).stdout).toMatch(
      /Vec&lt;T&gt;[^]*1\. Mai[^]*href="u\?a&amp;b"/,
    );
  });

  it("lets a rule name text whose quotes and dashes Pandoc has set", () => {
    const { run } = project({ "a.md": "| Owner's pet |\n|-|\n| it's 1--2 |\n| other |" });
    const rule = `"Owner's pet" == "it's 1--2" => #bgred`;
    expect(run(["a.md", "-o", "a.tex", "--rule", rule]).stderr).toContain("(1 tag)");
  });

  it("gives a heading the id that a page's link needs", () => {
    expect(texOf("# 1. Methods\n\n[see](#1-methods)")).toContain("\\label{1-methods}");
  });

  it("keeps what inline HTML says, and a footnote straight after its paragraph", () => {
    expect(texOf("10<sup>3</sup> <b>H<sub>2</sub></b><br>next[^n]\n[^n]: note")).toContain(
      "10\\textsuperscript{3} \\textbf{H\\textsubscript{2}}\\\\ next\\footnote{note}",
    );
  });

  it("joins files in any encoding, each with its own footnotes and images", () => {
    const { run, read } = project({
      "a.md": Buffer.from(
        "---\ntitle: First\nheader-includes: \\usepackage{url}\n---\ncaf\xE9[^1]\n\n[^1]: one",
        "latin1",
      ),
      "b/b.md": Buffer.from("\uFEFF---\ntitle: Second\n---\nth\xE9[^1] ![](p.png)\n\n[^1]: two", "utf16le"),
      "b/p.png": PNG,
    });
    expect(run(["a.md", "b/b.md", "-o", "out/x.tex", "--strict"]).status).toBe(0);
    expect(read("out/x.tex")).toMatch(/^\\usepackage\{url\}[^]*\\title\{First\}/m);
    expect(bodyOf(read("out/x.tex"))).toMatch(
      /café\\footnote\{one\} thé\\footnote\{two\}.*\{\.\.\/b\/p\.png\}/,
    );
  });

  it("sets citations, and passes on Pandoc's warnings", () => {
    const folder = project({
      "my_doc/a.md":
        "---\nbibliography: a_b.bib\n---\n{#bgred See [@key]} and @other. ![](none.png)\n\n<img src=a.png>",
      "my_doc/a_b.bib": "@book{key, author={Ann Smith}, title={Birds}, year={2001}}",
    });
    const { warnings } = JSON.parse(folder.run(["my_doc/a.md", "-o", "a.docx", "--json"]).stdout).files[0];
    const passedOn = warnings.filter(({ code }) => code === "renderer-warning").map(({ message }) => message);
    expect(passedOn.sort()).toEqual(
      [/citation other/, /none\.png/, /<img>/].map((part) => expect.stringMatching(part)),
    );
    expect(readBack(folder, "a.docx")).toContain("See (Smith 2001)");
  });

  it("makes editions", () => {
    const source = [
      "kept [secret]{.answer} <span class=answer>secret</span> <b class=answer>secret</b>",
      "::: answer\nsecret\n:::",
      '<div class="answer">\nsecret\n</div>',
      '<p class="answer">secret</p>',
      fence("{r, class.source='answer'}", "secret"),
    ].join("\n\n");
    expect(texOf(source, "--drop", ".answer")).toMatch(/^(?!.*secret).*kept/);
  });

  it.each(["a.md", ...(tools.rmarkdown ? ["a.Rmd"] : [])])(
    "lists no work that only a removed part of %s cites",
    (name) => {
      const { run, read } = project({
        [name]: "---\nbibliography: a.bib\n---\n{#bgred a [@kept]} [b [@gone; @kept]]{.answer}\n",
        "a.bib": "@book{kept, author={Jo Kept}, year={2001}} @book{gone, author={Al Secret}, year={2002}}",
      });
      run([name, "-o", "a.tex", "--drop", ".answer"]);
      expect(bodyOf(read("a.tex"))).toMatch(/^(?!.*(?:Secret|gone)).*Kept 2001.*Kept, Jo/);
    },
  );

  it("works through highlightFile", async () => {
    const { at } = project({ "a.md": "some words {#none b}" });
    const result = await highlightFile(at("a.md"), { output: at("a.docx"), tags: "#x { top: 0 }" });
    expect(result).toMatchObject({
      changed: true,
      html: "",
      warnings: [{ code: "undefined-tag", line: 1, column: 12 }],
    });
  });

  it("is watched, with the styles that its front matter names", async () => {
    const { start, write, read } = project({
      "a.md": "---\ncss: a.css\n---\n{#x a}",
      "a.css": "#y { top: 0 }",
    });
    const child = start(["a.md", "-o", "a.tex", "--watch"]);
    let log = "";
    child.stderr.on("data", (chunk) => (log += chunk));
    try {
      await vi.waitFor(() => expect(log).toContain("watching"), SLOW / 3);
      write("a.css", "#x { color: blue }");
      await vi.waitFor(() => expect(read("a.tex")).not.toContain("\\#x"), SLOW / 3);
    } finally {
      child.kill();
    }
  });
});

describe.runIf(tools.pandoc && tools.rmarkdown)("R Markdown through Pandoc", { timeout: SLOW }, () => {
  const plot = (label, options = "") => fence(`{r ${label}, echo=FALSE${options}}`, "plot(1:3)");

  it("takes its own Word format, parameters, chunks and citations, and runs the filter once", () => {
    const folder = project({
      "my doc/a.Rmd": `---
params: { n: 1 }
bibliography: a.bib
output:
  html_document: default
  word_document:
    number_sections: true
    pandoc_args: ["--filter", "highlight-html-pandoc"]
---
${fence("{scss, echo=FALSE}", "#x { color: blue }")}
# Head

{#x n is \`r params$n\` [@key]}

${plot("one")}
${plot("two", ", cache=TRUE, cache.vars='x', cache.globals='x'")}`,
      "my doc/a.bib": "@book{key, author={Ann Smith}, title={Birds}, year={2001}}",
    });
    const words = ["my doc/a.Rmd", "-o", "out/a.docx", "--param", "n=5"];
    expect(folder.run(words).stderr).toMatch(/wrote out.a.docx \(1 tag/);
    expect(readBack(folder, "out/a.docx", "markdown")).toMatch(
      /1\s+Head[^]*n is 5 \(Smith 2001\)[^]*media[^]*media/,
    );
    expect(folder.run(words).stderr).toMatch(/out.a.docx is up to date/);
    expect(folder.list("out")).toEqual(["a.docx"]);
  });

  it("puts beside a .tex only the figures that it includes", () => {
    const { run, read, list } = project({
      "a.Rmd": `---\noutput:\n  pdf_document:\n    keep_md: true\n---\n![](p.png)\n\n${plot("kept")}\n::: answer\n${plot("secret")}:::\n`,
      "p.png": PNG,
    });
    const words = ["a.Rmd", "-o", "out/a.tex", "--drop", ".answer"];
    expect(run([...words, "--strict"]).status).toBe(0);
    expect(list()).toEqual(["a.Rmd", "out/a.tex", "out/a_files/figure-latex/kept-1.pdf", "p.png"]);
    expect(read("out/a.tex")).toMatch(/\{\.\.\/p\.png\}[^]*\{a_files\/figure-latex\/kept-1\.pdf\}/);
    expect(run([...words, "--check"]).status).toBe(0);
    run(words.slice(0, 3));
    expect(run(words).stderr).toMatch(/secret-1\.pdf.*only a removed part/);
  });

  it.runIf(tools.bookdown)("resolves bookdown's references, without running TeX", () => {
    const { run, read, list } = project({
      "a.Rmd": `---\noutput: bookdown::pdf_document2\n---\n# A {#a}\n\n{#bgred See} \\@ref(a). \\noSuchCommand\n`,
    });
    expect(run(["a.Rmd", "-o", "a.tex"]).stderr).toContain("wrote a.tex");
    expect(read("a.tex")).toContain("\\ref{a}");
    expect(list()).toEqual(["a.Rmd", "a.tex"]);
  });

  it.runIf(isPosix)("leaves nothing behind on Ctrl-C", async () => {
    const { start, at, list } = project({
      "a.Rmd": fence("{r}", 'file.create("started"); Sys.sleep(60)'),
      "tmp/keep": "",
    });
    const child = start(["a.Rmd", "-o", "a.docx"], { env: { ...process.env, TMPDIR: at("tmp") } });
    await vi.waitFor(() => fs.accessSync(at("started")), SLOW / 2);
    child.kill("SIGINT");
    await once(child, "close");
    expect(list()).toEqual(["a.Rmd", "started", "tmp/keep"]);
  });
});

it.runIf(tools.pandoc)("a built-in's name counts as an id or a class, as in a page", () => {
  expect(texOf("[a]{.colred} [b]{#colblue}")).toMatch(/Color\{1,0,0\}.*Color\{0,0,1\}/);
});

it.runIf(tools.pandoc)("a heading with a marker has the id that it has in a page", () => {
  expect(texOf("# {#colred Results}\n\n# Plain\n\n# <#colred Results>")).toMatch(
    /label\{results\}.*label\{plain\}.*label\{results-1\}/,
  );
});
