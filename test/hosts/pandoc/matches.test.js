import fs from "node:fs";
import { load } from "cheerio";
import { describe, expect, it } from "vitest";
import { unzip } from "../../support/docx.js";
import { project, tools } from "../../support/project.js";
import { FILTER } from "../../support/pandocs.js";

const CODE = `Call \`a < f(x)\`.

\`\`\`r
y <- 1
\`\`\`

\`\`\`{.r .numberLines}
z <- f(x) # "a<b"
\`\`\`

\`\`\`
  one

  f(x)  two
\`\`\`

\`\`\`r
y <- 2
\`\`\``;

/** Pandoc's output with the filter, and without. */
function convert(text, match, ...args) {
  const files = project({ "a.md": text, "highlight-html.config.json": JSON.stringify({ match }) });
  const run = (...more) => files.exec(tools.pandoc, ["a.md", "--wrap=none", ...args, ...more]);
  return { ...run("--filter", FILTER), files, plain: () => run().stdout };
}
const matched = ($) => Array.from($("[data-hh-match]"), (span) => $(span).text());
const shaded = (file) => {
  const $ = load(String(unzip(fs.readFileSync(file))["word/document.xml"]), { xml: true });
  return Array.from($("w\\:r:has(w\\:shd)"), (run) => $(run).text());
};

describe.runIf(tools.pandoc)("matches through Pandoc", () => {
  it("reads quotation marks, and leaves the others to Pandoc", () => {
    const text = 'She said "yes sir", and "a *big* [dog](u)[^1] ran".\n\n[^1]: Big dog.';
    const $ = load(convert(text, `'said "yes', "big dog" => #bgred`, "--html-q-tags").stdout);
    expect(matched($)).toEqual(["said ", "“yes", "big dog", "Big dog"]);
    expect($("q").text()).toBe("a big dog1 ran");
  });

  it("warns of words in citations that are written after the filter, and only of those", () => {
    const cited = (body) => `---\nreferences: [{ id: a, author: [{ family: Doe }], title: Cats }]\n${body}\n`;
    const text = cited("---\n\nDoe says so [@a].");
    const late = /^[^\n]*warning: a match cannot reach "Doe" in the citations[^\n]*\n$/;
    expect(convert(text, '"Doe" => bold').stderr).toMatch(late);
    expect(convert(cited('nocite: "@*"\n---\n\nBy Doe:'), '"Doe" => bold').stderr).toMatch(late);
    expect(convert(text, '"says" => bold').stderr).toBe("");
    const early = convert(text, '"Doe" => bold', "--citeproc");
    expect([early.stderr, matched(load(early.stdout))]).toEqual(["", ["Doe", "Doe", "Doe"]]);
  });

  it("finds nothing in text that is not shown", () => {
    const text = `---
header-includes: secret
author: [{ name: A, email: secret }]
references: [{ id: secret, title: secret }]
---

An ![secret](a.png) icon [@secret].

::: {#quarto-meta-markdown .hidden}
secret
:::`;
    const { stdout, stderr, plain } = convert(text, '"secret" => #bgred', "--to=json");
    expect(stderr).toMatch(/finds nothing/);
    expect(JSON.parse(stdout)).toEqual(JSON.parse(plain()));
  });

  it("adds only spans to the code of a page", () => {
    const { stdout, stderr, plain } = convert(CODE, '"f(x)", /a</ => #bgyellow in code', "-s", "-Mtitle=T");
    const $ = load(stdout.replace(/<!--\n?<(?:div|pre|code)[^]*?-->\n?/g, ""));
    expect([stderr, matched($).join("")]).toEqual(["", "f(x)f(x)a<f(x)"]);
    $("[data-hh-match]").each((_, span) => void $(span).replaceWith($(span).contents()));
    $("[data-highlight-html]").remove();
    const tidy = (page) => page.html().replace(/>\n*</g, "><");
    expect(tidy($)).toBe(tidy(load(plain())));
  });

  it("colours code without a language in Word, and names the rest", () => {
    const { files, stderr } = convert(CODE, '"f(x)" => #bgyellow in code', "-o", "a.docx");
    expect(stderr.match(/warning.*/g)).toEqual([expect.stringMatching(/code that has syntax colours/)]);
    expect(shaded(files.at("a.docx"))).toEqual(["f(x)", "f(x)"]);
    expect(files.exec(tools.pandoc, ["a.docx", "--to=plain"]).stdout).toMatch(/ {6}one\n\n {6}f\(x\) {2}two/);
  });

  it("takes a pattern in the metadata only in backticks", () => {
    const run = (match) => convert(`---\nhighlight-html:\n  match: '${match}'\n---\n\n1.5 125`, []);
    expect(run("/1\\.5/ => bold").stderr).toMatch(/error: .*put the whole match in backticks/);
    expect(matched(load(run("`/1\\.5/ => bold`").stdout))).toEqual(["1.5"]);
  });
});
