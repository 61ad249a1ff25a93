import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { colourlessParagraphs, unzip } from "../../support/docx.js";
import { MANUSCRIPT, MANUSCRIPT_FOLDER, withMarkers } from "../../support/manuscript.js";
import { project, tools } from "../../support/project.js";

/* The oracle is what plain Pandoc makes of the unmarked source. */

/** As the command sets it. Pandoc 3 writes more LaTeX when it is set. */
const env = { ...process.env, SOURCE_DATE_EPOCH: "315532800" };
const FILES = Object.fromEntries(
  ["references.bib", "growth.png"].map((name) => [name, fs.readFileSync(path.join(MANUSCRIPT_FOLDER, name))]),
);

function paragraphsOf(docx) {
  const files = unzip(docx);
  return ["word/document.xml", "word/footnotes.xml"].flatMap((part) => colourlessParagraphs(files[part]));
}

/** Our output and Pandoc's own: the text of a .tex, or the paragraphs of a .docx without their colours. */
function bothOf(extension, ours, theirs = ours) {
  const { run, exec, read, bytes } = project({ ...FILES, "ours.md": ours, "theirs.md": theirs });
  const { stdout } = run(["ours.md", "-o", `ours.${extension}`, "--json"]);
  const citeproc = theirs.includes("bibliography:") ? ["--citeproc"] : [];
  exec("pandoc", ["theirs.md", "-s", ...citeproc, "-o", `theirs.${extension}`], { env });
  const [mine, plain] = [`ours.${extension}`, `theirs.${extension}`].map((file) =>
    extension === "tex" ? read(file) : paragraphsOf(bytes(file)),
  );
  expect(plain.length).toBeGreaterThan(0);
  return { mine, plain, warnings: JSON.parse(stdout).files[0].warnings };
}

describe.runIf(tools.pandoc)("the command keeps what plain Pandoc keeps", { timeout: 120_000 }, () => {
  it("of a manuscript, in LaTeX", () => {
    const { mine, plain, warnings } = bothOf("tex", MANUSCRIPT);
    expect(mine).toBe(plain);
    expect(warnings).toEqual([]);
  });

  it.each([1, 2])("of a manuscript with markers from seed %i, in Word", (seed) => {
    // Pandoc 2 gives a span's language to no run, but a coloured run gets it.
    const source = MANUSCRIPT.replace(/\{lang=\w+\}/g, "{.foreign}");
    // Plain Pandoc leaves an environment out of Word unless it is written as a formula.
    const withFormula = source.replace(/\\begin\{align\}[^]*\\end\{align\}/, (tex) => `$$${tex}$$`);
    const { mine, plain, warnings } = bothOf(
      "docx",
      withMarkers(source, seed, { tags: ["#bgyellow", "#bgnavy"] }),
      withFormula,
    );
    expect(mine).toEqual(plain);
    expect(warnings.filter(({ code }) => code !== "unshown-look")).toMatchObject([
      { message: expect.stringContaining('"\\ref{fig:growth}" and 1 more') },
    ]);
  });

  it.each([
    ["a title block", "% A *title*\n% The Pond Group\n\ntext"],
    [
      "macros in the preamble",
      "---\nheader-includes: \\newcommand{\\R}{\\mathbb{R}}\nnumbersections: no\n---\n$\\R$",
    ],
    [
      "blocks that CommonMark would split",
      [
        "One\n<!-- note -->\nparagraph\n$$\na\n$$\nto here.",
        "a. item\n   - inner\nb. item",
        "\\begin{tabular}{l}\nx\n- y\n# z\n\\end{tabular}",
        "----- -----\n1     2\n\n- 3   4\n----- -----",
        "-------\n  Head\n-------\n  one\n\n  two\n-------",
        "---\nsubject: later\nkeywords:\n- a\n---",
        '```{.r .numberLines startFrom="7"}\nx\n```',
        "# 1. Ids\n\n[link](#ids) [@a, p. 5]",
      ].join("\n\n"),
    ],
  ])("of %s", (_name, source) => {
    const { mine, plain } = bothOf("tex", source);
    expect(mine).toBe(plain);
  });

  it("of the widths of pipe tables whose tags make a line too long", () => {
    const typed = (...rows) => `| a | b |\n|---|--:|\n${rows.map((row) => `| ${row} |\n`).join("")}`;
    /** As knitr::kable writes a table. */
    const padded = (...rows) => {
      const widths = [0, 1].map((at) => Math.max(...rows.map((row) => row[at].length)) + 1);
      const lines = rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at])));
      lines.splice(
        1,
        0,
        widths.map((width) => ":".padEnd(width, "-")),
      );
      return lines.map((line) => `|${line.join("|")}|\n`).join("");
    };
    const x = (length) => "x".repeat(length);
    const source = (tag, open, close) =>
      [
        typed(`${x(32)} | ${x(33)}${tag}`),
        typed(`${x(33)} | ${x(33)}${tag}`),
        typed(`${open}${x(30)}${close} | ${x(33)}`, "1 | 2"),
        padded(["a", "b"], [x(40), "1"], ["2", x(25) + tag]),
        padded(["a", "b"], [x(60), "1"], ["2", x(25) + tag]),
      ].join("\n");
    const { mine, plain } = bothOf("tex", source(" #bgred", "{#colred ", "}"), source("", "", ""));
    const columnsOf = (tex) => tex.match(/\\begin\{longtable\}[^]*?@\{\}\}/g);
    expect(columnsOf(mine)).toEqual(columnsOf(plain));
    expect(columnsOf(plain).map((columns) => columns.includes("real"))).toEqual([
      false,
      true,
      false,
      false,
      true,
    ]);
  });

  it("of an aligned table that holds a mark and a placeholder", () => {
    const table = (...cells) =>
      `+--------------------+---+\n| Head               | b |\n+====================+===+\n${cells.map((cell) => `| ${cell.padEnd(18)} | 1 |\n+--------------------+---+\n`).join("")}`;
    const front = "---\ncity: Rio & Co\n---\n";
    const { mine, plain } = bothOf(
      "docx",
      front + table("==a==", "{{< meta city >}}"),
      front + table("a", "Rio & Co"),
    );
    expect(mine).toEqual(plain);
  });
});
