import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { placesOfBrowsers } from "../../../src/outputs/browser/launch.ts";
import { Viewer } from "../../../src/outputs/browser/viewer.ts";
import { highlightFile } from "../../../src/index.ts";
import { page } from "../../support/html.js";
import { isPosix, project, tools } from "../../support/project.js";

const square = (color) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><rect width="90" height="90" fill="${color}"/></svg>`;
const textOf = ({ exec }, name) => exec("pdftotext", [name, "-"]).stdout;
const infoOf = ({ exec }, name) => exec("pdfinfo", [name]).stdout;
const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 100 });

function colorsOf({ exec }, name) {
  const { data } = PNG.sync.read(
    exec(tools.pdftoppm, ["-png", "-singlefile", name], { encoding: "buffer" }).stdout,
  );
  const colors = new Set();
  for (let at = 0; at < data.length; at += 4) colors.add(data.toString("hex", at, at + 3));
  return [...colors];
}

describe("without a browser", () => {
  it.each([[["a.html", "-o", "a.pdf"]], [["a.html", "b.html", "--audit"]]])(
    "%j says so once and writes nothing",
    (args) => {
      const { run, list, read, folder } = project({ "a.html": "{#bgred a}", "b.html": "{#bgred b}" });
      const { status, stderr } = run(args, { env: { CHROME_PATH: path.join(folder, "none") } });
      expect([status, list(), read("a.html")]).toEqual([2, ["a.html", "b.html"], "{#bgred a}"]);
      expect(stderr).toMatch(/^[^\n]*need Chrome, Edge or Chromium[^\n]*\n$/);
    },
  );

  it.skipIf(process.platform !== "linux")("it says what to install", () => {
    const { stderr } = project({ "a.html": "a" }).run(["a.html", "--audit"], {
      env: { CHROME_PATH: "", PATH: "" },
    });
    expect(stderr).toContain("install one, or set CHROME_PATH");
  });

  it("the usual places on Windows and macOS are searched", () => {
    expect(placesOfBrowsers("win32", { "PROGRAMFILES(X86)": "C:\\P" })).toContain(
      "C:\\P\\Microsoft\\Edge\\Application\\msedge.exe",
    );
    expect(placesOfBrowsers("darwin", {})).toContain(
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    );
  });

  it("several pages cannot become one PDF", () => {
    const { stderr, status } = project({ "a.html": "a", "b.html": "b" }).run([".", "-o", "all.pdf"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("cannot go to one PDF")]);
  });
});

describe.skipIf(!tools.chromium || !tools.pdftoppm)("a PDF", () => {
  it("has the colours, images, fonts, maths and bookmarks of Markdown in another folder", () => {
    const files = project({
      "in/a.md":
        "# First\n\n{#bgnavy one} {#pictured two} $x^2$\n\n![](red.svg)\n\n## Second\n\n[other](b.html)",
      "in/red.svg": square("#ff0000"),
      "styles/a.css": "#pictured { background: url(green.svg) }",
      "styles/green.svg": square("#00ff00"),
    });
    const { stderr } = files.run(["in/a.md", "-t", "styles/a.css", "-o", "out/deep/a.PDF"]);
    expect(stderr).toBe("highlight-html: wrote out/deep/a.PDF (2 tags)\n".replaceAll("/", path.sep));
    expect(colorsOf(files, "out/deep/a.PDF")).toEqual(expect.arrayContaining(["000080", "ff0000", "00ff00"]));
    expect(textOf(files, "out/deep/a.PDF")).toMatch(/one two\s+[x𝑥]\s*2/u);
    expect(infoOf(files, "out/deep/a.PDF")).toContain("(A4)");
    expect(files.read("out/deep/a.PDF")).toContain("/Title (Second)");
    expect(files.read("out/deep/a.PDF")).not.toContain("file:");
    expect(files.list()).toHaveLength(5);
  });

  it("takes --paper, unless @page names a size", async () => {
    const files = project({
      "a.html": page("a"),
      "b.html": page("b", "<style>@page { size: 200pt 300pt }</style>"),
    });
    for (const name of ["a", "b"]) {
      await highlightFile(files.at(`${name}.html`), { output: files.at(`${name}.pdf`), paper: "letter" });
    }
    expect(infoOf(files, "a.pdf")).toContain("(letter)");
    expect(infoOf(files, "b.pdf")).toMatch(/ (?:199|200)[.\d]* x 300/);
  });

  it("is an edition, and --check tells whether it is up to date", () => {
    const files = project({ "a.html": page('<h1>Exam</h1><p>question</p><p class="key">answer</p>') });
    const status = (...args) => files.run(["a.html", "-o", "a.pdf", ...args]).status;
    expect([status("--check"), files.list()]).toEqual([1, ["a.html"]]);
    expect([status("--drop", ".key"), status("--drop", ".key", "--check"), status("--check")]).toEqual([
      0, 0, 1,
    ]);
    expect(textOf(files, "a.pdf").match(/\w+/g)).toEqual(["Exam", "question"]);
  });

  it("warns of what did not load", async () => {
    const { at } = project({ "a.html": '<link rel="stylesheet" href="a.css">\n<img src="a b.png">' });
    const { warnings } = await highlightFile(at("a.html"), { output: at("a.pdf") });
    expect(warnings).toMatchObject([
      { code: "missing-resource", line: 1 },
      { code: "missing-image", line: 2 },
    ]);
  });

  it.skipIf(!isPosix)("never replaces its source through a link", () => {
    const { run, at, read } = project({ "a.html": "{#bgred a}" });
    fs.symlinkSync("a.html", at("a.pdf"));
    expect([run(["a.html", "-o", "a.pdf"]).status, read("a.html")]).toEqual([2, "{#bgred a}"]);
  });

  it.skipIf(!tools.themes)("has one slide to a page", () => {
    const url = (name) => pathToFileURL(path.join(tools.themes, "reveal.js/dist", name)).href;
    const slides =
      '<section>{#bgnavy a}</section><section>b<p class="fragment">c</section><section>d</section>';
    const files = project({
      "a.html": page(
        `<div class="reveal"><div class="slides">${slides}</div></div><script src="${url("reveal.js")}"></script><script>Reveal.initialize()</script>`,
        `<link rel="stylesheet" href="${url("reveal.css")}">`,
      ),
    });
    files.run(["a.html", "-o", "a.pdf"]);
    const pages = textOf(files, "a.pdf").split("\f").slice(0, -1);
    expect(pages.map((text) => text.replace(/\s/g, ""))).toEqual(["a", "bc", "d"]);
  });

  it.skipIf(!tools.rmarkdown)("comes from R Markdown, with its figures and no other file", () => {
    const files = project({
      "a.Rmd":
        "---\ntitle: T\noutput:\n  html_document: { mathjax: null }\n---\n{#bgnavy one}\n\n```{r}\nbarplot(1, col = 'red')\n```\n",
    });
    expect(files.run(["a.Rmd", "-o", "a.pdf", "--strict"]).status).toBe(0);
    expect(files.list()).toEqual(["a.Rmd", "a.pdf"]);
    expect(colorsOf(files, "a.pdf")).toEqual(expect.arrayContaining(["000080", "ff0000"]));
  });

  it("follows its source under --watch", async () => {
    const files = project({ "a.md": "first" });
    const child = files.start(["a.md", "-o", "a.pdf", "--watch"]);
    onTestFinished(() => child.kill());
    let said = "";
    child.stderr.on("data", (chunk) => (said += chunk));
    await eventually(() => expect(said).toContain("watching"));
    files.write("a.md", "second");
    await eventually(() => expect(textOf(files, "a.pdf")).toContain("second"));
  });

  it.skipIf(process.platform !== "linux")("leaves no file or process after Ctrl-C", async () => {
    const silent = http.createServer().listen(0, "127.0.0.1");
    onTestFinished(() => void silent.close());
    await once(silent, "listening");
    const files = project({ "a.html": `<img src="http://127.0.0.1:${silent.address().port}/a.png">` });
    // Short, because Chromium keeps a socket in it.
    const temporary = fs.mkdtempSync("/tmp/hh-");
    onTestFinished(() => fs.rmSync(temporary, { recursive: true }));
    const child = files.start(["a.html", "-o", "a.pdf"], { env: { ...process.env, TMPDIR: temporary } });
    await once(silent, "request");
    const processes = () => files.exec("ps", ["-eww", "-o", "args"]).stdout;
    expect(processes()).toContain(temporary);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expect([files.list(), fs.readdirSync(temporary)]).toEqual([["a.html"], []]);
    await eventually(() => expect(processes()).not.toContain(temporary));
  });

  it("fails for a page that never loads", async () => {
    vi.stubEnv("CHROME_PATH", tools.chromium);
    const viewer = new Viewer([], 1);
    onTestFinished(() => viewer.close());
    const endless = { text: "<script>for (;;);</script>", isXml: false, file: project().at("a.html") };
    await expect(viewer.visit(endless, {}, async () => {})).rejects.toMatchObject({ code: "page-timeout" });
  });
});
