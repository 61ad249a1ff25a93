import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { isPosix, project } from "../support/project.js";

const PAGE = "<p>{#x a}</p>";
const STYLES = { "s.scss": "$c: red; #x { color: $c }" };
const DONE = '<span id="x" class="hh-x">a</span>';

describe("one page", () => {
  it("is rewritten in place, with one closing line", () => {
    const { run, read } = project({ "a [1] é.HTML": PAGE, ...STYLES });
    expect(run(["a [1] é.HTML", "--tags", "s.scss"])).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "highlight-html: updated a [1] é.HTML (1 tag)\n",
    });
    expect(read("a [1] é.HTML")).toContain(DONE);
  });

  it.each([
    ["out/b.html", "out/b.html"],
    ["out/", "out/a.html"],
  ])("goes to -o %s and stays as it is", (output, written) => {
    const { run, read } = project({ "a.html": PAGE, ...STYLES });
    run(["-t", "s.scss", "a.html", "-o", output]);
    expect([read("a.html"), read(written)]).toEqual([PAGE, expect.stringContaining(DONE)]);
  });

  it.each([[[]], [["-"]], [["a.html", "-o", "-"]]])("goes down a pipe with %j", (args) => {
    const { run, read } = project({ "a.html": PAGE, ...STYLES });
    expect(run([...args, "-t", "s.scss", "-q"], { input: PAGE })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(DONE),
      stderr: "",
    });
    expect(read("a.html")).toBe(PAGE);
  });

  it("ends quietly when the pipe's reader leaves", async () => {
    const child = project({ "a.html": "<p>{#bgred a}</p>".repeat(50_000) }).start(["a.html", "-o", "-"]);
    let stderr = "";
    child.stderr.on("data", (chunk) => (stderr += chunk));
    child.stdout.once("data", () => child.stdout.destroy());
    expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
  });
});

it.each([
  [["gone.html"], /^gone\.html: error: .*no such file/],
  [["a.html", "-t", "gone.scss"], /^gone\.scss: error: .*no such file/],
  [["a.html", "-t", "broken.scss"], /^broken\.scss:2:11: error: Undefined variable/],
  [["a.html", "--tagz", "s.scss"], /unknown option '--tagz'; did you mean --tags\?/],
  [["a.html", "--ids", "some"], /--ids must be one of first, all, none/],
  [["a.html", "--digits", "x"], /--digits must be a whole number/],
  [["a.html", "--main-color", "blak"], /did you mean "black"/],
  [["a.html", "--encoding", "klingon"], /unknown encoding/],
  [["a.html", "-o", "-", "--json"], /--json cannot/],
  [["a.html", "-o", "s.scss"], /s\.scss .*never overwritten/],
  [["a.html", "broken.scss", "-o", "one.html"], /give -o a folder/],
  [["s.scss"], /put --tags before it/],
  [["*.htm"], /^\*\.htm: error: no page/],
  [["--quarto"], /post-render/],
])("refuses %j with one message and touches nothing", (args, message) => {
  const files = { "a.html": "{#bgred a}", "broken.scss": "\n#x { top: $no }", ...STYLES };
  const { run, read, list } = project(files);
  const { status, stderr } = run(args);
  expect([status, stderr.split("\n").length]).toEqual([2, 2]);
  expect(stderr).toMatch(message);
  expect(Object.fromEntries(list().map((name) => [name, read(name)]))).toEqual(files);
});

it("prints its help and version", () => {
  const { run } = project();
  expect(run(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  expect(run(["--version"]).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

describe("a site", () => {
  const MARKED = "<p>{#bgred a}</p>";
  const names = [
    "site/a.html",
    "site/b/c.HTM",
    "site/drafts/d.html",
    "site/e.txt",
    "site/.git/f.html",
    "site/node_modules/g.html",
  ];
  const site = (more) => project({ ...Object.fromEntries(names.map((name) => [name, MARKED])), ...more });
  const converted = ({ list, read }) => list().filter((name) => read(name).includes("hh-bgred"));

  it.each([
    [["site"], ["site/a.html", "site/b/c.HTM", "site/drafts/d.html"]],
    [["site/*"], ["site/a.html"]],
    [
      ["site/**/*.html", "site/a.html"],
      ["site/a.html", "site/drafts/d.html"],
    ],
    [["site", "--ignore", "drafts", "--ignore", "site/a.*"], ["site/b/c.HTM"]],
    [
      ["site", "--ignore", "b/**", "-o", "out"],
      ["out/a.html", "out/drafts/d.html"],
    ],
    [
      ["site/b", "site/drafts/d.html", "-o", "out"],
      ["out/b/c.HTM", "out/drafts/d.html"],
    ],
  ])("%j", (args, expected) => {
    const files = site();
    expect(files.run(args).status).toBe(0);
    expect(converted(files)).toEqual(expected);
  });

  it("does not take its own output folder as input", () => {
    const files = site();
    files.run(["site", "-o", "site/out"]);
    expect(files.run(["site", "-o", "site/out"]).stderr).toContain("0 files updated, 3 up to date");
  });

  it.runIf(isPosix)("does a linked page once, and survives a loop of links", () => {
    const files = site();
    fs.symlinkSync("a.html", files.at("site/same.html"));
    fs.symlinkSync("..", files.at("site/b/up"));
    expect(files.run(["site"]).stderr).toContain("3 files updated, 0 up to date");
  });

  it("reports one bad file, does the rest and exits 2", () => {
    const files = site({ "site/b/bad.html": "%PDF-1.4" });
    const { status, stderr } = files.run(["site"]);
    expect([status, converted(files).length]).toEqual([2, 3]);
    expect(stderr).toMatch(/bad\.html: error: this is a PDF[^]*3 files updated, 0 up to date, 1 failed/);
  });

  it.runIf(process.platform === "linux")("--open shows its front page", async () => {
    const files = site({
      "site/index.html": MARKED,
      "site/b/index.html": MARKED,
      browser: '#!/bin/sh\necho "$1" > "$0.log"',
    });
    fs.chmodSync(files.at("browser"), 0o755);
    // Without a desktop to ask, the opener falls back to BROWSER.
    const noDesktop = { DISPLAY: "", WAYLAND_DISPLAY: "", XDG_CURRENT_DESKTOP: "X-Generic" };
    expect(
      files.run(["site", "--open"], { env: { ...noDesktop, BROWSER: files.at("browser") } }).status,
    ).toBe(0);
    await vi.waitFor(() => expect(files.read("browser.log")).toBe(`${files.at("site/index.html")}\n`), {
      timeout: 30_000,
    });
  });

  it("--check writes nothing and exits 1 until the work is done", () => {
    const files = site();
    expect(files.run(["site", "--check"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("a.html: would change"),
    });
    expect(converted(files)).toEqual([]);
    files.run(["site"]);
    expect(files.run(["site", "--check"]).status).toBe(0);
  });

  it("--strict exits 1 on a warning, and one about styles is told once", () => {
    const { run } = site({ "s.css": "p { color: white; background: yellow }" });
    const { status, stderr } = run(["site", "-t", "s.css", "--strict", "-q"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^s\.css:1:1: warning: [^\n]*\n$/)]);
  });

  it("--json reports each file", () => {
    const { run } = project({ "a.html": "{#bgred a} {#bgred b", "b.html": "%PDF-" });
    expect(JSON.parse(run([".", "--json"]).stdout)).toEqual({
      files: [
        {
          input: "a.html",
          output: "a.html",
          changed: true,
          tagged: 1,
          error: null,
          warnings: [
            { code: "unclosed-marker", message: expect.any(String), file: "a.html", line: 1, column: 12 },
          ],
        },
        {
          input: "b.html",
          output: "b.html",
          changed: false,
          tagged: 0,
          warnings: [],
          error: { code: "binary-input", message: expect.any(String), file: "b.html" },
        },
      ],
      warnings: [],
      errors: [],
      summary: { files: 2, changed: 1, unchanged: 0, failed: 1, tagged: 1, warnings: 1, errors: 1 },
    });
  });

  it.each([
    [{ QUARTO_PROJECT_OUTPUT_FILES: "site/a.html\nsite/e.txt\npaper.pdf" }],
    [{ QUARTO_PROJECT_OUTPUT_FILES: "", QUARTO_USE_FILE_FOR_PROJECT_OUTPUT_FILES: "list" }],
  ])("--quarto takes the pages from %j", (env) => {
    const files = site({ list: "paper.pdf\r\nsite/a.html\r\n" });
    expect(files.run(["--quarto"], { env }).status).toBe(0);
    expect(converted(files)).toEqual(["site/a.html"]);
  });

  it("--quarto is content when no page was rendered", () => {
    expect(site().run(["--quarto"], { env: { QUARTO_PROJECT_OUTPUT_FILES: "paper.pdf" } }).status).toBe(0);
  });
});

describe("color", () => {
  it("shows hex, text colour and contrast", () => {
    const { run } = project();
    expect(run(["color", "sienna2", "238,74,24"]).stdout).toMatch(
      /^sienna2 +#EE7942 +text #FFFFFF +APCA Lc +\d\d\.\d +WCAG \d\.\d\d:1\n238,74,24 +#EE4A18/,
    );
    expect(JSON.parse(run(["color", "white", "--json"]).stdout)).toEqual([
      { input: "white", hex: "#FFFFFF", text: "#000000", lc: 106, wcag: 21 },
    ]);
  });

  it("names an unknown colour and shows the others", () => {
    expect(project().run(["color", "ornage", "red"])).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("#FF0000"),
      stderr: expect.stringContaining('"orange"'),
    });
  });
});
