import { describe, expect, it } from "vitest";
import { highlightFile } from "../../../src/index.ts";
import { column, page } from "../../support/html.js";
import { isPosix, project } from "../../support/project.js";

const codesOf = ({ stdout }) =>
  JSON.parse(stdout).files.flatMap(({ warnings }) => warnings.map(({ code }) => code));

describe("a page that we did not make", () => {
  it("is kept as a backup, which no later one replaces", () => {
    const { run, read, write, list } = project({ "a.md": "# New", "a.html": "<p>first</p>" });
    expect(run(["a.md", "--check"]).status).toBe(1);
    expect(list()).toEqual(["a.html", "a.md"]);
    expect(run(["a.md"]).stderr).toContain("kept as a.html.bak");
    write("a.html", page("second"));
    run(["a.md"]);
    write("a.md", "# Newer");
    expect(codesOf(run(["a.md", "--json", "--theme", "none"]))).toEqual([]);
    expect(list()).toEqual(["a.html", "a.html.2.bak", "a.html.bak", "a.md"]);
    expect([read("a.html.bak"), read("a.html.2.bak")]).toEqual(["<p>first</p>", page("second")]);
  });

  it("is kept by the library too", async () => {
    const { at, read } = project({ "a.md": "new", "a.html": "old" });
    expect((await highlightFile(at("a.md"))).warnings).toMatchObject([{ code: "replaced-page" }]);
    expect(read("a.html.bak")).toBe("old");
  });

  it("is not one that -o names, or that we made before pages named their generator", () => {
    const { run, read, write, list } = project({ "a.md": "# A", "b.html": "old" });
    run(["a.md", "-o", "b.html"]);
    write("a.html", read("b.html").replace(/<meta name="generator".*\n/, ""));
    run(["a.md"]);
    expect(list()).toEqual(["a.html", "a.md", "b.html"]);
  });
});

it.each([
  ["x.xlsx", 2],
  ["x.EPUB", 2],
  ["x.docx", 2],
  ["x.png", 2],
  ["x.tex", 2],
  ["x.xls", 0],
  ["x.doc", 0],
])("-o %s exits %i", (output, status) => {
  const { run, list } = project({ "a.html": "<p>a</p>" });
  expect(run(["a.html", "-o", output]).status).toBe(status);
  expect(list().includes(output)).toBe(status === 0);
});

describe("rounding", () => {
  const SOURCE = page(column("0.00312", "-0.001", "1&#44;234.5678<sup>a</sup>", "<b>10.004</b> (10)", "7"));

  it("in place is counted, repeats itself and can be taken back", () => {
    const { run, read } = project({ "a.html": SOURCE });
    expect(run(["a.html", "--digits", "2"]).stderr).toContain("4 cells rounded");
    expect(run(["a.html", "--digits", "2"]).stderr).toContain("up to date");
    run(["a.html", "--digits", "4"]);
    expect(read("a.html")).toContain(">0.0031<");
    run(["a.html", "--fresh"]);
    expect(read("a.html")).toBe(SOURCE);
  });

  it.each([[["-o", "b.html"]], [["--digits", "1", "-o", "b.html"]], [["--drop", "b", "-o", "b.html"]]])(
    "leaves no exact number in a copy: %j",
    (args) => {
      const { run, read } = project({ "a.html": SOURCE });
      run(["a.html", "--digits", "2"]);
      run(["a.html", ...args]);
      expect(read("b.html")).not.toMatch(/00312|data-hh-rounded/);
    },
  );

  it("keeps a number that was corrected by hand", () => {
    const { run, read, write } = project({ "a.html": column("1.234") });
    run(["a.html", "--digits", "1"]);
    write("a.html", read("a.html").replace(">1.2<", ">11.25<"));
    run(["a.html", "--fresh"]);
    expect(read("a.html")).toBe(column("11.25"));
  });
});

describe("--fresh", () => {
  const SOURCE = page(
    `<h2>A</h2><h2 id="b">B</h2><p>{#bgred a} {#bgred b}<a href="#n">1</a></p>${column("0,126", "2 #bgred", "5")}` +
      '<div class="footnotes"><ol><li id="n">note</li></ol></div>',
  );
  const EARLIER = [
    "--toc",
    "--theme",
    "article",
    "--digits",
    "1",
    "--ids",
    "all",
    "-t",
    "p { color: teal }",
    "-r",
    "v => scale(white, red, legend)",
    "-r",
    "v < 1 => #bggold",
  ];

  it.each([[[]], [["--toc", "-r", "v > 4 => #bgnavy"]], [["--ids", "none"]]])(
    "gives what %j gives on the original",
    (args) => {
      const { run, read } = project({ "a.html": SOURCE, "b.html": SOURCE });
      run(["a.html", ...EARLIER]);
      run(["a.html", ...EARLIER]);
      run(["a.html", "--fresh", ...args]);
      run(["b.html", ...args]);
      expect(read("a.html")).toBe(read("b.html"));
    },
  );
});

describe("Markdown that is not valid UTF-8", () => {
  const latin = (text) => Buffer.from(text, "latin1");
  it.each([
    [
      "a stray byte",
      Buffer.concat([Buffer.from("Café\nMüller"), latin("\x92s")]),
      "Café\nMüller’s",
      /^a\.md:2:\d+: warning: .*1 stray byte/,
    ],
    [
      "windows-1252",
      latin("A ação, « créé », kääk"),
      "A ação, « créé », kääk",
      /^highlight-html: wrote a.html\n$/,
    ],
    ["Cyrillic", Buffer.from("cff0e8e2e5f22c20ece8f0", "hex"), "", /--encoding/],
    ["GBK", Buffer.from("c4e3bac3cac0bde7a3acd5e2cac7b1a8b8e6", "hex"), "", /--encoding/],
    ["Shift_JIS", Buffer.from("8365835883678376838d834f83898380", "hex"), "", /--encoding/],
    ["EUC-KR", Buffer.from("bec8b3e7c7cfbcbcbfe420bcbcb0e8", "hex"), "", /--encoding/],
  ])("%s", (_, bytes, text, says) => {
    const { run, read } = project({ "a.md": bytes });
    expect(run(["a.md"]).stderr).toMatch(says);
    expect(read("a.html")).toContain(text);
  });
});

it("warns once of images that -o leaves behind, until they are there", () => {
  const { run, write } = project({
    "s/a.html": '<img src="p%20q.png?v=1"><img src="//x/y.png">',
    "s/b.html": '<img src="p q.png">',
    "s/p q.png": "",
  });
  expect(codesOf(run(["s", "-o", "out/", "--json"]))).toEqual(["missing-image"]);
  write("out/p q.png", "");
  expect(codesOf(run(["s", "-o", "out/", "--json"]))).toEqual([]);
});

it("warns when a compressed twin goes stale", () => {
  const { run } = project({ "a.html": "{#bgred a}", "a.html.gz": "", "a.html.br": "" });
  expect(codesOf(run(["a.html", "--json"]))).toEqual(["stale-copy", "stale-copy"]);
  expect(codesOf(run(["a.html", "--json"]))).toEqual([]);
});

it.skipIf(!isPosix)("control characters in names and pages are spelt out", () => {
  const name = "a\x1b[2J\n.html";
  const { run } = project({
    [name]: '<style type="text/scss">@warn "\\1b[1m";</style>{#bgred \x1b]0;x\x07\x9b}',
  });
  for (const args of [[name, "--check"], [name, "--json"], ["extract", name], [`no${name}`]]) {
    const { stdout, stderr } = run(args);
    expect(stdout + stderr).toContain("\\u001b");
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
  }
});

it.skipIf(process.platform !== "linux")("--open says when no browser starts", () => {
  const { run } = project({ "a.html": "a" });
  const env = { BROWSER: "false", DISPLAY: "", WAYLAND_DISPLAY: "", XDG_CURRENT_DESKTOP: "", DE: "generic" };
  expect(run(["a.html", "--open"], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot open a browser"),
  });
});

describe("a partial Quarto render", () => {
  const quarto = (files, args, env) =>
    files.run(["--quarto", ...args], {
      env: {
        QUARTO_PROJECT_DIR: files.folder,
        QUARTO_PROJECT_OUTPUT_DIR: "_site",
        QUARTO_PROJECT_OUTPUT_FILES: "_site/posts/index.html",
        ...env,
      },
    });

  it("does not speak for the whole site", () => {
    const files = project({ "_site/posts/index.html": "<p>a</p>" });
    const args = ["-r", "price > 1 => #bgred", "--strict"];
    expect([
      quarto(files, args).status,
      quarto(files, args, { QUARTO_PROJECT_RENDER_ALL: "1" }).status,
    ]).toEqual([0, 1]);
  });

  it("keeps a page's place under -o", () => {
    const files = project({ "_site/posts/index.html": "<p>a</p>" });
    quarto(files, ["-o", "pub"]);
    expect(files.list("pub")).toEqual(["posts/index.html"]);
  });
});
