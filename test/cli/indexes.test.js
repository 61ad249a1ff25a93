import { describe, expect, it } from "vitest";
import { project, tools } from "../support/project.js";

const PAGE = "<p>{#bgred a}</p><table><tr><td>1 #bggold</table>";
const FILES = {
  "site/a.html": PAGE,
  "site/search.json": String.raw`[ {"text":"\u00e9 {#bgred \"a\"\n} \u003c#bgred b\u003e 1 #bggold #other", "n": 1.0, "code": "{#bgnavy c}"}, "<p>{#bgred d}</p><code>{#bgred e}</code>" ]`,
  "site/posts/index.xml":
    '<?xml version="1.0"?><rss><title>{#bgred a} &amp; b</title><d>&lt;p&gt;&amp;lt;#bgred c&amp;gt;&lt;/p&gt;</d><e><![CDATA[<p>{#bgred d}</p>]]></e></rss>',
  "site/data.json": '"{#bgred a}"',
  "site/other.xml": "<data>{#bgred a}</data>",
};

it("--indexes takes out the signs and keeps every other byte", () => {
  const { run, read } = project(FILES);
  expect(run(["site"]).stderr).toMatch(
    /; markers are left in site.posts.index\.xml and 1 other file, which --indexes cleans\n$/,
  );
  expect(run(["site", "--indexes", "--check"]).status).toBe(1);
  expect(read("site/search.json")).toBe(FILES["site/search.json"]);

  expect(run(["site", "--indexes", "--strict"]).stderr).toBe(
    "highlight-html: 2 files updated, 1 up to date\n",
  );
  expect(read("site/search.json")).toBe(
    String.raw`[ {"text":"\u00e9 \"a\"\n b 1 #other", "n": 1.0, "code": "{#bgnavy c}"}, "<p>d</p><code>{#bgred e}</code>" ]`,
  );
  expect(read("site/posts/index.xml")).toBe(
    '<?xml version="1.0"?><rss><title>a &amp; b</title><d>&lt;p&gt;c&lt;/p&gt;</d><e><![CDATA[<p>d</p>]]></e></rss>',
  );
  for (const name of ["site/data.json", "site/other.xml"]) expect(read(name)).toBe(FILES[name]);
  expect(run(["site"]).stderr).not.toContain("--indexes");
});

it("--indexes follows -o and --ignore", () => {
  const { run, read, list } = project(FILES);
  run(["site", "--indexes", "-o", "pub", "--ignore", "posts"]);
  expect(list("pub")).toEqual(["a.html", "search.json"]);
  expect(read("site/search.json")).toBe(FILES["site/search.json"]);
});

describe("the real index", () => {
  const TEXT = "We found {#bgred a **lot**} and <#bgnavy more>.\n\n|n|\n|-|\n|25 #bggold|\n";
  const check = ({ run, read }, folder, index) => {
    expect(read(`${folder}/${index}`)).toContain("#bgred");
    expect(run([folder, "--indexes", "--strict"]).status).toBe(0);
    expect(read(`${folder}/${index}`)).not.toContain("#bg");
    expect(read(`${folder}/${index}`)).toContain("We found a");
    if (index.endsWith(".json")) JSON.parse(read(`${folder}/${index}`));
  };

  it.skipIf(!tools.mkdocs)("of MkDocs", () => {
    const files = project({ "mkdocs.yml": "site_name: s", "docs/index.md": `# T\n\n${TEXT}` });
    files.exec(tools.mkdocs, ["build", "-q"]);
    check(files, "site", "search/search_index.json");
  });

  it.skipIf(!tools.bookdown)("of bookdown", () => {
    const files = project({
      "index.Rmd": `---\ntitle: t\nsite: bookdown::bookdown_site\n---\n# T\n\n${TEXT}`,
    });
    files.exec(tools.bookdown, [
      "-e",
      "bookdown::render_book('index.Rmd', 'bookdown::gitbook', quiet = TRUE)",
    ]);
    check(files, "_book", "search_index.json");
  });

  it.skipIf(!tools.hugo)("of Hugo's feed", () => {
    const files = project({
      "config.toml": 'title = "s"',
      "layouts/_default/single.html": "{{ .Content }}",
      "content/a.md": `---\ntitle: a\n---\n${TEXT}`,
    });
    files.exec(tools.hugo, ["--quiet"]);
    check(files, "public", "index.xml");
  });
});

it("--indexes leaves a word that only looks like a hashtag", () => {
  const { run, read } = project({ "s/a.html": "{#hot a}", "s/search.json": '"see #hot and 25 #hot"' });
  run(["s", "--indexes", "-t", "#hot { color: red }"]);
  expect(read("s/search.json")).toBe('"see #hot and 25"');
});

it("--indexes finds a sign that is alone in its string, however it is escaped", () => {
  const strings = String.raw`["\u007b#bgred a\u007d","&lt;#bgred b&gt;","1\t#bggold","2 #bggold","a.b#c"]`;
  const { run, read } = project({ "s/a.html": PAGE, "s/search.json": strings });
  run(["s", "--indexes"]);
  expect(read("s/search.json")).toBe('["a","b","1","2","a.b#c"]');
});
