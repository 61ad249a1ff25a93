import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { MANUSCRIPT, MANUSCRIPT_FOLDER, withMarkers } from "../../support/manuscript.js";
import { FILTER } from "../../support/pandocs.js";
import { inPdf, unreadable } from "../../support/pixels.js";
import { isPosix, project, tools } from "../../support/project.js";

/* A marker changes nothing but colour. The oracle is the PDF of the same source without its markers. */

const NAVY = "#000080";
const canTypeset = isPosix && tools.pandoc && tools.pdftoppm;

const unmarked = (source) => source.replaceAll(/\{#\w+ ((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}/g, "$1");

/** One run of the engine. `filter` stands in `args` where our filter is to run. */
function typeset(source, engine, { args = ["filter"], preamble = "", files = {} }, isMarked) {
  const { exec, bytes, read } = project({ ...files, "a.md": source, "own.tex": preamble });
  const own = args.flatMap((arg) => (arg !== "filter" ? arg : isMarked ? ["--filter", FILTER] : []));
  const pandoc = exec(tools.pandoc, [
    "a.md",
    "-s",
    ...(preamble ? ["-H", "own.tex"] : []),
    ...own,
    "-o",
    "a.tex",
  ]);
  // Seeded markers may put red on navy.
  expect(pandoc.stderr.replaceAll(/.*is hard to read.*\n/g, "")).toBe("");
  exec(tools[engine], ["-interaction=nonstopmode", "a.tex"]);
  expect(read("a.log").match(/^!.*/gm)).toBeNull();
  const textAs = (...mode) => exec("pdftotext", [...mode, "a.pdf", "-"]).stdout;
  return { pdf: bytes("a.pdf"), log: read("a.log"), textAs };
}

function both(source, engine, setup = {}) {
  return [typeset(source, engine, setup, true), typeset(unmarked(source), engine, setup, false)];
}

/** Each word with its left edge and its line, to the nearest point. The source must be one that nothing stretches. */
function expectSamePlaces([marked, plain]) {
  const [found, expected] = [marked, plain].map(({ textAs }) =>
    Array.from(textAs("-bbox").matchAll(/xMin="(.*?)" yMin="(.*?)".*?>(.*?)</g), ([, x, y, word]) => ({
      word,
      place: [Number(x), Number(y)],
    })),
  );
  const near = ({ word, place }) => ({ word, place: place.map((value) => expect.closeTo(value, -0.6)) });
  expect(found).toEqual(expected.map(near));
}

function expectFilled({ pdf }, words) {
  const found = inPdf(pdf, words);
  expect(unreadable(found)).toEqual([]);
  expect(words.filter((word) => found[word].ground !== NAVY)).toEqual([]);
}

const CITED = String.raw`\AtBeginDocument{\bibcite{k}{{7}{1984}{{K}}{{}}}}`;
const NEIGHBOURS = String.raw`
{#bgnavy A considerable difference. So \ie Filled and \ie, or \ie $x$ too.}

So \ie {#colred red} and \ie {#bgnavy _blue_} too.

Before {#bgnavy cited \citep{k}. And\ \citep{k} more} and {#bgnavy \citep{k}} or {#colred \citep{k}} end.

Before {#bgnavy \textbf{Spaced} soft&shy;hyphen and \textbf{kept}} end.

\noindent {#bgnavy Flush *and* $y$} left.
`;

describe.each([
  ["pdflatex", 1],
  ["xelatex", 2],
  ["lualatex", 3],
])("%s", (engine, seed) => {
  const withEngine = it.skipIf(!canTypeset || !tools[engine]);

  withEngine("prints the words of a manuscript with seeded markers", () => {
    const files = Object.fromEntries(
      ["references.bib", "growth.png"].map((name) => [
        name,
        fs.readFileSync(path.join(MANUSCRIPT_FOLDER, name)),
      ]),
    );
    // On one endless page with no line to break, the order of the words is the source's.
    const page = "geometry=paperwidth=500cm,paperheight=500cm,margin=1cm";
    const setup = { files, args: ["--citeproc", "filter", "-V", page, "-M", "lang=en"] };
    const wordsOf = ({ textAs }) => textAs("-raw").split(/\s+/);
    const marked = typeset(withMarkers(MANUSCRIPT, seed), engine, setup, true);
    expect(wordsOf(marked)).toEqual(wordsOf(typeset(MANUSCRIPT, engine, setup, false)));
  });

  withEngine("keeps the spaces around commands and citations", () => {
    const preamble = String.raw`\usepackage{xspace}\usepackage[super]{natbib}\def\ie{i.e.\xspace}${CITED}\parindent=2em`;
    const pair = both(NEIGHBOURS, engine, { preamble });
    expectSamePlaces(pair);
    expectFilled(pair[0], ["considerable", "Filled", "Spaced", "Flush"]);
  });
});

describe.skipIf(!canTypeset || !tools.pdflatex)("notes and citations", () => {
  it.skipIf(!tools.texExtras)("leaves tufte's notes in the margin", () => {
    const source = String.raw`One {#bgnavy word^[First] raw\sidenote{Second} \textbf{and\marginnote{Third}} Filled} end.`;
    const pair = both(source, "pdflatex", { args: ["filter", "-V", "documentclass=tufte-handout"] });
    expect(pair[0].textAs("-raw")).toBe(pair[1].textAs("-raw"));
    expectFilled(pair[0], ["Filled", "First"]);
  });

  it("lets cite.sty move a full stop", () => {
    const preamble = String.raw`\usepackage[super]{cite}\AtBeginDocument{\bibcite{k}{7}}`;
    const source = String.raw`One {#bgnavy word \cite{k}. Next} {#bgnavy two \cite{k}}. Three {#colred \cite{k}}, end.`;
    expectSamePlaces(both(source, "pdflatex", { preamble }));
  });

  it("keeps the full stop after a citation that moves none", () => {
    const preamble = String.raw`\AtBeginDocument{\bibcite{k}{7}}`;
    expectSamePlaces(both(String.raw`One {#bgnavy two \cite{k}}. Three`, "pdflatex", { preamble }));
  });

  it("lets a later citeproc close up a citation that is a note", () => {
    const csl = `<style xmlns="http://purl.org/net/xbiblio/csl" class="note" version="1.0"><info><title/><id/></info>
      <citation><layout><text variable="title"/></layout></citation></style>`;
    const files = { "a.csl": csl, "a.bib": "@book{k, title={Type}}" };
    const args = ["filter", "--citeproc", "--csl=a.csl", "--bibliography=a.bib"];
    expectSamePlaces(both("One {#bgnavy word [@k]. Next} end.", "pdflatex", { files, args }));
  });

  it("shows a title's star on its fill", () => {
    const { pdf } = typeset('---\ntitle: "{#bgnavy Title^[Note] goes on}"\n---\nText', "pdflatex", {}, true);
    const { exec } = project({ "a.pdf": pdf });
    const words = exec("pdftotext", ["-raw", "a.pdf", "-"]).stdout.split(/\s+/);
    expect(words.slice(0, 2)).toEqual(["Title∗", "goes"]);
  });
});

/** Each word has letters of its own, since pdftotext may give LuaTeX's Hebrew letter by letter. */
const HEBREW = `
אב {#bgnavy גד, טם $x+y$ סע} פצ {#colred קר שת} אב.

| אב | אב |
|---|---|
| מל #bgnavy | אב |
`;

describe.skipIf(!canTypeset)("other scripts", () => {
  const page = (preamble) =>
    String.raw`\documentclass{article}\usepackage{xcolor,longtable,booktabs,fontspec}${preamble}\begin{document}
$body$
\end{document}`;

  it.for([
    ["xelatexBidi", String.raw`\setmainfont{DejaVu Sans}\usepackage{polyglossia}\setmainlanguage{hebrew}`],
    [
      "lualatex",
      String.raw`\usepackage[bidi=basic]{babel}\babelprovide[import,main]{hebrew}\babelfont{rm}{DejaVu Sans}`,
    ],
  ])("colours the right words of Hebrew in %s", ([engine, preamble], { skip }) => {
    if (!tools[engine]) skip();
    const setup = {
      files: { "t.tex": page(preamble) },
      args: ["filter", "--template=t.tex", "-M", "title=T"],
    };
    const marked = typeset(HEBREW, engine, setup, true);
    expectSamePlaces([marked, typeset(unmarked(HEBREW).replace(" #bgnavy", ""), engine, setup, false)]);
    const words = ["טם", "מל", "פצ", "שת"].map(([first, second]) => [second + first, first]);
    const found = inPdf(marked.pdf, words.flat());
    const colors = words.map(([word, letter]) => found[word] ?? found[letter]);
    expect(colors.map(({ ink, ground }) => `${ink} on ${ground}`)).toEqual([
      `#ffffff on ${NAVY}`,
      `#ffffff on ${NAVY}`,
      "#000000 on #ffffff",
      "#ff0000 on #ffffff",
    ]);
  });

  it.skipIf(!tools.xelatex || !tools.chineseFont)("breaks filled Chinese where XeTeX does", () => {
    const text = "我们研究了池塘蜗牛的生长，结果表明温度很重要。".repeat(20);
    const preamble = String.raw`\setmainfont{WenQuanYi Micro Hei}\XeTeXlinebreaklocale "zh" \raggedright\pagestyle{empty}`;
    const { textAs, log } = typeset(`{#bgnavy ${text}}`, "xelatex", { preamble }, true);
    expect(log).not.toContain("Overfull");
    expect(textAs("-raw").replaceAll(/\s/g, "")).toBe(text);
    expect(textAs("-raw")).not.toMatch(/^[，。]/m);
  });
});
