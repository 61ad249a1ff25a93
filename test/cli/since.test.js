import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { createHighlighter, highlightFile } from "../../src/index.ts";
import { ContentHighlighter } from "../../src/hosts/content.ts";
import { classesOf, nodesOf, page } from "../support/html.js";
import { FILTER } from "../support/pandocs.js";
import { isPosix, project, tools } from "../support/project.js";

const [OLD, NOW] = ["We fed the birds daily.", "We fed the young birds."];
const html = (text) => page(`<p>${text}</p>`);
const textOf = (node) => node.value ?? (node.nodeName === "img" ? "▣" : node.childNodes.map(textOf).join(""));
const marked = (text) =>
  nodesOf(text)
    .filter((node) => classesOf(node).includes("hh-changed"))
    .map(textOf);

/** A repository with `old` tagged as v1, and `now` in its work tree. */
function repository(old, now) {
  const site = project(old);
  const git = (...args) => site.exec("git", ["-c", "user.name=t", "-c", "user.email=t@example.org", ...args]);
  for (const args of [["init"], ["add", "."], ["commit", "-m", "First"], ["tag", "v1"]]) git(...args);
  for (const [name, content] of Object.entries(now)) site.write(name, content);
  return { ...site, git };
}
const snapshot = (site) => Object.fromEntries(site.list().map((name) => [name, site.read(name)]));

describe("files and folders", () => {
  it("counts the words, also when the page is up to date", () => {
    const site = project({ "a.html": html(NOW), "old.html": html(OLD) });
    const run = (...more) => site.run(["a.html", "--since", "old.html", ...more]);
    expect(run("--check").status).toBe(1);
    expect(run().stderr).toMatch(/updated a.html \(1 tag, 1 word added, 1 removed\)\n$/);
    expect(run().stderr).toMatch(/up to date \(1 word added, 1 removed\)\n$/);
    expect(site.run(["extract", "a.html", "changed"]).stdout).toBe("young\n");
  });

  it("names a site's new page, and leaves the earlier folder alone", () => {
    const site = project({
      "d/a.html": html(NOW),
      "b.html": html(NOW),
      "old/d/a.html": html(`{#bgred ${OLD}}`),
    });
    const before = site.read("old/d/a.html");
    const { stderr, status } = site.run([".", "--since", "old", "--strict"]);
    expect([status, stderr.split("\n")[0]]).toEqual([0, "b.html: new, so nothing in it is marked"]);
    expect([marked(site.read("d/a.html")), marked(site.read("b.html"))]).toEqual([["young"], []]);
    expect(site.read("old/d/a.html")).toBe(before);
    const { files } = JSON.parse(site.run([".", "--since", "old", "--json"]).stdout);
    expect(files.map((file) => file.new)).toEqual([true, false]);
    expect(site.run(["extract", "d/a.html", "changed", "--since", "old"]).stdout).toBe("young\n");
  });

  it.each([
    ["a.html --since old.md", /same kind/],
    ["a.html --since gone", /gone: there is no such file/],
    ["a.html --since other", /the folder other has no a.html/],
    ["a.html other --since old.html", /give --since a folder/],
    ["a.html --since old.html -o old.html", /is the earlier version/],
    ["a.html --deletions -o b.html", /needs --since/],
    ["a.html --since old.html --deletions -o a.html", /name it with -o/],
    ["a.md --since old.md", /the earlier version \(old.md.*\) failed/],
    ["a.html --since broken.html", /the earlier version.* failed/],
    ["a.html --since old.html --playground", /works only in the command/],
  ])("%s stops and writes nothing", (line, message) => {
    const site = project({
      "a.html": html(NOW),
      "a.md": NOW,
      "old.html": html(OLD),
      "old.md": "---\nhighlight-html: {nonsense: 1}\n---\n",
      "broken.html": page('<style type="text/scss">#x { color: $none }</style>'),
      "other/b.html": html(OLD),
    });
    const before = snapshot(site);
    expect(site.run(line.split(" "), { timeout: 20_000 })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(snapshot(site)).toEqual(before);
  });

  it("takes a config file's path from that file, and an old front matter's tags for markers", () => {
    const site = project({
      "highlight-html.config.json": '{"since": "old.md"}',
      "old.md": `---\nhighlight-html: {tags: "#x {color: red}"}\n---\n{#x ${OLD}}`,
      "sub/a.md": `\n\n${NOW}`,
    });
    expect(site.run(["a.md"], { cwd: site.at("sub") }).stderr).toContain("1 word added, 1 removed");
    const passages = JSON.parse(site.run(["extract", "sub/a.md", "changed", "--json"]).stdout);
    expect(passages).toMatchObject([{ text: "young", line: 3 }]);
  });

  it("works in highlightFile, and stops where there is no file", async () => {
    const site = project({ "a.md": NOW, "old.md": OLD });
    const result = await highlightFile(site.at("a.md"), { since: site.at("old.md") });
    expect(marked(result.html)).toEqual(["young"]);
    await expect(createHighlighter({ since: "v1" })).rejects.toThrow(/highlightFile/);
    expect(() => new ContentHighlighter({ since: "v1" })).toThrow(/--since/);
  });

  it.skipIf(!tools.pandoc)("stops the Pandoc filter", () => {
    const site = project({ "a.md": NOW, "highlight-html.config.json": '{"since": "v1"}' });
    expect(site.exec(tools.pandoc, ["a.md", "--filter", FILTER]).stderr).toContain(
      "works only in the command",
    );
  });
});

describe("git", () => {
  it("joins Markdown files, follows a rename, tells a changed picture, and only reads", () => {
    const pictures = "![](<my fig.png>)\n\nSame.\n\n![](same.png)\n";
    const site = repository(
      { "a.md": `${OLD}\n\n${pictures}`, "b.md": "The end.\n", "my fig.png": "1", "same.png": "2" },
      { "a.md": `${NOW}\n\n${pictures}`, "my fig.png": "3" },
    );
    site.git("mv", "b.md", "c.md");
    const before = snapshot(site);
    expect(marked(site.run(["a.md", "c.md", "--since", "v1", "-o", "-"]).stdout)).toEqual(["young", "▣"]);
    expect(snapshot(site)).toEqual(before);
  });

  it("prefers a file to a revision, and gives git no option", () => {
    const site = repository({ "a.html": html(OLD) }, { "a.html": html(NOW), v1: html(NOW) });
    expect(site.run(["a.html", "--since", "v1"]).stderr).toContain("0 words added");
    for (const name of ["--all", "v2", "HEAD:a.html"]) {
      expect(site.run(["a.html", `--since=${name}`]).stderr).toContain("git has no such revision");
    }
  });

  it.skipIf(!isPosix)("starts a few processes for a whole site, and leaves no copy", () => {
    const pages = (text) =>
      Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`s/${n}.html`, html(text)]));
    const site = repository(pages(OLD), pages(NOW));
    fs.mkdirSync(site.at("tmp"));
    const env = { GIT_TRACE: site.at("trace"), TMPDIR: site.at("tmp"), NODE_DISABLE_COMPILE_CACHE: "1" };
    expect(site.run(["s", "--since", "v1"], { env }).stderr).toContain("30 words added, 30 removed");
    expect(site.read("trace").match(/built-in: git/g).length).toBeLessThan(7);
    expect(site.list("tmp")).toEqual([]);
  });

  it.skipIf(!tools.rmarkdown)("runs old R Markdown in a copy, with its own child and today's data", () => {
    const report = (code) =>
      `---\ntitle: T\n---\n\nThe count is \`r readLines("../n.txt")\` today.\n\n\`\`\`{r, child="part.Rmd"}\n\`\`\`\n\n` +
      `\`\`\`{r, echo=FALSE}\nplot(1:3)\n\`\`\`\n\n${code}`;
    const writing =
      '```{r, include=FALSE, cache=TRUE}\nwriteLines("0", "../n.txt"); file.create("made")\n```\n';
    const site = repository(
      { "doc/a.Rmd": report(writing), "doc/part.Rmd": OLD, "n.txt": "1\n" },
      {
        "doc/a.Rmd": report(""),
        "doc/part.Rmd": NOW,
        "n.txt": "2\n",
        "highlight-html.config.json": '{"since": "v1"}',
      },
    );
    const before = snapshot(site);
    const { stdout, stderr } = site.run(["doc/a.Rmd", "-o", "-"]);
    expect(stderr).toContain("1 word added, 1 removed");
    expect(marked(stdout)).toEqual(["young"]);
    expect(snapshot(site)).toEqual(before);
  });
});
