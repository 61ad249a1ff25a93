import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { unzip } from "../support/docx.js";
import { idsOf, textsWith } from "../support/html.js";
import { isPosix, project, ROOT, tools } from "../support/project.js";
import { installRPackage, R_PACKAGE } from "../support/r-package.js";

const BODY = `
# A {#bggold heading}

We found {#bgnavy \`r 1 + 1\` effects [@doe]} in {#mine birds}.

::: {.answer}
The secret answer [@roe].
:::

| trial | p     |
| ----- | ----- |
| first | 0.003 |
`;
const OPTIONS = 'highlight-html:\n  drop: .answer\n  rules: "p < 0.05 => #bggreen"\n  tags: own.css\n';
const BESIDE = {
  "own.css": "#mine { color: #8b0000 }",
  "works.bib":
    "@book{doe, author={Doe, J}, title={Birds}, year=2001}\n@book{roe, author={Roe, R}, title={Keys}, year=2002}",
};
const wrapped = (base, name = "document") => `  highlight.html::${name}:\n    base_format: ${base}\n`;
const rmd = (output, body = BODY, more = `bibliography: works.bib\n${OPTIONS}`) =>
  `---\ntitle: Report\noutput:\n${output}${more}---\n${body}`;
const short = (body, more = "", base = "html_fragment") => rmd(wrapped(base), body, more);
const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** Prints a line for each warning and for the error, with its class. */
const TELLING = `told <- function(code) invisible(tryCatch(
  withCallingHandlers(code, warning = function(w) { tell(w); invokeRestart("muffleWarning") }), error = tell))
tell <- function(condition) cat(class(condition)[[1]], ": ", sub("\\n.*", "", conditionMessage(condition)), "\\n", sep = "")
render <- function(...) told(rmarkdown::render(..., quiet = TRUE))
`;

describe.runIf(tools.rmarkdown && tools.pandoc && isPosix)("the R package", () => {
  let library;
  beforeAll(() => {
    library = installRPackage();
  });

  /** A project that has its own install. `r` runs code there, and gives the lines that it has printed. */
  function knitting(sources, { libraries = [], isInstalled = true } = {}) {
    const files = project(sources);
    if (isInstalled) {
      fs.mkdirSync(files.at("node_modules"));
      fs.symlinkSync(ROOT, files.at("node_modules/highlight-html"));
    }
    const env = {
      R_LIBS: [library, ...libraries].join(path.delimiter),
      R_USER_DATA_DIR: files.at("user data"),
      LC_ALL: "C.UTF-8",
    };
    const r = (code) => {
      files.write("script.R", TELLING + code);
      const { stdout, stderr, status } = files.exec(tools.rmarkdown, ["script.R"], { env });
      expect(status, stderr).toBe(0);
      return stdout.split("\n").filter(Boolean);
    };
    return { ...files, env, r };
  }

  function expectPage(html) {
    expect(textsWith(html, "hh-bggold")).toContain("heading");
    expect(textsWith(html, "hh-bgnavy").join("")).toMatch(/^2 effects\s+\(Doe\s+2001\)$/);
    expect(textsWith(html, "hh-mine")).toEqual(["birds"]);
    expect(textsWith(html, "hh-bggreen").map((text) => text.trim())).toEqual(["0.003"]);
    expect(html).not.toMatch(/\{#(?:bg|mine)|secret answer/);
  }

  function expectWord(bytes) {
    const xml = unzip(bytes)["word/document.xml"];
    const runs = xml.match(/<w:r>.*?<\/w:r>/gs).filter((run) => run.includes('w:fill="000080"'));
    expect(runs.join("").replace(/<[^>]*>/g, "")).toBe("2 effects (Doe 2001)");
    expect(xml).toMatch(/w:val="8B0000"[^]*w:fill="008000"[^]*Birds/);
    expect(xml).not.toMatch(/\{#|secret|Roe/);
  }

  function expectPdf(files, name) {
    const text = files.exec("pdftotext", [name, "-"]).stdout;
    expect(text).toContain("We found 2 effects (Doe 2001) in birds.");
    expect(text).not.toMatch(/#|secret|Roe/);
    const { stdout: pixels } = files.exec(tools.pdftoppm, ["-r", "50", name], { encoding: "buffer" });
    for (const colour of ["000080", "008000"]) expect(pixels.includes(colour.repeat(3), "hex")).toBe(true);
  }

  it("passes R CMD check", () => {
    const files = project();
    const R = path.join(path.dirname(tools.rmarkdown), "R");
    expect(files.exec(R, ["CMD", "build", R_PACKAGE]).status).toBe(0);
    expect(files.exec(R, ["CMD", "check", "--no-manual", ...files.list()]).stdout).toMatch(/^Status: OK$/m);
  });

  it.runIf(tools.pdflatex && tools.pdftoppm)("makes every format of a file in a subfolder", () => {
    const output =
      "  highlight.html::html_document: { toc: true, mathjax: null }\n" +
      "  highlight.html::word_document: default\n  highlight.html::pdf_document: default\n";
    const files = knitting(
      inFolder("Études 1", { ...BESIDE, "a.Rmd": rmd(output), "b.Rmd": rmd(wrapped("beamer_presentation")) }),
    );
    expect(
      files.r(`render("Études 1/a.Rmd", "all"); render("Études 1/b.Rmd")
        writeLines(grep("^HIGHLIGHT_HTML_(KNIT|HOME)", names(Sys.getenv()), value = TRUE))`),
    ).toEqual([]);
    expectPage(files.read("Études 1/a.html"));
    expect(idsOf(files.read("Études 1/a.html"))).toEqual(expect.arrayContaining(["TOC", "a-heading"]));
    expectWord(files.bytes("Études 1/a.docx"));
    expectPdf(files, "Études 1/a.pdf");
    expectPdf(files, "Études 1/b.pdf");
  });

  // For such a name, rmarkdown renders two copies in other folders.
  it("takes a file whose name has a space", () => {
    const output = wrapped("word_document") + wrapped("html_vignette", "html_document");
    const files = knitting(inFolder("sub", { ...BESIDE, "é b.Rmd": rmd(output) }), {
      libraries: [tools.tablePackages ?? []].flat(),
    });
    const code = `options(rmarkdown.html_vignette.check_title = FALSE)
      told(writeLines(normalizePath(rmarkdown::render("sub/é b.Rmd", "all", quiet = TRUE))))`;
    const [word, page] = files.r(code);
    expectWord(files.bytes(path.relative(files.folder, word)));
    expectPage(files.read(path.relative(files.folder, page)));
  });

  it.runIf(tools.bookdown && tools.pdflatex && tools.pdftoppm)("wraps bookdown's single documents", () => {
    const output = ["html", "word", "pdf"].map((kind) =>
      wrapped(`bookdown::${kind}_document2`, `${kind}_document`),
    );
    const files = knitting({ ...BESIDE, "a.Rmd": rmd(output.join(""), `${BODY}\nSee \\@ref(a-heading).\n`) });
    expect(files.r('render("a.Rmd", "all")')).toEqual([]);
    expectPage(files.read("a.html"));
    expectWord(files.bytes("a.docx"));
    expectPdf(files, "a.pdf");
    expect(files.exec(tools.pandoc, ["a.docx", "-t", "plain"]).stdout).toContain("See 1.");
  });

  describe.runIf(tools.bookdown)("in a book", () => {
    const book = (config, more, chapter = "parts/two.Rmd") =>
      knitting({
        ...BESIDE,
        "_bookdown.yml": config,
        "_output.yml": wrapped("bookdown::gitbook") + wrapped("bookdown::pdf_book", "pdf_document"),
        "index.Rmd": `---\ntitle: Book\nbibliography: works.bib\n${more}---\n${BODY}`,
        [chapter]: "# Two\n\nMore {#bgred red words}, and a {#bgreed typo}.\n",
      });
    const typoIn = (chapter) =>
      `highlight_html_warning: ${chapter}:3:32: no style defines #bgreed; did you mean #bgred?`;

    it.each([
      ["rmd_subdir: [parts]", "parts/two.Rmd"],
      ["new_session: true", "two.Rmd"],
    ])("colours each page and cleans the search index, with %s", (config, chapter) => {
      const files = book(config, "highlight-html:\n  tags: own.css\n", chapter);
      expect(files.r("told(bookdown::render_book(quiet = TRUE))")).toEqual([typoIn(chapter)]);
      expect(textsWith(files.read("_book/index.html"), "hh-mine")).toEqual(["birds"]);
      expect(textsWith(files.read("_book/two.html"), "hh-bgred")).toEqual(["red words"]);
      expect(files.read("_book/search_index.json")).toContain("More red words, and");
    });

    it.runIf(tools.pdflatex && tools.pdftoppm)("never makes a PDF from the chapters for HTML", () => {
      const files = book("rmd_files: { html: [index.Rmd], latex: [index.Rmd, parts/two.Rmd] }", OPTIONS);
      expect(
        files.r(`told(bookdown::render_book(".", "highlight.html::pdf_document", quiet = TRUE))
          unlink("_main.Rmd")
          told(bookdown::render_book(".", highlight.html::document("bookdown::pdf_book"), quiet = TRUE))`),
      ).toEqual([
        expect.stringContaining("bookdown has chosen the rmd_files for HTML"),
        typoIn("parts/two.Rmd"),
      ]);
      expect(files.exec("pdftotext", ["_book/_main.pdf", "-"]).stdout).toContain("More red words, and");
    });
  });

  it.runIf(tools.tablePackages)("wraps xaringan, distill and flexdashboard, and colours gt", () => {
    const gt = "\n```{r, echo = FALSE}\ngt::gt(data.frame(n = c(3, 70)))\n```\n";
    const files = knitting(
      {
        ...BESIDE,
        "slides.Rmd": short("# One\n\n{#bgred `r 6 * 7`}\n\n---\n\nTwo\n", "", "xaringan::moon_reader"),
        "article.Rmd": rmd(wrapped("distill::distill_article")),
        "board.Rmd": rmd(wrapped("flexdashboard::flex_dashboard")),
        "gt.Rmd": short(gt, 'highlight-html:\n  rules: "n > 5 => #bgred"\n'),
      },
      { libraries: [tools.tablePackages] },
    );
    expect(files.r('for (file in Sys.glob("*.Rmd")) render(file)')).toEqual([]);
    expect(files.read("slides.html")).toMatch(/<textarea[^]*class="hh-bgred">42</);
    expectPage(files.read("board.html"));
    expect(textsWith(files.read("article.html"), "hh-mine")).toEqual(["birds"]);
    expect(files.read("article.html")).not.toMatch(/\{#bg|secret answer/);
    expect(textsWith(files.read("gt.html"), "hh-bgred")).toEqual(["70"]);
  });

  it("refuses an option among the format's arguments, where it would do nothing", () => {
    const result = project({}).exec(tools.rmarkdown, ["-e", 'highlight.html::document(drop = ".answer")'], {
      env: { R_LIBS: library },
    });
    expect([result.status, result.stderr]).toEqual([
      1,
      expect.stringContaining("put options under highlight-html:"),
    ]);
  });

  it("reads a notebook's options", () => {
    const files = knitting({
      ...BESIDE,
      "a.Rmd": short("{#mine birds}\n", "highlight-html:\n  tags: own.css\n", "html_notebook"),
    });
    expect(files.r('render("a.Rmd")')).toEqual([]);
    expect(textsWith(files.read("a.nb.html"), "hh-mine")).toEqual(["birds"]);
  });

  it.each(["html_fragment", "word_document"])("%s gives R's own warnings and errors", (base) => {
    const typo = short("\n```{r}\n1:3\n```\n\nA {#mine b} {#bgreed c}\n", "", base);
    const files = knitting({
      "own.css": BESIDE["own.css"],
      "highlight-html.config.yaml": "tags: own.css",
      "typo.Rmd": typo,
      "broken.Rmd": short("a\n", 'highlight-html:\n  rules: "p <"\n', base),
      "strict/highlight-html.config.yaml": "tags: ../own.css\nstrict: true",
      "strict/typo.Rmd": typo,
    });
    const warning = "typo.Rmd:12:13: no style defines #bgreed; did you mean #bgred?";
    expect(files.r('render("typo.Rmd"); render("broken.Rmd"); setwd("strict"); render("typo.Rmd")')).toEqual([
      `highlight_html_warning: ${warning}`,
      expect.stringMatching(/^highlight_html_error: broken\.Rmd: in a rule, expected/),
      `highlight_html_warning: ${warning}`,
      'highlight_html_error: highlight-html gave 1 warning, and "strict" is set',
    ]);
  });

  it("finds Node without PATH, and says what is missing", () => {
    const files = knitting({ "a.Rmd": short("{#bgred a}\n", "", "word_document"), "bin/.keep": "" });
    // The system's folders have all else that R needs, and may have Node too.
    for (const name of ["sh", "which", "rm", "pandoc"]) {
      fs.symlinkSync(files.exec("which", [name]).stdout.trim(), files.at(`bin/${name}`));
    }
    fs.mkdirSync(files.at("nvm/versions/node/v22.12.0/bin"), { recursive: true });
    fs.symlinkSync(process.execPath, files.at("nvm/versions/node/v22.12.0/bin/node"));
    expect(
      files.r(`Sys.setenv(PATH = normalizePath("bin"), NVM_DIR = normalizePath("nvm"))
        stopifnot(Sys.which("node") == "", any(grepl("v22.12.0", highlight.html:::usual_nodes())))
        render("a.Rmd")
        file.remove("node_modules/highlight-html") -> removed
        render("a.Rmd")
        assignInNamespace("usual_nodes", function() character(), "highlight.html")
        render("a.Rmd")`),
    ).toEqual([
      expect.stringContaining("is not installed. Run highlight.html::setup("),
      expect.stringContaining("needs Node, which was not found. Install it from https://nodejs.org"),
    ]);
    expect(unzip(files.bytes("a.docx"))["word/document.xml"]).toContain('w:fill="FF0000"');
  });

  it("highlight_html() takes highlightHTML's arguments", () => {
    const files = knitting({
      "in/a.Rmd": "---\ntitle: a\noutput:\n  html_document: { toc: true }\n---\n# H\n\n{#mine `r word`}\n",
      "in/b.md": "---\ntitle: b\n---\n| n |\n|---|\n| 25 #mine |\n| 40 |\n",
      "page.html": "<p>{#mine a} {#bgreed b}</p>",
    });
    expect(
      files.r(`library(highlight.html)
        tags <- c("#mine {background-color: black;", "color: white;}")
        local({ word <- "local"; told(highlight_html(input = "in/a.Rmd", output = "out/a.html", tags = tags, browse = FALSE)) })
        told(highlight_html("in/b.md", tags = tags, rules = "n > 30 => #bgred"))
        told(highlight_html("page.html", "copy.html", tags, FALSE, FALSE, FALSE, strict = TRUE))
        writeLines(grep("<p>", highlight_html("page.html", tags = tags, print = TRUE, any_tag = TRUE), value = TRUE))`),
    ).toEqual([
      expect.stringMatching(/^highlight_html_warning: page\.html:1:14: /),
      expect.stringMatching(/^highlight_html_error: .*"strict"/),
      expect.stringContaining('class="hh-bgreed">b<'),
    ]);
    expect(textsWith(files.read("out/a.html"), "hh-mine")).toEqual(["local"]);
    expect(idsOf(files.read("out/a.html"))).toContain("TOC");
    expect(textsWith(files.read("in/b_out.html"), "hh-mine")).toEqual(["25"]);
    expect(textsWith(files.read("in/b_out.html"), "hh-bgred")).toEqual(["40"]);
    expect(textsWith(files.read("copy.html"), "hh-mine")).toEqual(["a"]);
    expect(files.read("page.html")).toBe("<p>{#mine a} {#bgreed b}</p>");
  });

  it("leaves the colouring to the command, when the command renders", () => {
    const output = wrapped("html_document") + wrapped("word_document", "word_document");
    const files = knitting({
      ...BESIDE,
      "a.Rmd": rmd(output, BODY, "bibliography: works.bib\n"),
    });
    const flags = ["--tags", "own.css", "--drop", ".answer", "-r", "p < 0.05 => #bggreen"];
    for (const name of ["a.html", "a.docx"]) {
      const { stderr } = files.run(["a.Rmd", "-o", name, ...flags], { env: files.env });
      expect(stderr).toMatch(/^highlight-html: wrote a\.\w+ \(4 tags.*\)\n$/);
    }
    expectPage(files.read("a.html"));
    expectWord(files.bytes("a.docx"));
  });

  // These fetch every dependency from the registry, so they run in CI, or with CI=true.
  describe.runIf(process.env.CI === "true")("setup()", () => {
    // Already built, to save time: install.test.js has npm build from a git URL.
    let built;
    beforeAll(() => {
      const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
      built = project({ "package.json": JSON.stringify({ ...manifest, scripts: {}, devDependencies: {} }) });
      for (const name of manifest.files) {
        fs.cpSync(path.join(ROOT, name), built.at(name), { recursive: true });
      }
      const commit = "git -c user.name=test -c user.email=test@example.com commit -qm test";
      expect(built.exec("sh", ["-c", `git init -q && git add . && ${commit}`]).status).toBe(0);
    });

    it.each([
      ["a package file", () => built.at(built.exec("npm", ["pack", "--silent"]).stdout.trim())],
      ["a built folder", () => ROOT],
      ["a git URL", () => pathToFileURL(built.folder).href],
    ])("installs from %s", { timeout: 900_000 }, (_, from) => {
      const files = knitting({ "a.Rmd": short("{#bgred a}\n") }, { isInstalled: false });
      expect(files.r(`told(highlight.html::setup(${JSON.stringify(from())})); render("a.Rmd")`)).toEqual([]);
      expect(textsWith(files.read("a.html"), "hh-bgred")).toEqual(["a"]);
    });
  });
});
