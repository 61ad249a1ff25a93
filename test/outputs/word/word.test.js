import path from "node:path";
import { Parser } from "htmlparser2";
import { beforeAll, describe, expect, it } from "vitest";
import { BLACK, rgba, WHITE } from "../../../src/styling/color/rgba.ts";
import { noAttr } from "../../../src/bridge/pandoc-tree/pandoc-nodes.ts";
import { writeWordLooks } from "../../../src/outputs/word/word.ts";
import { unzip } from "../../support/docx.js";
import { inPdf, unreadable } from "../../support/pixels.js";
import { project, ROOT, tools } from "../../support/project.js";

const FILTER = path.join(ROOT, "bin", "highlight-html-pandoc.js");
const DARK = { fill: rgba(0, 0, 128), color: WHITE };
const LIGHT = { fill: rgba(255, 215, 0), color: BLACK };

describe("the tree", () => {
  const looks = new Map();
  const attrWith = (look, attr = noAttr()) => (look && looks.set(attr, look), attr);
  const str = (c) => ({ t: "Str", c });
  const plain = (...c) => ({ t: "Plain", c });
  const span = (look, content, attr) => ({ t: "Span", c: [attrWith(look, attr), content] });
  const cell = (look, blocks, rows = 1, columns = 1) => [
    attrWith(look),
    { t: "AlignDefault" },
    rows,
    columns,
    blocks,
  ];
  const word = (look, ...spans) => cell(look, [plain(str("word"))], ...spans);
  const table = (width, ...rows) => ({
    t: "Table",
    c: [
      noAttr(),
      [null, []],
      Array(width).fill([{ t: "AlignRight" }, { t: "ColWidthDefault" }]),
      [noAttr(), []],
      [[noAttr(), 0, [], rows.map((cells) => [noAttr(), cells])]],
      [noAttr(), []],
    ],
  });
  const nodesIn = (part) =>
    typeof part === "object" && part !== null ? [part, ...Object.values(part).flatMap(nodesIn)] : [];
  const rawIn = (part) =>
    nodesIn(part)
      .filter(({ t }) => t === "RawInline" || t === "RawBlock")
      .map(({ c }) => c[1])
      .join("");

  function write(blocks, { meta = {}, api = 22 } = {}) {
    const said = new Set();
    const document = { "pandoc-api-version": [1, api], meta, blocks };
    writeWordLooks({
      document,
      format: "docx",
      looks,
      standard: "apca",
      cannotShow: (what) => said.add(what),
    });
    return { xml: rawIn(blocks), said: [...said], nodes: nodesIn(blocks) };
  }
  const writeSpan = (look, ...content) => write([plain(span(look, content))]);

  it("writes a phrase as one run, with its text as text", () => {
    expect(writeSpan(DARK, str("<a>&\u0001\uD800😀"), { t: "Space" }, str("b\u00ADc")).xml).toBe(
      '<w:r><w:rPr><w:color w:val="FFFFFF"/><w:shd w:val="clear" w:color="auto" w:fill="000080"/></w:rPr>' +
        '<w:t xml:space="preserve">&lt;a&gt;&amp;😀 b</w:t><w:softHyphen/><w:t xml:space="preserve">c</w:t></w:r>',
    );
  });

  it("puts every property in the schema's order", () => {
    const look = {
      ...DARK,
      weight: "700",
      style: "oblique",
      decoration: "underline overline line-through",
    };
    const pairs = Object.entries({ "custom-style": 'My "Style"', lang: "he", dir: "rtl" });
    const content = [{ t: "Superscript", c: [str("字")] }];
    const { xml, said } = write([plain(span(look, content, ["", ["smallcaps"], pairs]))]);
    expect(xml.match(/(?<=<w:)\w+/g).slice(2, -1)).toEqual(ORDER.rPr.filter((name) => name !== "highlight"));
    expect(xml).toContain('<w:rStyle w:val="My&quot;Style&quot;"/>');
    expect(said).toEqual(["overlines"]);
  });

  it("gives a run the document's language under Pandoc 3", () => {
    const meta = { lang: { t: "MetaInlines", c: [str("de-DE")] } };
    const xmlFor = (api) => write([plain(span(DARK, [str("a")]))], { meta, api }).xml;
    expect(xmlFor(23)).toContain('<w:lang w:val="de-DE"/>');
    expect(xmlFor(22)).not.toContain("w:lang");
  });

  it("pads a box with filled spaces", () => {
    const { xml } = writeSpan({ ...DARK, padding: ["0", "0.5em", "0", "3px"] }, str("a"));
    expect(xml.match(/(?<=000080"\/><\/w:rPr><w:t [^>]*>)[^<]+/g)).toEqual(["\u00A0", "a", "\u00A0\u00A0"]);
  });

  it("leaves text without a colour to Pandoc", () => {
    const { xml, nodes } = writeSpan({ weight: "bold", decoration: "underline" }, str("a"));
    expect(xml).toBe("");
    expect(nodes.flatMap(({ t }) => t ?? [])).toEqual(["Plain", "Span", "Underline", "Strong", "Str"]);
  });

  it("takes styles back", () => {
    const { xml } = writeSpan({ weight: "normal", style: "normal", decoration: "none" }, str("a"));
    for (const name of ["b", "i", "strike"]) expect(xml).toContain(`<w:${name} w:val="0"/>`);
    expect(xml).toContain('<w:u w:val="none"/>');
  });

  it("keeps the look out of notes, comments, descriptions and maths", () => {
    const { xml, said } = writeSpan(
      DARK,
      { t: "Note", c: [plain(str("note"))] },
      span(undefined, [str("comment")], ["", ["comment-start"], []]),
      { t: "Image", c: [noAttr(), [span(DARK, [str("description")])], ["a.png", ""]] },
      { t: "Math", c: [{ t: "InlineMath" }, "x"] },
    );
    expect([xml, said]).toEqual(["", ["colours on maths"]]);
  });

  it("writes deleted text as deleted", () => {
    expect(writeSpan(DARK, span(undefined, [str("a")], ["", ["deletion"], []])).xml).toContain("<w:delText ");
  });

  it("keeps light text off the yellow of Pandoc 3's marks", () => {
    const marked = () => [plain(span(DARK, [span(undefined, [str("a")], ["", ["mark"], []])]))];
    expect(write(marked(), { api: 23 }).xml).not.toContain("FFFFFF");
    expect(write(marked()).xml).toContain("FFFFFF");
  });

  it("colours the caption of Pandoc 3's figures, and passes unknown nodes through", () => {
    const unknown = { t: "Future", c: [1, { a: null }] };
    const figure = { t: "Figure", c: [noAttr(), [null, [plain(span(DARK, [str("a"), unknown]))]], []] };
    const { xml, nodes } = write([figure], { api: 23 });
    expect(xml).toContain("000080");
    expect(nodes).toContainEqual({ t: "Future", c: [1, { a: null }] });
  });

  it("leaves metadata alone that only becomes a property", () => {
    const meta = { subject: { t: "MetaInlines", c: [span(DARK, [str("a")])] } };
    write([], { meta });
    expect(rawIn(meta)).toBe("");
  });

  it("carries a fill through the rows that a cell spans", () => {
    const { xml } = write([table(3, [word(), word(LIGHT, 2, 2)], [word()], [word(DARK, 1, 3)])]);
    const gold = '<w:shd w:val="clear" w:color="auto" w:fill="FFD700"/>';
    for (const merge of ["restart", "continue"]) {
      expect(xml).toContain(`<w:tcPr><w:gridSpan w:val="2"/><w:vMerge w:val="${merge}"/>${gold}</w:tcPr>`);
    }
  });

  it.each([
    ["a short row", () => table(3, [word(), word(DARK)])],
    ["a long row", () => table(1, [word(), word(DARK)])],
    ["a span beyond the last row", () => table(2, [word(), word(DARK, 2)])],
    ["a note on a dark fill", () => table(2, [word(), cell(DARK, [plain(str("a"), { t: "Note", c: [] })])])],
    ["two paragraphs in the corner", () => table(1, [cell(DARK, [plain(str("a")), plain(str("b"))])])],
  ])("fills only the text with %s, and says so", (_, make) => {
    const { xml, said } = write([make()]);
    expect(xml).toMatch(/^(<w:r><w:rPr><w:color w:val="FFFFFF"\/><w:shd [^>]*000080.*?<\/w:r>)+$/);
    expect(said).toHaveLength(1);
  });

  it("adds no empty paragraph before display maths in the corner", () => {
    const maths = { t: "Math", c: [{ t: "DisplayMath" }, "x"] };
    expect(write([table(1, [cell(LIGHT, [plain(maths)])])]).xml).toBe("");
  });

  it("colours a long table and a long passage", () => {
    const rows = Array.from({ length: 20_000 }, () => [word(LIGHT), word(DARK)]);
    const words = Array.from({ length: 200_000 }, () => str("a"));
    const blocks = [table(2, ...rows), plain(span(DARK, words))];
    const document = { "pandoc-api-version": [1, 22], meta: {}, blocks };
    writeWordLooks({ document, looks, standard: "apca", cannotShow() {} });
    expect([rawIn(rows.at(-1)), rawIn(blocks[1])]).toEqual(Array(2).fill(expect.stringContaining("000080")));
  });
});

/** The schema's order, for the elements that these documents have. */
const ORDER = {
  rPr: "rStyle rFonts b bCs i iCs smallCaps strike color highlight u shd vertAlign rtl lang".split(" "),
  pPr: ["pStyle", "numPr", "pBdr", "shd", "bidi", "spacing", "jc"],
  tcPr: ["gridSpan", "vMerge", "shd"],
};

/** What Word would refuse. Order counts only beside a colour, since Pandoc 2 breaks it in its own properties. */
function faultsIn(xml) {
  const faults = [];
  const open = [[]];
  const parser = new Parser(
    {
      oncomment: (text) => text.includes("--") && faults.push(`a broken comment: ${text}`),
      onopentag(name) {
        open.at(-1).push(name.replace("w:", ""));
        open.push([]);
      },
      onclosetag(name, isImplied) {
        const children = open.pop();
        const own = name.replace("w:", "");
        const ranks = children.map((child) => ORDER[own]?.indexOf(child));
        const isOurs = own in ORDER && children.some((child) => child === "shd" || child === "color");
        if (isImplied && !xml.startsWith("/>", parser.endIndex - 1)) faults.push(`${name} is left open`);
        if (isOurs && ranks.some((rank, at) => rank <= (ranks[at - 1] ?? -1))) {
          faults.push(`order: ${children}`);
        }
        if (children.lastIndexOf(`${own}Pr`) > 0) faults.push(`properties out of place: ${children}`);
        if (own === "tc" && children.at(-1) !== "p") faults.push(`a cell ends in ${children.at(-1)}`);
      },
    },
    { xmlMode: true },
  );
  parser.end(xml);
  return faults;
}

describe.skipIf(!tools.pandoc)("through Pandoc", () => {
  const SOURCE = `---
title: The {#bgnavy alpha \`--flag\` & more} title
author: "{#colred Bravo}"
abstract: An {#bggold abstract} too
references:
  - { id: doe, type: book, title: Book, author: [{ family: Doe }], issued: 2020 }
---

# Heading {#bgnavy charlie}

Before {#bgnavy delta *echo* "quoted" \`foxtrot\` [golf](https://example.org) note[^1] $x^2$ [@doe] 中文
[שלום]{dir=rtl} [styled]{#anchor custom-style="My Style"} a<b\\
hotel {#bggold india}} and {#boxred juliet}

::: {custom-style="wide--table"}

| kilo #bgnavy | lima #bgnavy |
|--------------|-------------:|
| mike #bggold | november[^2] #bgnavy |
|              | [oscar](https://example.org) #bgmaroon |

: A {#bggold papa} caption

:::

![A {#bgnavy quebec} figure](dot.png)

[^1]: Noted romeo {#bggold sierra}.
[^2]: Plain tango.
`;
  const DOT =
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==";

  function convert(name, source, args) {
    const { exec, bytes } = project({ [name]: source, "dot.png": Buffer.from(DOT, "base64") });
    const { status, stderr } = exec(tools.pandoc, [name, "-o", "a.docx", ...args]);
    expect(status, stderr).toBe(0);
    const files = unzip(bytes("a.docx"));
    return { docx: bytes("a.docx"), files, xml: files["word/document.xml"], stderr };
  }

  let made;
  beforeAll(() => {
    made = convert("a.md", SOURCE, ["--citeproc", "--filter", FILTER, "--toc", "--number-sections"]);
  });

  it("writes XML that Word accepts", () => {
    expect([...faultsIn(made.xml), ...faultsIn(made.files["word/footnotes.xml"])]).toEqual([]);
  });

  it("keeps the words in properties and descriptions", () => {
    expect(made.files["docProps/core.xml"]).toContain(">The alpha --flag &amp; more title<");
    expect(made.files["docProps/core.xml"]).toContain(">Bravo<");
    expect(made.files["docProps/custom.xml"]).toContain(">An abstract too<");
    expect(made.xml).toContain('<w:tblCaption w:val="A papa caption"');
    expect(made.xml).toContain('descr="A quebec figure"');
  });

  it("keeps styles, links and bookmarks", () => {
    for (const style of ["Hyperlink", "VerbatimChar", "MyStyle"]) {
      expect(made.xml).toContain(`<w:rStyle w:val="${style}"/><w:color w:val="FFFFFF"/>`);
      expect(made.files["word/styles.xml"]).toContain(`w:styleId="${style}"`);
    }
    expect(made.xml).toMatch(/<w:hyperlink r:id="\w+"><w:r><w:rPr>(<[^>]*>)+golf</);
    expect(made.xml).toContain('w:name="anchor"');
  });

  it("colours a citation that is rendered first, and keeps a later one off a dark fill", () => {
    expect(made.xml).toMatch(/000080"\/><\/w:rPr><w:t [^>]*>\(Doe 2020\)/);
    const cited = SOURCE.replace("lima", "[@doe]");
    const { xml, stderr } = convert("a.md", cited, ["--filter", FILTER, "--citeproc"]);
    expect(faultsIn(xml)).toEqual([]);
    expect(xml).toMatch(/<w:tcPr \/><w:p><w:pPr>(<[^>]*>)+\(Doe/);
    expect(stderr).toContain("put --citeproc before the filter");
  });

  it("changes nothing in a table but its fills", () => {
    const source = (tag) => `<table><caption>Caption</caption>
      <thead><tr><th>a</th><th colspan="2">b${tag}</th></tr><tr><th>c${tag}</th><th>d</th><th>e${tag}</th></tr></thead>
      <tbody><tr><td rowspan="2">f${tag}</td><td></td><td rowspan="2" align="right">g${tag}</td></tr>
      <tr><td><ul><li>h${tag}</li></ul></td></tr>
      <tr><td>i${tag}</td><td><table><tr><td>j</td><td>k${tag}</td></tr></table></td><td>l${tag}</td></tr></tbody>
      <tfoot><tr><td colspan="3">m${tag}</td></tr></tfoot></table>`;
    const outline = (xml) =>
      xml
        .replace(/<!--.*?-->|<w:shd [^>]*>|<w:rPr>.*?<\/w:rPr>/g, "")
        .replace(/<w:p><w:pPr>((?!<w:p>|<w:t ).)*?<\/w:p>|<w:p><w:pPr \/><\/w:p>|<w:p ?\/>/g, "<empty/>")
        .replace(/<w:tblHeader[^>]*>|<w:gridSpan w:val="1" \/>/g, (tag) =>
          tag.includes("Header") ? "<head/>" : "",
        )
        .replaceAll(" />", "/>")
        .replaceAll("<w:tcPr/>", "<w:tcPr></w:tcPr>")
        .split(/(?=<w:tc>)/);
    const { xml } = convert("a.html", source(" #bggold"), ["--filter", FILTER]);
    expect(faultsIn(xml)).toEqual([]);
    expect(xml.match(/FFD700"\/><\/w:tcPr>/g)).toHaveLength(12);
    expect(outline(xml)).toEqual(outline(convert("a.html", source(""), []).xml));
  });

  it.skipIf(!tools.libreoffice || !tools.pdftoppm)("shows every word on its fill in LibreOffice", () => {
    const grounds = {
      "#000080": [
        "alpha",
        "charlie",
        "delta",
        "echo",
        "foxtrot",
        "golf",
        "hotel",
        "kilo",
        "romeo",
        "lima",
        "quebec",
      ],
      "#ffd700": ["india", "mike", "papa"],
      "#ff0000": ["juliet"],
      "#800000": ["oscar"],
      "#ffffff": ["Before", "Bravo"],
    };
    const { exec, bytes, folder } = project({ "a.docx": made.docx });
    exec(tools.libreoffice, ["--headless", "--convert-to", "pdf", "a.docx"], { env: { HOME: folder } });
    const seen = inPdf(bytes("a.pdf"), Object.values(grounds).flat());
    expect(unreadable(seen)).toEqual([]);
    for (const [ground, words] of Object.entries(grounds)) {
      // Large bold letters can cover more of a word than its ground does.
      for (const word of words) expect([seen[word].ground, seen[word].ink], word).toContain(ground);
    }
    expect([seen.golf.ink, seen.foxtrot.ink, seen.Bravo.ink]).toEqual(["#ffffff", "#ffffff", "#ff0000"]);
    const text = exec("pdftotext", ["a.pdf", "-"]).stdout;
    for (const words of ["--flag", "“quoted”", "(Doe", "中文", "a<b", "november", "sierra"]) {
      expect(text).toContain(words);
    }
    expect(text.match(/alpha|papa|quebec/g)).toHaveLength(3);
    expect(text).not.toMatch(/[{}#]/);
  });
});
