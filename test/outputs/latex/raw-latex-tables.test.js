import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { filterDocument } from "../../../src/hosts/pandoc/filter-document.ts";
import { FILTER } from "../../support/pandocs.js";
import { inPdf, unreadable } from "../../support/pixels.js";
import { project, ROOT, tools } from "../../support/project.js";
import { runs } from "../../support/runs.js";

const tex = String.raw;
const [GOLD, NAVY, SKY, WHITE] = ["#ffd700", "#000080", "#87ceeb", "#ffffff"];

/** The raw block after the filter, without the block of macros. */
async function spliced(source, options = {}) {
  const blocks = [{ t: "RawBlock", c: ["latex", source] }];
  const { warnings } = await filterDocument(
    { "pandoc-api-version": [1, 23, 1], meta: {}, blocks },
    {
      format: "latex",
      options: { cache: false, ...options },
      hasSections: false,
      chunks: [],
      locatorFor: () => () => ({ line: 1, column: 1 }),
    },
  );
  return { text: blocks.at(-1).c[1], warnings: warnings.map(({ message }) => message) };
}

/** Takes out our macros, and the groups that start with one or that such a macro wraps around a cell's text. */
function withoutSplices(text) {
  const OURS =
    /\\SetCell\{[bf]g=Highlight[^}]*\}|\\HighlightHtmlName\{.*?\}\{.*?\}|\\HighlightHtmlTint\{.*?\}|\\leavevmode(?:\\HighlightHtml\w+(?:\{[\d.,]+\})+)+\{\}/g;
  const OPENER =
    /\{(?:\\leavevmode)?(?:\\HighlightHtml(?:Cell|BlockColor)(?:\{[\d.,]+\})+)+\{|\{\{\\HighlightHtml(?:Band(?:\{[\d.,]*\}){5}|Color\{.*?\})\{\}|\{\\HighlightHtml(?:Word |Space \{\})/y;
  const rest = text.replace(OURS, "");
  const isOurs = [];
  let kept = "";
  for (let at = 0; at < rest.length;) {
    OPENER.lastIndex = at;
    const opener = OPENER.exec(rest)?.[0];
    const token = opener ?? rest.slice(at, at + (rest[at] === "\\" ? 2 : 1));
    if (opener) isOurs.push(...(/Word|Space/.test(opener) ? [true] : [true, true]));
    else if (token === "{") isOurs.push(false);
    if (!opener && !(token === "}" && isOurs.pop())) kept += token;
    at += token.length;
  }
  return kept;
}

const table = (rows, columns = "lr") => tex`\begin{tabular}{${columns}}name & n\\\hline ${rows}\end{tabular}`;

describe("a raw LaTeX figure", () => {
  const figure = (mark) => tex`\begin{figure}
\subfloat[${mark("Left")}(\#fig:a-1)]{\includegraphics[width=0.3\linewidth]{a-1} }
\begin{subfigure}{3cm}\caption{${mark("Right")}}\end{subfigure}
\subcaptionbox{${mark("Boxed")}}[3cm]{\includegraphics{a-3}}
\caption[${mark("Short")}]{At 3.14159, ${mark(tex`$\frac{x}{2}$ by \LaTeX{} in \ref{fig:b}`)} 5\%}(\#fig:a)
\end{figure}`;
  const plain = figure((text) => text);

  it.each([
    (text) => `{#bggold ${text}}`,
    (text) => tex`\{\#bggold ${text}\}`,
    (text) => `<#bggold ${text}>`,
  ])("takes markers in every caption, and keeps bookdown's labels whole (%#)", async (mark) => {
    const { text, warnings } = await spliced(figure(mark));
    expect(warnings).toEqual([]);
    expect(withoutSplices(text)).toBe(plain);
    for (const word of [
      "Left",
      "Right",
      "Boxed",
      "Short",
      tex`$\frac{x}{2}$`,
      tex`\LaTeX{}`,
      tex`\ref{fig:b}`,
    ]) {
      expect(text).toContain(tex`{\HighlightHtmlWord ${word}}`);
    }
  });

  it("is no table for rules or digits", async () => {
    const options = { digits: 1, rules: ["n > 5 => #bggold"] };
    const beside = await spliced(plain + table("a & 7.77"), options);
    expect(beside.warnings).toEqual([]);
    expect(withoutSplices(beside.text)).toBe(plain + table("a & 7.8"));
    const alone = await spliced(plain, options);
    expect(alone).toEqual({ text: plain, warnings: (await spliced(tex`\relax`, options)).warnings });
  });

  it.each([
    tex`\begin{figure}\caption{Sample #1}\end{figure}`,
    tex`\newcommand{\fig}[1]{\begin{figure}\caption{#1}\end{figure}}`,
    tex`\begin{figure}\caption[open\end{figure}`,
  ])("stays as it is without a marker: %s", async (source) => {
    expect(await spliced(source)).toEqual({ text: source, warnings: [] });
  });

  it("warns of a marker in an unknown command's argument", async () => {
    const source = tex`\begin{figure}\caption{\mine{a {#bggold b}}}\end{figure}`;
    expect(await spliced(source)).toEqual({ text: source, warnings: [expect.stringContaining("#bggold")] });
  });
});

describe("a raw LaTeX table", () => {
  it("is the unmarked source once the splices are out", async () => {
    const value = fc.constantFrom("7", "$-5.34^{***}$", tex`\num{12.5}`, tex`$-$3`, tex`1{,}200`, tex`16\%`);
    const word = fc.constantFrom("ab", tex`R\&D`, "two words", tex`caf\'e`, "$R^2$", "ü😀");
    const mark = fc.constantFrom(
      (text) => text,
      (text) => `${text} #bgnavy`,
      (text) => tex`${text} \#colred`,
      (text) => tex`\{\#bggold ${text}\}`,
      (text) => `{#bggold ${text}}`,
    );
    const wrap = fc.constantFrom(
      (text) => text,
      (text) => tex`\textbf{${text}}`,
      (text) => tex`\hspace{1em}\textcolor[HTML]{000000}{${text}} % & a comment${"\n"}`,
      (text) => tex`\makecell[c]{${text}}`,
    );
    const row = fc.tuple(fc.tuple(word, mark, wrap), fc.tuple(value, mark, wrap));
    const frame = fc.constantFrom(
      ["tabular", "[t]{l|r}"],
      ["tabular*", tex`{\linewidth}{@{\extracolsep{\fill}}lr}`],
      ["tabularx", "{5cm}{Xm{2cm}}"],
      ["longtable", "{*{2}{p{2cm}}}"],
      ["talltblr", "[entry=none]{colspec={Q[]Q[]},hline{2}={1-2}{solid}}"],
    );
    const property = fc.asyncProperty(
      frame,
      fc.array(row, { minLength: 1, maxLength: 4 }),
      async ([name, args], rows) => {
        const write = (isMarked) => {
          const cell = ([text, marked, wrapped]) => wrapped(isMarked ? marked(text) : text);
          const body = rows.map((cells) => `${cells.map(cell).join(" & ")} \\\\[2pt]\r\n`).join("");
          return tex`\centering\begin{${name}}${args} name & n\\ \midrule ${body}\end{${name}} % end`;
        };
        const { text } = await spliced(write(true), { rules: "n > 5 => #bgskyblue" });
        expect(withoutSplices(text)).toBe(write(false));
      },
    );
    await fc.assert(property, runs(60));
  });

  it.each([
    [tex`a & $-5.346^{***}$\\ b & \num{1.004}`, tex`a & $-5.35^{***}$\\ b & \num{1}`],
    [tex`a & $1{,}234.567$\\ b & 2.5`, tex`a & $1{,}234.57$\\ b & 2.5`],
  ])("rounds %s", async (rows, rounded) => {
    const { text } = await spliced(table(rows), { digits: 2 });
    expect(text).toBe(table(rounded));
  });

  it("leaves no bracket where it would be the argument of a row's end", async () => {
    const { text } = await spliced(table(tex`a & 1\\ \{.key b\}[c] & 2`), { drop: ".key" });
    expect(text).toBe(table(tex`a & 1\\ {}[c] & 2`));
  });

  it("keeps a longtable's foot out of the data, with or without its last row's end", async () => {
    const source = tex`\begin{longtable}{lr}name & n \endhead more & 99 \endfoot\bottomrule\insertTableNotes\endlastfoot a & 9\\ b & 1\end{longtable}`;
    const { text, warnings } = await spliced(source, { rules: "n is max => #bggold" });
    expect([warnings, text.match(/(?<=BlockColor\{0,0,0\}\{)\d+/g)]).toEqual([[], ["9"]]);
  });

  const [SPACED, BARE, DOUBLE] = [tex`\midrule\addlinespace[2.5pt]`, tex`\midrule`, tex`\midrule \midrule`];
  const [DATA, GROUP] = [tex`a & 30\\ b & 4\\`, tex`\multicolumn{2}{l}{G}\\[2.5pt] ${SPACED}`];
  it.each([
    tex`${SPACED} ${DATA} ${DOUBLE} sum & 34\\ mean & 17\\ max & 30\\`,
    tex`${SPACED} ${DATA} ${DOUBLE} both & 34\\`,
    tex`${SPACED} sum & 34\\ ${DOUBLE} ${DATA}`,
    tex`${SPACED} ${GROUP} ${DATA} ${BARE} max & 30\\ ${DOUBLE} x & 34\\ y & 35\\ z & 36\\`,
    tex`${SPACED} both & 34\\ ${DOUBLE} ${GROUP} max & 30\\ mean & 17\\ ${BARE} ${DATA}`,
    tex`${SPACED} ${DATA} \cmidrule(l{-0.05em}r){2-2} max & 30\\`,
    tex`${BARE} c & 1\\ d & 2\\ e & 3\\ ${BARE} ${DATA}`,
  ])("ranks the data, and not gt's summary rows, in %s", async (body) => {
    const source = tex`\begin{tabular}{l|r}\toprule & n\\ ${body}\bottomrule\end{tabular}`;
    const { text, warnings } = await spliced(source, { rules: "n is max => #bggold" });
    expect([warnings, text.match(/\w+(?= & \{\\HighlightHtmlCell)/g)]).toEqual([[], ["a"]]);
  });

  it("guesses no side where either could be gt's summary", async () => {
    const source = tex`\begin{tabular}{l|r}\toprule & n\\ ${SPACED} both & 34\\ ${DOUBLE} ${DATA}\end{tabular}`;
    const { text, warnings } = await spliced(source, { rules: "n is max => #bggold" });
    expect(text).toBe(source);
    expect(JSON.stringify(warnings)).toContain("summary rows cannot be told from its data");
  });

  it("ranks unlabelled rows under gt's summary", async () => {
    const source = tex`\begin{tabular}{l|lr} & name & n\\ ${SPACED} sum & --- & 34\\ ${DOUBLE} & a & 30\\ & b & 4\\\end{tabular}`;
    const { text } = await spliced(source, { rules: "n is max => #bggold" });
    expect(text.match(/\w+(?= & \{\\HighlightHtmlCell)/g)).toEqual(["a"]);
  });

  it("reads a cell whose size kableExtra's cell_spec has set", async () => {
    const source = table(tex`a & \bgroup\fontsize{14}{16}\selectfont 9\egroup{}\\ b & 1`);
    const { text, warnings } = await spliced(source, { rules: "n > 5 => #bggold" });
    expect([warnings, text.match(/\w+(?= & \{\\HighlightHtmlCell)/g)]).toEqual([[], ["a"]]);
    expect(withoutSplices(text)).toBe(source);
  });

  it("loses what an edition drops, also from a repeated header", async () => {
    const head = tex`name \{.key secret\} & n\\`;
    const source = tex`\begin{longtable}{lr}${head}\endfirsthead ${head}\endhead a & \textbf{42\footnote{hidden}} .key\\\end{longtable}`;
    const { text, warnings } = await spliced(source, { drop: ".key" });
    expect(text).not.toMatch(/secret|42|hidden|key/);
    expect(warnings).toEqual([]);
  });

  it.each([
    [table(tex`a & \minus 9`), tex`\minus`],
    [table(tex`a & b & 9`), "more cells"],
    [table("9 & 9", "r@{.}l"), "part of a number"],
    [table("a & 9", "l>{-}r"), "part of a number"],
    [table("a & 9", "lY"), "column type Y"],
    [table("a & 9", "l>{$-}r<{$}"), "wraps its cells"],
    [table(tex`a & \begin{tabular}{ll}9 & 9\end{tabular}`), "environment tabular"],
    [tex`\begin{tabular}{lr}name & n\\ a & 9\\`, "does not end"],
    [tex`\begin{NiceTabular}{lr}name & n\\ a & 9\end{NiceTabular}`, "NiceTabular"],
    [tex`\newcommand{\mine}[1]{${table("#1 & 9")}}`, "definition"],
  ])("stays as it is in %s", async (source, reason) => {
    const { text, warnings } = await spliced(source, { rules: "n > 5 => #bggold" });
    expect(text).toBe(source);
    expect(warnings.find((message) => message.includes(reason))).toContain("kable(format = 'pipe')");
  });
});

function compile(files) {
  const { status, stdout } = files.exec(tools.pdflatex, ["-interaction=nonstopmode", "a.tex"]);
  expect(status, stdout.slice(stdout.indexOf("\n!"), stdout.indexOf("\n!") + 1000)).toBe(0);
}

describe.runIf(tools.pandoc && tools.texExtras && tools.pdftoppm)("typed tables in a PDF", () => {
  const TYPED = tex`
\begin{table}[h]\caption{A \{\#bgnavy caption\}}
\begin{tabular}{|l|r|p{2cm}|m{2cm}|L{2cm}|}\hline
name & n & p & m & own\\\hline
plain & $15.5^{***}$ & wrapped over two lines #bgnavy & middle \#bgnavy & custom #bgnavy\\
{#bgnavy marked} & \num{7.25} & \textcolor{black}{inked} #bgnavy & \colorbox{yellow}{boxed} #bgnavy & x\\
\multirow{2}{*}{down #bgnavy} & 1.25 & \multicolumn{3}{c|}{wide #bgnavy}\\
 & 2 & a & b & c\\\hline
\end{tabular}\end{table}

\begin{tabularx}{\linewidth}{XD{.}{.}{3.0}S[table-format=3.0]}
name & \multicolumn{1}{c}{n} & {n}\\\hline
stretched #bgnavy & 111 & 222\\
\end{tabularx}

\begin{longtblr}{colspec={lr},row{2}={bg=black,fg=white}}
name & n\\\hline
dim #colnavy & 333\\
\end{longtblr}
`;
  const FILLED =
    "caption wrapped middle custom marked 7.25 inked boxed down wide stretched 111 222 333".split(" ");
  const OWN = table(
    tex`\rowcolor{black}dark #colnavy & \cellcolor{red}\textcolor{black}{444}\\ \cellcolor{mine}named #colnavy & 1`,
  );

  it.each([
    ["without colortbl", "", "", []],
    ["with colortbl", tex`\usepackage{colortbl}\definecolor{mine}{gray}{0.1}`, OWN, ["444", "dark", "named"]],
  ])("get their colours %s", (_, more, own, ownWords) => {
    const files = project({
      "a.md": `${TYPED}\n${own}\n`,
      "head.tex": tex`\usepackage{tabularx,dcolumn,siunitx,multirow,tabularray}\newcolumntype{L}[1]{>{\raggedright\arraybackslash}m{#1}}${more}`,
      "highlight-html.config.json": JSON.stringify({ rules: "n > 5 => #bgnavy" }),
    });
    const { stderr } = files.exec(tools.pandoc, [
      "a.md",
      "-H",
      "head.tex",
      "--filter",
      FILTER,
      "-o",
      "a.tex",
    ]);
    expect(stderr).toBe("");
    compile(files);
    const found = inPdf(files.bytes("a.pdf"), [...FILLED, ...ownWords, "plain", "1.25", "dim"]);
    expect(unreadable(found)).toEqual([]);
    const onNavy = Object.keys(found).filter((word) => found[word].ground === NAVY);
    expect(onNavy.sort()).toEqual([...FILLED, ...ownWords.slice(0, 1)].sort());
    expect([found.plain.ground, found.dim.ground]).toEqual([WHITE, "#000000"]);
  });
});

describe.runIf(tools.tablePackages && tools.texExtras && tools.pdftoppm)(
  "the table packages in a PDF",
  () => {
    const PACKAGES =
      "gt gtsummary kableExtra modelsummary tinytable flextable huxtable stargazer texreg xtable table1";
    let files, expected;

    beforeAll(() => {
      files = project({
        "table-packages.R": fs.readFileSync(path.join(ROOT, "test/fixtures/table-packages.R")),
        "a.Rmd":
          '```{r, echo=FALSE, results="asis"}\nsource("table-packages.R")\nprint_tables("expected.json")\n```\n',
        // The rules are known only once R has knitted.
        "render.R": `format <- rmarkdown::latex_document(pandoc_args = c("--filter", commandArgs(TRUE)))
        format$post_knit <- function(...) {
          rules <- jsonlite::fromJSON("expected.json")$rule
          jsonlite::write_json(list(rules = rules), "highlight-html.config.json")
          NULL
        }
        rmarkdown::render("a.Rmd", format, quiet = TRUE)`,
      });
      const { status, stderr } = files.exec("Rscript", ["render.R", FILTER], {
        env: { R_LIBS: tools.tablePackages },
      });
      expect(status, stderr).toBe(0);
      expect(stderr).not.toContain("highlight-html");
      expected = JSON.parse(files.read("expected.json"));
      compile(files);
      files.exec("pdfseparate", ["a.pdf", "page-%d.pdf"]);
    }, 240_000);

    it.each(PACKAGES.split(" "))("colour the cells that R names, with %s", (name) => {
      const index = expected.findIndex((entry) => entry.package === name);
      const { ruled, marked } = expected[index];
      const page = `page-${index + 1}.pdf`;
      const words = files.exec("pdftotext", ["-bbox", page, "-"]).stdout.match(/[^<>]+(?=<\/word>)/g);
      expect(words).toContain(name);
      expect(words.join(" ")).not.toContain("#");
      const found = Object.entries(inPdf(files.bytes(page), [...new Set(words)]));
      const on = (ground) =>
        found.flatMap(([word, pair]) => (pair?.ground === ground ? word.replace(/[*∗]/g, "") || [] : []));
      expect(on(GOLD).sort()).toEqual(ruled.toSorted());
      expect(on(SKY)).toEqual([marked]);
    });
  },
);
