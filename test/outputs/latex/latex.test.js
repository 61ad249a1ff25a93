import path from "node:path";
import { describe, expect, it } from "vitest";
import { rgba } from "../../../src/styling/color/rgba.ts";
import { writeLatexLooks } from "../../../src/outputs/latex/latex.ts";
import { noAttr, replaceNodes, rowsOf } from "../../../src/bridge/pandoc-tree/pandoc-nodes.ts";
import { inPdf, unreadable } from "../../support/pixels.js";
import { isPosix, project, ROOT, tools } from "../../support/project.js";

describe("the tree", () => {
  const DARK = { fill: rgba(0, 0, 128), color: rgba(255, 255, 255) };
  const str = (c) => ({ t: "Str", c });
  const para = (...c) => ({ t: "Para", c });

  /** `build` gets a function that gives attributes with a look, and one that gives a span with it. */
  function write(build, format = "latex") {
    const looks = new Map();
    const attr = (look, own = noAttr()) => (looks.set(own, look), own);
    const span = (look, ...content) => ({ t: "Span", c: [attr(look), content] });
    const document = { meta: {}, blocks: [], ...build({ attr, span }) };
    const unshown = [];
    writeLatexLooks({ document, format, looks, cannotShow: (what) => unshown.push(what) });
    return { ...document, unshown };
  }

  function nodesOf(part, ...types) {
    const found = [];
    replaceNodes(part, (node) => void (types.includes(node.t) && found.push(node)));
    return found;
  }
  const texOf = (part) =>
    nodesOf(part, "RawInline")
      .map(({ c }) => c[1])
      .join("");

  it("leaves words, spaces and unknown nodes to Pandoc", () => {
    const content = () => [str("50%"), { t: "Space" }, { t: "Novel", c: 1 }, str("\\input{x}")];
    const { blocks } = write(({ span }) => ({ blocks: [para(span(DARK, ...content()))] }));
    expect(nodesOf(blocks, "Str", "Space", "Novel")).toEqual(content());
    expect(texOf(blocks)).not.toMatch(/%|input/);
  });

  it("writes only numbers for padding", () => {
    const look = { ...DARK, padding: ["1.2.3px", "8px", "5%", "}\\x"] };
    const { blocks } = write(({ span }) => ({ blocks: [para(span(look, str("a")))] }));
    expect(
      texOf(blocks)
        .match(/\{.*?\}/g)
        .join(""),
    ).toBe("{0,0,0.502}{1,1,1}{0}{0}{0}{0.5}");
  });

  it("resets weight, style and lines", () => {
    const plain = { weight: "normal", style: "normal", decoration: "none" };
    const marked = { weight: "700", style: "italic", decoration: "underline" };
    const { blocks } = write(({ span }) => ({ blocks: [para(span(marked, span(plain, str("a"))))] }));
    expect(texOf(blocks)).toMatch(/\\bfseries \\itshape \\mdseries \\upshape $/);
  });

  it("keeps a span's label and language, and draws its underline itself", () => {
    const own = ["label", ["underline"], [["lang", "de"]]];
    const { blocks } = write(({ attr }) => ({
      blocks: [para({ t: "Span", c: [attr(DARK, own), [str("a")]] })],
    }));
    expect(blocks[1].c[0].c[0]).toEqual(["label", [], [["lang", "de"]]]);
    expect(texOf(blocks)).toContain("{1,1,1}{1}");
  });

  it("names what it leaves out", () => {
    const equation = { t: "Math", c: [{ t: "DisplayMath" }, "\\begin{align}a\\end{align}"] };
    const look = { ...DARK, decoration: "overline" };
    const { unshown } = write(({ span }) => ({ blocks: [para(span(look, equation))] }));
    expect(unshown).toEqual(["overlines", "fills behind equation environments"]);
  });

  it.each(["\\newpage", "\\small", "\\textbf{", "\\\\", "\\marginpar{a}"])("does not box %s", (tex) => {
    const { blocks } = write(({ span }) => ({
      blocks: [para(span(DARK, { t: "RawInline", c: ["tex", tex] }))],
    }));
    expect(texOf(blocks)).not.toMatch(/Word|Tex/);
  });

  it.each([
    { t: "MetaString", c: "own" },
    { t: "MetaBlocks", c: [para(str("own"))] },
  ])("keeps header-includes given as $t, alone or in a list", (own) => {
    for (const given of [own, { t: "MetaList", c: [own] }]) {
      const { meta } = write(({ span }) => ({
        meta: { title: { t: "MetaInlines", c: [span(DARK, str("a"))] }, "header-includes": given },
      }));
      expect(meta["header-includes"].c).toEqual([own, expect.objectContaining({ t: "MetaBlocks" })]);
    }
  });

  it("fills every row of a cell that spans rows", () => {
    const left = { t: "AlignLeft" };
    const cell = (attr, rows, text) => [attr, left, rows, 1, [para(str(text))]];
    const column = [left, { t: "ColWidthDefault" }];
    const { blocks } = write(({ attr }) => {
      const rows = [
        [noAttr(), [cell(noAttr(), 2, "a"), cell(attr(DARK), 2, "b"), cell(noAttr(), 1, "c")]],
        [noAttr(), [cell(noAttr(), 1, "d")]],
      ];
      const none = () => [noAttr(), []];
      const table = [
        noAttr(),
        [null, []],
        [column, column, column],
        none(),
        [[noAttr(), 0, [], rows]],
        none(),
      ];
      return { blocks: [{ t: "Table", c: table }] };
    });
    const shape = rowsOf(blocks[1].c).map(([, cells]) =>
      cells.map((each) => `${each[2]}${texOf(each).includes("Cell") ? " filled" : ""}`),
    );
    expect(shape).toEqual([
      ["2", "1 filled", "1"],
      ["1 filled", "1"],
    ]);
  });
});

const FILTER = path.join(ROOT, "bin", "highlight-html-pandoc.js");
const NAVY = "#000080";
const PAPER = "#ffffff";
const BIBLIOGRAPHY = "@book{k, author={Knuth, Donald and Lamport, Leslie}, title={Type}, year=1984}";
const FILLER = Array.from({ length: 900 }, (_, index) => `word${"abcdefghij"[index % 10]}`).join(" ");

const TABLES = `
| Headleft #bgnavy | Middle | Headright #bgnavy |
|:--|:-:|--:|
| a rather long cell | a rather long cell | a rather long cell |
| #bgnavy | Centred #bgnavy | Unfilled |

: A {#bgnavy Captioned} table

+-------------------+-------------------+
| Minipage #bgnavy  | Other             |
+===================+===================+
| Firstpara #bgnavy | - Listed #bgnavy  |
|                   |                   |
| Secondpara        |                   |
+-------------------+-------------------+
`;
const IN_TABLES = "Headleft Headright Centred Captioned Minipage Firstpara Secondpara Listed".split(" ");

const ARTICLE = `---
title: "A {#bgnavy Titled paper}"
colorlinks: true
toc: true
bibliography: books.bib
---

# The {#bgnavy Heading *here*}

Before {#bgnavy Opening *Stressed* \`Coded <- "x"\`{.r} [Linked text](https://example.com) @k
<https://example.com/${"long/".repeat(30)}> Noted ^[Footnoted [Outlink](https://example.com) text] $a^2 + b^2$
\\textbf{Rawtex} ~~Struck out~~ 50% & $$\\int x$$ Broken\\
${FILLER} Closing} Afterwards

{#bgnavy Termed}
: {#colred Reddened}

Then tables.
${TABLES}`;
const IN_ARTICLE = "Titled Heading Opening Stressed Coded Linked Lamport Rawtex Broken Closing Termed".split(
  " ",
);

function typeset(files, args) {
  const { exec, bytes } = project({ "books.bib": BIBLIOGRAPHY, ...files });
  const { status, stderr } = exec(tools.pandoc, ["a.md", "--filter", FILTER, ...args, "-o", "a.pdf"]);
  expect(status, stderr).toBe(0);
  return {
    pdf: bytes("a.pdf"),
    text: exec("pdftotext", ["a.pdf", "-"]).stdout,
    info: exec("pdfinfo", ["a.pdf"]).stdout,
  };
}

function expectGrounds(pdf, filled, unfilled = []) {
  const found = inPdf(pdf, [...filled, ...unfilled]);
  expect(unreadable(found)).toEqual([]);
  expect(Object.entries(found).map(([word, { ground }]) => `${word} ${ground}`)).toEqual([
    ...filled.map((word) => `${word} ${NAVY}`),
    ...unfilled.map((word) => `${word} ${PAPER}`),
  ]);
  return found;
}

const canTypeset = isPosix && tools.pandoc && tools.pdftoppm;

describe.each(["pdflatex", "xelatex", "lualatex"])("%s", (engine) => {
  const withEngine = it.skipIf(!canTypeset || !tools[engine]);

  withEngine("fills an article, with every word in its text", () => {
    const { pdf, text, info } = typeset({ "a.md": ARTICLE }, ["--citeproc", `--pdf-engine=${engine}`]);
    const unfilled = ["Before", "Afterwards", "Unfilled", "Reddened"];
    const found = expectGrounds(pdf, [...IN_ARTICLE, "Footnoted", "Outlink", ...IN_TABLES], unfilled);
    expect([found.Footnoted.ink, found.Outlink.ink, found.Reddened.ink]).toEqual([
      "#ffffff",
      "#ffffff",
      "#ff0000",
    ]);
    expect(text.match(/\bword[a-j]\b/g).join(" ")).toBe(FILLER);
    expect(text.match(/long/g).length).toBeGreaterThanOrEqual(30);
    expect(info).toMatch(/Title: +A Titled paper\n/);
  });

  withEngine("needs no package and no header-includes", () => {
    const files = {
      "a.md": "Before {#bgnavy Opening and Closing} Afterwards",
      "bare.tex": "\\documentclass{article}\\begin{document}\n$body$\n\\end{document}",
    };
    const { pdf } = typeset(files, ["--template=bare.tex", `--pdf-engine=${engine}`]);
    expectGrounds(pdf, ["Opening", "Closing"], ["Before", "Afterwards"]);
  });
});

describe.skipIf(!canTypeset || !tools.pdflatex)("other documents", () => {
  it("survives capitals in running heads, and -H", () => {
    const files = {
      "a.md":
        "---\ntitle: A {#bgnavy Titled}\n---\n\n# The {#bgnavy Running head}\n\nOne\n\n\\newpage\n\nTwo",
      "own.tex": "\\pagestyle{headings}",
    };
    expectGrounds(typeset(files, ["-H", "own.tex", "--toc", "-N"]).pdf, ["Titled", "Running", "RUNNING"]);
  });

  it("breaks natbib's citations, formulas and compounds in a narrow column", () => {
    const compound = "long-".repeat(20);
    const source = `{#bgnavy ${"@k and ".repeat(6)} $${"a+".repeat(40)}a$ ${compound}word \\footnote{Footnoted} Closing}`;
    const args = ["--natbib", "--bibliography=books.bib", "-V", "classoption=twocolumn", "-s", "-o", "a.tex"];
    const { exec, read, bytes } = project({ "books.bib": BIBLIOGRAPHY, "a.md": source });
    exec(tools.pandoc, ["a.md", "--filter", FILTER, ...args]);
    for (const program of [tools.pdflatex, "bibtex", tools.pdflatex, tools.pdflatex]) exec(program, ["a"]);
    expect(read("a.log")).not.toMatch(/^!|Overfull/m);
    expectGrounds(bytes("a.pdf"), ["Knuth", "Closing"], ["Footnoted"]);
  });

  it("colours slides, and adds none", () => {
    const slides = `# A {#bgnavy Section}\n\n## A {#bgnavy Frame}\n\n{#bgnavy Opening $x$ ^[Footnoted]}\n${TABLES}`;
    const { pdf, info } = typeset({ "a.md": slides, "own.tex": "" }, ["-t", "beamer", "-H", "own.tex"]);
    expectGrounds(pdf, ["Section", "Frame", "Opening", "Footnoted", ...IN_TABLES]);
    expect(info).toMatch(/Pages: +2\n/);
  });

  it.skipIf(!tools.rmarkdown)("fills the title and the cells of R Markdown's pdf_document", () => {
    const output = `output:\n  pdf_document:\n    pandoc_args: ["--filter", ${JSON.stringify(FILTER)}]`;
    const { exec, bytes } = project({ "a.Rmd": `---\ntitle: A {#bgnavy Titled}\n${output}\n---\n${TABLES}` });
    const { status, stderr } = exec(tools.rmarkdown, ["-e", "rmarkdown::render('a.Rmd', quiet = TRUE)"]);
    expect(status, stderr).toBe(0);
    expectGrounds(bytes("a.pdf"), ["Titled", ...IN_TABLES]);
  });
});
