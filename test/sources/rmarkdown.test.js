import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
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

describe.skipIf(!tools.rmarkdown)("with R", () => {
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
});
