import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { filterDocument } from "../../../src/hosts/pandoc/filter-document.ts";
import { colourlessParagraphs, unzip } from "../../support/docx.js";
import { MANUSCRIPT, MANUSCRIPT_FOLDER, withMarkers } from "../../support/manuscript.js";
import { pandoc3 } from "../../support/pandocs.js";
import { project, tools } from "../../support/project.js";

/* Take the colours out, and what is left is what the unmarked source gives. */

const SEEDS = Array.from({ length: Number(process.env.MANUSCRIPT_SEEDS ?? 3) }, (_, at) => at + 1);
const FILES = Object.fromEntries(
  ["references.bib", "growth.png"].map((name) => [name, fs.readFileSync(path.join(MANUSCRIPT_FOLDER, name))]),
);

/** Both read Markdown as far as citeproc, which goes before the filter, and write a tree as Word. */
const CONVERTERS = [
  {
    name: "the installed Pandoc",
    isFound: Boolean(tools.pandoc),
    read: async (input) => project(FILES).exec(tools.pandoc, ["--citeproc", "-t", "json"], { input }).stdout,
    async writeWord(input) {
      const { exec, bytes } = project(FILES);
      exec(tools.pandoc, ["-f", "json", "-N", "-o", "a.docx"], { input });
      return bytes("a.docx");
    },
  },
  {
    name: "Pandoc 3",
    isFound: Boolean(tools.pandoc3),
    read: async (input) =>
      (await pandoc3({ from: "markdown", to: "json", citeproc: true }, input, blobs())).stdout,
    async writeWord(input) {
      const options = { from: "json", to: "docx", "number-sections": true, "output-file": "a.docx" };
      return Buffer.from(await (await pandoc3(options, input, blobs())).files["a.docx"].arrayBuffer());
    },
  },
];

function blobs() {
  return Object.fromEntries(Object.entries(FILES).map(([name, bytes]) => [name, new Blob([bytes])]));
}

const OUR_RAW = /HighlightHtml|data-highlight-html|^<!--$|^-->$|^$/;
const QUOTES = { SingleQuote: "‘’", DoubleQuote: "“”" };
const UNESCAPED = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"' };
const isOurSpan = ([id, classes, pairs]) =>
  (id === "" || classes.includes(`hh-${id}`)) &&
  classes.every((name) => name.startsWith("hh-")) &&
  pairs.every(([key]) => key.startsWith("data-hh-"));

/**
 * The tree without our spans and raw nodes. Where a format's colours need another spelling of the same text, both
 * trees get one spelling: quotes as marks, Word's runs and code as text, and LaTeX's lines as nothing.
 */
function colourless(part, format) {
  if (typeof part !== "object" || part === null) return part;
  if (!Array.isArray(part)) {
    return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, colourless(value, format)]));
  }
  let isHidden = false;
  const opened = (node) => {
    const { t, c } = node ?? {};
    const text = (c) => (isHidden ? [] : [{ t: "Str", c }]);
    if (t === "Space" || t === "SoftBreak") return text(" ");
    if (t === "Str") return text(c);
    if (t === "Span" && isOurSpan(c[0])) return c[1].flatMap(opened);
    if (t === "Quoted") {
      return [...text(QUOTES[c[0].t][0]), ...c[1].flatMap(opened), ...text(QUOTES[c[0].t][1])];
    }
    if (t === "Math") {
      return [{ t, c: [c[0], c[1].replace(/^\\hbox\{\{\\Highl.*?displaystyle ([^]*)\n\$\}\}$/, "$1")] }];
    }
    if (t === "Code" && format === "docx") return text(c[1]);
    if (format === "latex") {
      if (t === "Code") return [{ t, c: c[1] }];
      if (t === "Underline" || t === "Strikeout" || t === "SmallCaps") return c.flatMap(opened);
      if (t === "Span" && c[0][1].includes("smallcaps")) return c[1].flatMap(opened);
    }
    if (t !== "RawInline" && t !== "RawBlock") return [colourless(node, format)];
    if (c[1] === "<!--" || c[1] === "-->") isHidden = c[1] === "<!--";
    if (c[0] !== "openxml" || OUR_RAW.test(c[1])) return OUR_RAW.test(c[1]) ? [] : [node];
    return text(c[1].replace(/<[^>]*>/g, "").replace(/&\w+;/g, (name) => UNESCAPED[name]));
  };
  const nodes = [];
  for (const node of part.flatMap(opened)) {
    if (node?.t === "Str" && nodes.at(-1)?.t === "Str") nodes.at(-1).c += node.c;
    else nodes.push(node);
  }
  // TeX drops the spaces beside a line's end.
  const endsLine = (node) => node?.t === "LineBreak" || node?.c?.[0]?.t === "DisplayMath";
  for (const [at, node] of format === "latex" ? nodes.entries() : []) {
    if (node?.t === "Str" && endsLine(nodes[at - 1])) node.c = node.c.trimStart();
    if (node?.t === "Str" && endsLine(nodes[at + 1])) node.c = node.c.trimEnd();
  }
  return nodes.filter((node) => node?.t !== "Str" || node.c !== "");
}

async function throughFilter(json, format) {
  const document = JSON.parse(json);
  const job = { format, options: { cache: false }, hasSections: true, chunks: [] };
  const { counts, warnings } = await filterDocument(document, { ...job, locatorFor: () => () => ({}) });
  expect(counts.tagged).toBeGreaterThan(40);
  expect(warnings.filter(({ code }) => code !== "unshown-look" && code !== "low-contrast")).toEqual([]);
  return document;
}

describe.each(CONVERTERS)("a marked manuscript, read by $name", ({ isFound, read, writeWord }) => {
  const trees = new Map();
  const treeOf = (seed) => {
    if (!trees.has(seed)) trees.set(seed, read(seed ? withMarkers(MANUSCRIPT, seed) : MANUSCRIPT));
    return trees.get(seed);
  };
  const linesOf = ({ meta, blocks }, format) => {
    const fields = Object.entries(meta).filter(([key]) => key !== "header-includes");
    return colourless([...fields, ...blocks], format).map((part) => JSON.stringify(part));
  };

  it.runIf(isFound).each(["html", "latex", "docx"])("keeps its tree for %s", async (format) => {
    const unmarked = linesOf(JSON.parse(await treeOf()), format);
    for (const seed of SEEDS) {
      expect(linesOf(await throughFilter(await treeOf(seed), format), format), `seed ${seed}`).toEqual(
        unmarked,
      );
    }
  });

  it.runIf(isFound)("keeps its paragraphs in Word", async () => {
    const paragraphsOf = async (json) => {
      const files = unzip(await writeWord(json));
      const xml = files["word/document.xml"] + files["word/footnotes.xml"];
      // Pandoc 2 forgets the language of a span, which a coloured run has.
      // Early releases of Pandoc 3 leave the document's language to the styles, which means the same.
      const idle = read === CONVERTERS[0].read ? /<w:lang [^>]*>/g : /<w:lang w:val="en-GB" ?\/>/g;
      return colourlessParagraphs(xml.replace(idle, ""));
    };
    const unmarked = await paragraphsOf(await treeOf());
    expect(unmarked.length).toBeGreaterThan(100);
    for (const seed of SEEDS) {
      const marked = JSON.stringify(await throughFilter(await treeOf(seed), "docx"));
      expect(await paragraphsOf(marked), `seed ${seed}`).toEqual(unmarked);
    }
  });
});
