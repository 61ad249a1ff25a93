import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { convert, CSS, page } from "../../support/html.js";
import { project } from "../../support/project.js";

/** `en:a` stands for a paragraph in that language. */
const expand = (text) => text.replace(/([a-zA-Z-]+):(\w)/g, '<p lang="$1">$2</p>');

describe("lang", () => {
  it.each([
    ["fr", "en:a<!-- -->FR-ca:b", "<!-- -->FR-ca:b", []],
    ["fr", "en:afr:bfr:cen:d", "fr:bfr:c", []],
    ["fr", "en:afr:ben:c", "fr:b", ["missing-language"]],
    ["fr-CA", "en:afr:b", "fr:b", []],
    ["fr-CA", "fr:afr-CA:b", "fr-CA:b", []],
    ["fr", "en:afry:b", "en:a", ["missing-language"]],
    ["fr", "la:a and de:b<hr>en:cen:d", "la:a and de:b<hr>en:cen:d", []],
    ["fr", '<pre lang="r">a</pre><pre lang="js">b</pre>', '<pre lang="r">a</pre><pre lang="js">b</pre>', []],
  ])("%s of %s", async (lang, source, expected, codes) => {
    expect(await convert(expand(source), { lang })).toMatchObject({ html: expand(expected), codes });
  });

  it.each([
    ["<html LANG='en' xml:lang=en>a", "<html LANG='fr' xml:lang=\"fr\">a"],
    ["<!doctype html>a", '<!doctype html><html lang="fr">a'],
  ])("sets the language of %s", async (source, expected) => {
    expect((await convert(source, { lang: "fr" })).html).toBe(expected);
  });

  it("places later warnings in the original", async () => {
    const { warnings } = await convert('<p lang="en">\n\n</p><p lang="fr">{#hot a</p>', { lang: "fr" });
    expect(warnings).toMatchObject([{ line: 3, column: 18 }]);
  });
});

describe("drop", () => {
  const note = (n) => `<a href="#n${n}">${n}</a>`;
  it.each([
    [".t", '<ul><li class="t">a<b class="t">b</b><li>c</ul>', "<ul><li>c</ul>"],
    [".t, #hot", "a{.t b}{#hot c}{#hot d}{#ink e}", 'a<span id="ink" class="hh-ink">e</span>'],
    [
      ".t",
      '<ul><li><a href="#q">Q</a><ul><li><a href="#%C3%A9">S</a></li></ul></li></ul><h2 id="q">Q</h2><h3 class="t" id="é">S</h3><h3>T</h3><p><a href="#é">see</a></p>',
      '<ul><li><a href="#q">Q</a><ul></ul></li></ul><h2 id="q">Q</h2><h3>T</h3><p><a href="#é">see</a></p>',
    ],
    [
      "h2",
      '<ul><li><a href="#s">S</a></li></ul><section id="s"><h2>S</h2>a</section>',
      '<ul></ul><section id="s">a</section>',
    ],
    [
      ".t",
      `<p class="t">${note(1)}</p>${note(2)}<div class="footnotes"><ol><li id="n1">secret</li><li id="n2">b</li></ol></div>`,
      `${note(2)}<div class="footnotes"><ol><li id="n2" value="2">b</li></ol></div>`,
    ],
    [".t", `<p class="t">${note(1)}</p>a<div class="footnotes"><ol><li id="n1">secret</li></ol></div>`, "a"],
  ])("%s from %s", async (drop, source, expected) => {
    expect(await convert(source, { drop })).toMatchObject({ html: expected, codes: [] });
  });

  it("warns when it matches nothing, or its marker is not closed", async () => {
    expect((await convert("<p>a</p>", { drop: ".taecher" })).codes).toEqual(["unmatched-selector"]);
    expect((await convert('<p class="warn"></p>{.warn a', { drop: ".warn" })).codes).toEqual([
      "unclosed-marker",
    ]);
  });

  it("refuses a broken selector, and one that takes the whole page", async () => {
    await expect(highlight("a", { drop: "p[" })).rejects.toThrow(/--drop: .*not a CSS selector/);
    await expect(highlight(page("a"), { drop: "*" })).rejects.toThrow(/whole <html>/);
  });

  it.each([[[]], [["-o", "./a.html"]], [["-o", "."]]])("never works in place, with %j", (args) => {
    const { run, read } = project({ "a.html": "<p>a</p>" });
    expect(run(["a.html", "--drop", "p", ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("-o"),
    });
    expect(read("a.html")).toBe("<p>a</p>");
  });

  it("renews the contents that an earlier run made", async () => {
    const { html } = await highlight('<h2 id="a">a <i class="t">secret</i></h2>', { toc: true });
    expect((await highlight(html, { drop: ".t" })).html).not.toContain("secret");
  });

  it("takes it out of the title, and takes R Markdown's copy of the source", async () => {
    const source =
      '<title>a {.t secret}</title><h1>a {.t secret}</h1><div id="rmd-source-code">c2VjcmV0</div>';
    expect((await convert(source, { drop: ".t" })).html).toBe("<title>a</title><h1>a </h1>");
  });

  it("works in a pipe", () => {
    expect(project().run(["--drop", "b"], { input: "a<b>b</b>" }).stdout).toBe("a");
  });
});

describe("extract", () => {
  const SOURCE =
    '<p>{#hot\none &amp; {#hot two}</p>\n<pre>a\n b</pre>\n<p><i>three}</i> {.warn four}</p>\n<div id="box"><p>five</p></div><table><tr><td>6 #ink</table>';
  const extract = (files, ...args) => JSON.parse(files.run(["extract", ...args, "--json"]).stdout);

  it("gives whole passages, and the same after conversion", () => {
    const files = project({ "a.html": SOURCE });
    const before = extract(files, "a.html");
    expect(before).toEqual([
      {
        name: "hot",
        line: 1,
        text: "one & two\n\na\n b\n\nthree",
        html: '<p>one &amp; <span class="hh-hot">two</span></p>\n<pre>a\n b</pre>\n<p><i>three</i></p>',
      },
      { name: "hot", line: 2, text: "two", html: "two" },
      { name: "warn", line: 5, text: "four", html: "four" },
      { name: "ink", line: 6, text: "6", html: "6" },
    ]);
    expect(files.read("a.html")).toBe(SOURCE);
    files.run(["a.html", "-t", CSS]);
    const content = ({ name, text, html }) => ({ name, text, html });
    expect(extract(files, "a.html").map(content)).toEqual(before.map(content));
  });

  it("takes names, of tags or of any id", () => {
    const files = project({ "a.html": SOURCE });
    expect(files.run(["extract", "a.html", "box"]).stdout).toBe("five\n");
    expect(files.run(["extract", "a.html", "#ink", ".warn"]).stdout).toBe(
      "[warn, line 5]\nfour\n\n[ink, line 6]\n6\n",
    );
    expect(files.run(["extract", "a.html", "hto"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('did you mean "hot"'),
    });
  });

  it("leaves footnote marks out of the text", () => {
    expect(project({ "a.md": "{#r 35[^n]}\n\n[^n]: note" }).run(["extract", "a.md", "r"]).stdout).toBe(
      "35\n",
    );
  });

  it("reads Markdown, with its lines, and writes nothing", () => {
    const files = project({ "a.md": "# T\n\nx\n{#r1 *a*} [b]{#r2}\n" });
    expect(extract(files, "a.md", "r1", "r2")).toEqual([
      { name: "r1", line: 4, text: "a", html: "<em>a</em>" },
      { name: "r2", line: 4, text: "b", html: "b" },
    ]);
    expect(files.list()).toEqual(["a.md"]);
  });
});
