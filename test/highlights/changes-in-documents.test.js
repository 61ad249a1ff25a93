import { describe, expect, it } from "vitest";
import { filterDocument } from "../../src/hosts/pandoc/filter-document.ts";
import { colourlessParagraphs, unzip } from "../support/docx.js";
import { PANDOCS } from "../support/pandocs.js";
import { project, tools } from "../support/project.js";

const paper = (pick) => `---
title: A study of ${pick("small", "large")} birds
keywords: ${pick("one", "two")}
---

# ${pick("Old", "New")} methods here

We counted ${pick("50% & \\<w:b\\>", "all")} birds in "the wood" at dawn.[^a] So $x^${pick(2, 3)}$ holds.

${pick("This paragraph goes away.", "")}

1. first item stays${pick("\n1. second one vanishes", "")}
1. third item stays

See ![${pick("hidden", "unseen")} words](a.png) here.

\`\`\`r
x <- 1
y <- ${pick("mean", "median")}(x)
\`\`\`

| site  | n |
|-------|---|
| North | ${pick(10, 11)} |${pick("\n| East | 30 |", "")}
| West  | 40 |

[^a]: A note with ${pick("stale", "fresh")} words in it.
`;
const PIXEL = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);
const versions = () =>
  project({ "old.md": paper((old) => old), "new.md": paper((_, now) => now), "a.png": PIXEL });
const runsWith = (xml, property) =>
  Array.from(xml.matchAll(/<w:r>(.*?)<\/w:r>/gs), ([, run]) => run)
    .filter((run) => run.includes(property))
    .map((run) => run.replace(/<[^>]*>/g, "").trim())
    .filter(Boolean);

describe.skipIf(!tools.pandoc)("--since in Word and LaTeX", () => {
  const convert = (files, ...args) => {
    const { status, stderr } = files.run(["new.md", "--strict", ...args]);
    expect(status, stderr).toBe(0);
  };

  it("strikes what is gone and fills what is new, in every part of a Word file", () => {
    const files = versions();
    convert(files, "--since", "old.md", "--deletions", "-o", "marked.docx");
    const parts = unzip(files.bytes("marked.docx"));
    const xml = parts["word/document.xml"] + parts["word/footnotes.xml"];
    expect(runsWith(xml, "<w:strike/>").join("|")).toBe(
      "small|Old|50% &amp; &lt;w:b&gt;|x^2|This paragraph goes away.|second one vanishes|mean|10|East|30|stale",
    );
    expect(runsWith(xml, "FFE97F").join("|")).toBe("large|New|all|median|11|fresh");
  });

  it("leaves a document that has not changed as the plain conversion gives it", () => {
    const files = versions();
    const textOf = (name) => colourlessParagraphs(unzip(files.bytes(name))["word/document.xml"]);
    convert(files, "-o", "plain.docx");
    convert(files, "--since", "new.md", "--deletions", "-o", "same.docx");
    expect(textOf("same.docx")).toEqual(textOf("plain.docx"));
    expect(unzip(files.bytes("same.docx"))["word/document.xml"]).not.toContain("FFE97F");
  });
});

describe.each(PANDOCS.filter(({ isFound }) => isFound))("a comparison with $name", ({ convert }) => {
  async function compare(old, now) {
    const filter = async (markdown, earlier) => {
      const document = JSON.parse(await convert(markdown, "markdown", "json"));
      const comparison = { options: { since: "old", deletions: true }, pictureFolders: [], earlier };
      const locatorFor = () => () => ({ line: 1, column: 1 });
      const job = { format: "latex", options: {}, hasSections: false, chunks: [], locatorFor, comparison };
      return { document, ...(await filterDocument(document, job)) };
    };
    const { document, warnings } = await filter(now, (await filter(old)).version);
    const tex = await convert(JSON.stringify(document), "json", "latex");
    return { tex, warnings: warnings.map(({ message }) => message) };
  }
  const tabular = (rows) => `\\begin{tabular}{lr}\nsite & n\\\\\n${rows}\\end{tabular}`;

  it("keeps a replaced picture a figure, and marks its caption", async () => {
    const { tex, warnings } = await compare("![Birds](a.png)", "![Birds](b.png)");
    expect(tex).toMatch(/\\begin\{figure\}[^]*\\caption(?:\[.*\])?\{.*Band.*Birds/);
    expect(warnings).toEqual([]);
  });

  it("gives a removed item no number", async () => {
    const { tex } = await compare(
      "1. one stays\n1. gone for good\n1. two stays",
      "1. one stays\n1. two stays",
    );
    expect(tex.slice(tex.indexOf("\\begin{enumerate}"))).toMatch(
      /^(?:(?!\\item)[^])*\\item[^]*gone[^]*\\item\s+two/,
    );
    expect(tex.match(/\\item\s/g)).toHaveLength(2);
  });

  it("strikes old text in a raw table's cell, and a removed row after the table", async () => {
    const { tex, warnings } = await compare(
      tabular("North & 10\\%\\\\\nEast & 30\\\\\nWest & 40\\\\\n"),
      tabular("North & 11\\\\\nWest & 40\\\\\n"),
    );
    expect(tex).toMatch(/North & .*Band.*10\\%.*Band.*11[^]*\\end\{tabular\}[^]*Band.*East/);
    expect(warnings).toEqual([]);
  });

  it("keeps a reference of bookdown's whole", async () => {
    const { tex } = await compare("See \\@ref(fig:a) for more.", "See \\@ref(fig:b) for more.");
    expect(tex.match(/@ref.*?\)/g)).toEqual(["@ref(fig:b)"]);
  });

  it("says when raw text has changed, but not when its layout has", async () => {
    const raw = (space, word) => `\\begin{center}\\vspace{${space}}${word}\\end{center}\n\nText.`;
    expect((await compare(raw("1em", "Draft"), raw("2em", "Draft"))).warnings).toEqual([]);
    expect((await compare(raw("1em", "Draft"), raw("1em", "Final"))).warnings).toEqual([
      expect.stringContaining("changes in raw LaTeX text"),
    ]);
  });
});
