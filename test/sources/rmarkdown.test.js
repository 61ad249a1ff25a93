import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { checkChunkSpaces } from "../../src/sources/r/chunk-spaces.ts";
import { textsWith } from "../support/html.js";
import { project, ROOT, tools } from "../support/project.js";

const example = (name) => fs.readFileSync(path.join(ROOT, "examples", name), "utf8");
const PLAIN = "html_document: {theme: null, highlight: null, mathjax: null, self_contained: false}";

it("says what to install where there is no R", () => {
  const { run, folder } = project({ "a.Rmd": "a" });
  expect(run(["a.Rmd"], { env: { PATH: folder } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/install R.*rmarkdown/),
  });
});

it.each([
  ["{css, echo=FALSE}", "\u00A0\u00A0color: red;", [5]],
  ["{scss}", "color:\u2003red;", [5]],
  ["{css}", 'content: "\u00A0"; /* a\u00A0b */', []],
  ["{css eval=FALSE}", "\u00A0color: red;", []],
  ["{r}", "\u00A0color: red;", []],
])("finds the odd spaces that spoil a %s chunk with %j", (header, declaration, lines) => {
  const text = `A\u00A0text\n\n\`\`\`${header}\n.a {\n${declaration}\n}\n\`\`\`\n`;
  expect(checkChunkSpaces({ file: "a.Rmd", text }).map(({ line }) => line)).toEqual(lines);
});

describe.skipIf(!tools.rmarkdown)("with R", () => {
  it("options in the front matter win over the config file, and lose to flags", () => {
    const { run, read } = project({
      "a.Rmd": `---\ntitle: T\noutput: {${PLAIN}}\nparams: {n: !r 1}\nhighlight-html: {digits: 1, rules: 'v > 1 => #bgred'}\n---\n\n| v |\n|---|\n| 1.234 |\n`,
      "highlight-html.config.yaml": "rules: 'v > 1 => #bgblue'",
    });
    expect(run(["a.Rmd", "--digits", "2", "--strict"]).status).toBe(0);
    expect(textsWith(read("a.html"), "hh-bgred")).toEqual(["1.23"]);
  });

  it("the chick weights example goes to a styled page in one command", () => {
    const { run, read, list } = project({
      "c.Rmd": example("chickwts.Rmd"),
      "c.yaml": example("chickwts.yaml"),
    });
    expect(run(["c.Rmd", "--config", "c.yaml", "--strict"]).status).toBe(0);
    const tagged = (name) => textsWith(read("out/c.html"), `hh-${name}`).slice(1);
    expect(["bgblack", "bggrey", "bglightred", "textblue"].map(tagged)).toEqual([
      ["323.583", "328.917"],
      ["276.909"],
      ["64.434", "64.901"],
      ["horsebean"],
    ]);
    expect(list()).toEqual(["c.Rmd", "c.yaml", "out/c.html"]);
  });

  it("paths and values are data, typed as their defaults, and figures land beside the page", () => {
    const name = `it's "a" (b).Rmd`.replaceAll('"', process.platform === "win32" ? "" : '"');
    const source = `---\ntitle: t\noutput:\n  pdf_document: default\n  ${PLAIN}\nparams: {n: 1, id: x, code: x}\n---\n{#bgred \`r params$n + 1\` \`r params$id\` \`r nchar(params$code)\`}\n\n{#no x}\n`;
    const { run, read, list } = project({
      "a.Rmd": `${source}\n\`\`\`{r f}\nplot(1)\n\`\`\`\n`,
      [name]: source,
    });
    const params = ["n=41", "id=007", 'code="); quit(status = 9); ("'].flatMap((param) => ["--param", param]);
    expect(run(["a.Rmd", name, ...params])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^a\.Rmd:10:1: warning/),
    });
    expect(textsWith(read(name.replace(".Rmd", ".html")), "hh-bgred")).toEqual(["42 007 24"]);
    expect(read("a.html")).toContain('src="a_files/figure-html/f-1.png"');
    expect(list()).toContain("a_files/figure-html/f-1.png");
  });

  it("R's own error is shown, and the earlier page stays", () => {
    const { run, read } = project({ "a.Rmd": '```{r}\nstop("no data today")\n```\n', "a.html": "earlier" });
    expect(run(["a.Rmd"])).toMatchObject({ status: 2, stderr: expect.stringContaining("no data today") });
    expect(read("a.html")).toBe("earlier");
  });

  it("a failure after rendering leaves no half-finished page", () => {
    const { run, list } = project({ "a.Rmd": `---\ntitle: t\noutput:\n  ${PLAIN}\n---\nsecret\n` });
    expect(run(["a.Rmd", "--drop", "body", "-o", "b.html"]).status).toBe(2);
    expect(list().filter((file) => file.endsWith(".html"))).toEqual([]);
  });

  const report = (output, body, more = "") => `---\ntitle: t\n${more}output:\n  ${output}\n---\n${body}\n`;

  it("passes on the warnings of R and of Pandoc", () => {
    const { run } = project({
      "a.Rmd": Buffer.from(report(PLAIN, "Caf\xe9 and more"), "latin1"),
      "b.Rmd": report(PLAIN, "a\n\n[^unused]: b\n\n`r warning('mind this')`"),
    });
    expect(run(["a.Rmd", "--strict"])).toMatchObject({
      status: expect.toBeOneOf([1, 2]),
      stderr: expect.stringMatching(/UTF-8|invalid input/),
    });
    expect(run(["b.Rmd"]).stderr).toMatch(/warning: mind this[^]*warning: .*unused/);
  });

  it("takes a notebook under the name that R gives it", () => {
    const { run, read, list } = project({ "a.Rmd": report("html_notebook: default", "{#bgred a}") });
    expect(run(["a.Rmd", "--strict"]).stderr).toBe("highlight-html: wrote a.nb.html (1 tag)\n");
    expect(textsWith(read("a.nb.html"), "hh-bgred")).toEqual(["a"]);
    expect(list()).toEqual(["a.Rmd", "a.nb.html"]);
  });

  it.skipIf(!tools.bookdown)("takes every page of a book", () => {
    const { run, read } = project({
      "a.Rmd": report("bookdown::gitbook: default", "# One\n\n{#bgred a}\n\n# Two\n\n{#bgred b}"),
    });
    expect(run(["a.Rmd", "--strict"]).status).toBe(0);
    expect(["one.html", "two.html"].map((name) => textsWith(read(name), "hh-bgred"))).toEqual([["a"], ["b"]]);
    expect(run(["a.Rmd", "--check"]).status).toBe(0);
  });

  it("checks and pipes a page that is not self-contained", () => {
    const { run, list } = project({
      "a.Rmd": report(PLAIN.replace("}", ", lib_dir: libs}"), "![](p.svg)\n\n```{r f}\nplot(1)\n```"),
      "p.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
    });
    expect(run(["a.Rmd", "--check"]).status).toBe(1);
    expect(run(["a.Rmd", "-o", "-"]).stdout).toContain('src="data:image/png');
    expect(list()).toEqual(["a.Rmd", "p.svg"]);
    run(["a.Rmd"]);
    expect(run(["a.Rmd", "--check"]).status).toBe(0);
  });

  it("takes dates and times in ISO form only", () => {
    const params = "params:\n  d: !r as.Date('2020-01-01')\n  t: !r as.POSIXct('2020-01-01', tz = 'UTC')\n";
    const { run, read } = project({
      "a.Rmd": report(PLAIN, "{#bgred `r params$d + 1` `r format(params$t + 60, '%d %H:%M')`}", params),
    });
    expect(run(["a.Rmd", "--param", "d=2/3/2020"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("such as 2020-03-02"),
    });
    run(["a.Rmd", "--param", "d=2020-03-02", "--param", "t=2020-03-02T14:30+01:00"]);
    expect(textsWith(read("a.html"), "hh-bgred")).toEqual(["2020-03-03 02 13:31"]);
  });
});
