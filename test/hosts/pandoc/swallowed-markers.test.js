import { describe, expect, it } from "vitest";
import { FILTER } from "../../support/pandocs.js";
import { project, tools } from "../../support/project.js";

function convert(input, to, ...args) {
  return project().exec(tools.pandoc, ["-t", to, "--wrap=none", ...args], { input });
}

describe.skipIf(!tools.pandoc)("a marker that Pandoc takes for a TeX command's argument", () => {
  it("gives the tree of the unmarked source", () => {
    const source = String.raw`\noindent {#bgyellow New.} Text

See \ie {#bgyellow _this_, $x$ and "that" -- too} here, \label{a}{#bgyellow one}{#colred 1. two}.

> \newpage {#bgyellow Half} a sentence.

\clearpage {#bgyellow Whole.}

# End`;
    const { stdout, stderr } = convert(source, "markdown", "--filter", FILTER);
    expect(stderr).not.toContain("marker");
    const plain = source.replaceAll(/\{#\w+ (.*?)\}/g, "$1");
    expect(stdout.replaceAll(/\s+/g, " ")).toBe(convert(plain, "markdown").stdout.replaceAll(/\s+/g, " "));
  });

  it("leaves sound TeX alone", () => {
    const source = String.raw`\texttt{.bib files} \lstinline{#include <a>} \foo{#1 b} \href{#top}{up} {#bgyellow a}`;
    const { stdout, stderr } = convert(source, "markdown", "--filter", FILTER);
    expect(stderr).not.toContain("marker");
    expect(stdout).toBe(convert(source.replace("{#bgyellow a}", "a"), "markdown").stdout);
  });

  it("speaks of kable only where there is a table or a figure", () => {
    const { stderr } = convert(String.raw`\textbf{a {#bgyellow b}}`, "latex", "--filter", FILTER);
    expect(stderr).toContain("put the marker around the raw text");
  });

  it.each([
    ["\\noindent {#bgyellow New[^a]}\n\n[^a]: Note", "printed as typed"],
    ["\\newpage {#bgyellow New.} Next", "a paragraph ends"],
  ])("says what to write where it cannot know: %s", (source, risk) => {
    const { stderr } = convert(source, "latex", "--filter", FILTER);
    expect(stderr).toContain(risk);
    expect(stderr).toContain("write <#bgyellow text> there");
  });
});
