import fs from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { SiteServer } from "../../../src/outputs/browser/site-server.ts";
import { useAudit } from "../../support/audit.js";
import { BOOTSTRAP_5 } from "../../support/browser.js";
import { page } from "../../support/html.js";
import { isPosix, project, tools } from "../../support/project.js";

const TAGS = ".pale { color: #ddd !important }";
const script = (code) => `<script>${code}</script>`;
/** Beats the tag's own strong rules, as only an inline declaration can. */
const forced = (style) => `<span class="hh-colnavy" style="${style} !important">one</span>`;

describe.skipIf(!tools.chromium)("the audit", () => {
  const audit = useAudit({ tags: TAGS });
  const warningsFor = (body, head) => audit(project({ "a.html": page(body, head) }).at("a.html"));
  const messagesFor = async (...parts) =>
    (await warningsFor(...parts)).map(({ code, message }) => `${code}: ${message}`);

  it("gives the text, its line, the figure, the modes and a colour that works", async () => {
    const warnings = await audit(
      project({ "a.md": "# T\n\nfine\n\nsome {#colgold faint words}\n" }).at("a.md"),
    );
    expect(warnings).toMatchObject([{ code: "unreadable-highlight", line: 5 }]);
    const [, advised] = /^"faint words" has Lc \d+ in light mode.* text in (#\w{6})/.exec(
      warnings[0].message,
    );
    expect(await warningsFor(`{#col:${advised} a}`)).toEqual([]);
  });

  it("does not repeat the warning of a colour that is lost on a fill", async () => {
    const body = `<p>{#bgnavy a {#colblue b}} {#colgold c}
      <table><tr><td>{#colred d} #bgmaroon</table><p>{#bgyellow {#colwhite e}}`;
    const codes = (await warningsFor(body)).map(({ code, message }) => `${code} ${message.slice(0, 3)}`);
    expect(codes).toEqual([
      'low-contrast "b"',
      'low-contrast "d"',
      'low-contrast "e"',
      'unreadable-highlight "c"',
    ]);
  });

  it.each([
    ["a class", "{.pale one}", /unreadable.*light mode, dark mode and print/],
    ["a gradient", '<p style="background: linear-gradient(navy, navy)">{#colnavy one}</p>', /on #000080/],
    [
      "an element behind it",
      '<div style="position: absolute; inset: 0; z-index: -1; background: navy"></div>{#colnavy one}',
      /on #000080/,
    ],
    [
      "a block that its marker's fill misses",
      '{#bgnavy a <span style="display: block; background: none">one</span>}',
      /"one".*#FFFFFF on #FFFFFF/,
    ],
    [
      "a fraction that sticks out of its marker's fill",
      '{#bgnavy a <math displaystyle="true" style="background: none"><mfrac><mi>one</mi><mi>two</mi></mfrac></math>}',
      /#FFFFFF on #FFFFFF/,
    ],
    ["opacity", '<p style="opacity: 0.2">{#bgnavy one}</p>', /unreadable/],
    ["a closed section", "<details><summary>a</summary>{#colgold one}</details>", /unreadable/],
    [
      "the dark scheme",
      `<style>@media (prefers-color-scheme: dark) { p { background: #111 } }</style><p style="color: #888">${forced("color: navy")}`,
      /in dark mode \(/,
    ],
    [
      "a script that asks for the scheme once",
      `<p>${forced("color: navy")}${script('if (matchMedia("(prefers-color-scheme: dark)").matches) document.body.style = "background: #111; color: white"')}`,
      /in dark mode \(/,
    ],
    ["a theme's switch", BOOTSTRAP_5 + forced("color: navy"), /in dark mode \(/],
    ["print", `<style>@media print { p { opacity: 0.1 } }</style><p>{#colnavy one}`, /in print \(/],
    [
      "a marker put back",
      `<p id="p">{#bgnavy one}</p>${script('p.textContent = "{#bgnavy one}"')}`,
      /undone-tag: "one"/,
    ],
    [
      "text drawn again",
      `<p id="p">a {#bgnavy one} b</p>${script("p.textContent += ''")}`,
      /undone-tag: "one"/,
    ],
    [
      "a move into a shadow root",
      `<p id="p">{#bgnavy one}</p><div id="d"></div>${script('d.attachShadow({ mode: "open" }).append(p)')}`,
      /undone-tag.*shadow/,
    ],
    ["a class taken away", `{#bgnavy one}${script('bgnavy.className = ""')}`, /undone-tag.*class/],
    [
      "removed styles",
      `{#bgnavy one}${script('document.querySelector("style").remove()')}`,
      /undone-tag.*removes/,
    ],
    [
      "a drawn marker",
      `<p id="p"></p>${script('p.textContent = "{#bgnavy one}"')}`,
      /visible-marker.*\{#bgnavy one\}/,
    ],
    [
      "a drawn hashtag",
      `<table><td id="c"></table>${script('c.textContent = "3 #bggold"')}`,
      /visible-marker.*3 #bggold/,
    ],
    ["an unclosed marker, once", "<p>{#bgnavy one</p>", /unclosed-marker/],
  ])("catches %s", async (_, body, pattern) => {
    expect(await messagesFor(body)).toEqual([expect.stringMatching(pattern)]);
  });

  it("catches a policy that blocks the styles", async () => {
    const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
    expect(await messagesFor("{#bgnavy one}", policy)).toContainEqual(
      expect.stringMatching(/undone-tag.*Policy/),
    );
  });

  it.each([
    [
      "code and skipped parts",
      '<code>{#bgred a}</code><pre>{#bgred a}</pre><p class="highlight-skip">{#bgred a}',
    ],
    [
      "signs that are no tags",
      `<table><td>#1 <td>a #hashtag</table><p id="p"></p>${script('p.textContent = "{#if a}"')}`,
    ],
    ["hidden text", "<p hidden>{#colgold one}</p>"],
    [
      "rows on a later page",
      `<table><tr><td>a<td>3<tr id="r"><td>b<td>3 #bggold</table>${script("r.remove()")}`,
    ],
    ["a copy that keeps its tags", `<p id="p">a {#bgnavy one}</p>${script("p.innerHTML += ''")}`],
    [
      "light text on a dark picture",
      '<p style="color: white; background: linear-gradient(#111, navy); print-color-adjust: exact">{#colgold one}</p>',
    ],
    ["a page that redirects", `${script('location.replace("b.html")')}{#bgnavy one}`],
    ["a dialog and a failing script", `{#bgnavy one}${script("alert(1); fail()")}`],
  ])("is calm about %s", async (_, body) => {
    expect(await messagesFor(body)).toEqual([]);
  });

  const SITE = {
    "site/theme.css": "p { background: navy }",
    "site/a b/index.html": '<link rel="stylesheet" href="/theme.css">\n<p>{#colnavy one}</p>',
    "site/index.html": "<p>{#colnavy two}</p>",
  };

  it.each([[[]], [["-o", "public"]]])("serves a site's unwritten pages from its root, with %j", (args) => {
    const { run, list, read } = project(SITE);
    const { status, stdout } = run(["site", "--audit", "--check", "--json", ...args]);
    expect(JSON.parse(stdout).files.flatMap(({ warnings }) => warnings)).toMatchObject([
      { code: "unreadable-highlight", file: expect.stringContaining("a b"), line: 2 },
    ]);
    expect([status, list().length, read("site/index.html")]).toEqual([1, 3, SITE["site/index.html"]]);
  });

  it("fails --strict, and writes the same page as a plain run", () => {
    const { run, read } = project({ "a.html": "{#colgold a}" });
    expect(run(["a.html", "-o", "b.html"]).status).toBe(0);
    expect([run(["a.html", "--audit", "--strict"]).status, read("a.html")]).toEqual([1, read("b.html")]);
  });

  it("shows its progress on a terminal", () => {
    const { run, at } = project({
      ...SITE,
      "terminal.cjs":
        "Object.assign(process.stderr, { isTTY: true, hasColors: () => false }); let now = 0; Date.now = () => (now += 500);",
    });
    expect(run(["site", "--audit"], { node: ["--require", at("terminal.cjs")] }).stderr).toContain(
      "1 of 2 files",
    );
  });

  it.skipIf(!isPosix)("starts one browser for a site", () => {
    const { run, at, read } = project({
      ...SITE,
      browser: `#!/bin/sh\necho >> starts\nexec "${tools.chromium}" "$@"`,
    });
    fs.chmodSync(at("browser"), 0o755);
    run(["site", "--audit"], { env: { CHROME_PATH: at("browser") } });
    expect(read("starts")).toBe("\n");
  });
});

it.skipIf(!isPosix)("a site's server gives only the files inside its root", async () => {
  const { at } = project({ "site/a.css": "a", "outside.css": "b" });
  fs.symlinkSync("../outside.css", at("site/link.css"));
  const server = new SiteServer([at("site")]);
  onTestFinished(() => server.close());
  const url = await server.show("index.html", { body: "page", contentType: "text/html" });
  const statusOf = async (name) => (await fetch(new URL(name, url))).status;
  const names = ["a.css", "..%2Foutside.css", "link.css", "%"];
  expect(await Promise.all(names.map(statusOf))).toEqual([200, 404, 404, 404]);
});
