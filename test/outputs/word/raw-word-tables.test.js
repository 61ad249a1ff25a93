import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { filterDocument } from "../../../src/hosts/pandoc/filter-document.ts";
import { colourlessParagraphs } from "../../support/docx.js";
import { channelsOf, lc, READABLE } from "../../support/pixels.js";
import { runs } from "../../support/runs.js";

const inTag = (name, content) => (content ? `<w:${name}>${content}</w:${name}>` : "");
const shd = (fill) => `<w:shd w:val="clear" w:color="auto" w:fill="${fill}"/>`;
const color = (value) => `<w:color w:val="${value}"/>`;
const run = (text, own) => `<w:r>${inTag("rPr", own)}<w:t xml:space="preserve">${text}</w:t></w:r>`;
const cell = (content, own, ofParagraph) =>
  `<w:tc>${inTag("tcPr", own)}<w:p>${inTag("pPr", ofParagraph)}${/^<|^$/.test(content) ? content : run(content)}</w:p></w:tc>`;
const cells = (parts) => parts.map((part) => (part.startsWith("<w:tc>") ? part : cell(part))).join("");
const row = (...parts) => `<w:tr>${cells(parts)}</w:tr>`;
const head = (...parts) => `<w:tr><w:trPr><w:tblHeader/></w:trPr>${cells(parts)}</w:tr>`;
const table = (...rows) => `<w:tbl><w:tblPr/><w:tblGrid/>${rows.join("\n")}</w:tbl>`;
const [GOLD, NAVY] = [shd("FFD700"), shd("000080")];
const [BLACK, WHITE] = [color("000000"), color("FFFFFF")];
const [STARTS, CONTINUES] = ['<w:vMerge w:val="restart"/>', "<w:vMerge/>"];
const TWO_WIDE = '<w:gridSpan w:val="2"/>';
const FORMULA = "<m:oMath><m:r><m:t>x</m:t></m:r></m:oMath>";

async function filter(xml, options = {}) {
  const blocks = [{ t: "RawBlock", c: ["openxml", xml] }];
  const document = { "pandoc-api-version": [1, 23], meta: {}, blocks };
  const locatorFor = () => () => ({ line: 1, column: 1 });
  const job = { format: "docx", options, hasSections: false, chunks: [], locatorFor };
  const { warnings } = await filterDocument(document, job);
  const raw = document.blocks.map(({ t, c }) => (t === "RawBlock" ? c[1] : `[${t}]`));
  return { xml: raw.join(""), said: warnings.map(({ message }) => message) };
}
const inCell = async (tc, options) => {
  const { xml, said } = await filter(table(row(tc)), options);
  return { xml: /<w:tc>.*<\/w:tc>/s.exec(xml)[0], said };
};
const quietly = (xml) => ({ xml, said: [] });
const goldTexts = (xml) =>
  xml.match(/<w:tc>.*?<\/w:tc>/gs).flatMap((tc) => (tc.includes(GOLD) ? tc.replace(/<.*?>/g, "") : []));

describe("a cell of a raw Word table", () => {
  it("is not ranked in one of gt's summary rows", async () => {
    const margin = '<w:tcMar><w:top w:w="50" w:type="dxa"/></w:tcMar>';
    const summary = row(cell("spread", margin), cell("32", margin));
    const source = table(head("name", "n"), row("a", "30"), row("b", "-2"), summary);
    expect(goldTexts((await filter(source, { rules: "n is max => #bggold" })).xml)).toEqual(["30"]);
  });

  it("reads a hashtag over several runs, and puts new properties in the schema's order", async () => {
    const [before, after] = ['<w:tcW w:w="9" w:type="dxa"/>', '<w:vAlign w:val="top"/>'];
    const size = '<w:sz w:val="20"/>';
    expect(
      await inCell(cell(run("25 #bg", `<w:i/>${size}`) + run("navy", "<w:caps/>"), before + after)),
    ).toEqual(
      quietly(cell(run("25", `<w:i/>${WHITE}${size}`) + run("", `<w:caps/>${WHITE}`), before + NAVY + after)),
    );
  });

  it("splits a run at a marker, and shows no space that Word did not show", async () => {
    const typed = '<w:r><w:t xml:space="default"> it&apos;s {#bggold a&amp;b} c </w:t></w:r>';
    const marked = `<w:r><w:rPr>${BLACK}${GOLD}</w:rPr><w:t xml:space="default">a&amp;b</w:t></w:r>`;
    expect(await inCell(cell(typed))).toEqual(quietly(cell(run("it&apos;s ") + marked + run(" c"))));
  });

  it("replaces both of the package's colours, and a paragraph's fill", async () => {
    const own = shd("EEEEEE");
    expect(await inCell(cell(run("a #bgnavy", color("111111") + own), own, own))).toEqual(
      quietly(cell(run("a", WHITE), NAVY, NAVY)),
    );
  });

  it("leaves highlighted text its own pair, unless a marker fills that text", async () => {
    const own = `${BLACK}<w:highlight w:val="yellow"/>`;
    expect(await inCell(cell(run("a #bgnavy", own)))).toEqual(quietly(cell(run("a", own), NAVY)));
    expect(await inCell(cell(run("{#bgnavy a}", own)))).toEqual(quietly(cell(run("a", WHITE + NAVY))));
  });

  it.each([
    ["cell", cell(run("a #colnavy", WHITE), shd("000033"))],
    ["paragraph", cell(run("{#colnavy a}", WHITE), "", shd("000033"))],
    ["run", cell(run("a #colnavy", WHITE + shd("000033")))],
  ])("shades a text colour until it reads on the %s's own fill", async (_, tc) => {
    const [, ink] = /<w:color w:val="(\w+)"/.exec((await inCell(tc)).xml);
    expect(ink).not.toBe("FFFFFF");
    expect(lc(channelsOf(ink), channelsOf("000033"))).toBeGreaterThanOrEqual(READABLE);
  });

  it("keeps a dark fill away from a formula, and says so", async () => {
    expect(await inCell(cell(FORMULA + run(" a #bgnavy")))).toMatchObject({
      xml: cell(FORMULA + run(" a", WHITE + NAVY)),
      said: [expect.stringContaining("dark cell fills")],
    });
  });

  it("loses the link, picture and formula in a passage that an edition drops", async () => {
    const secret = `<w:hyperlink w:anchor="secret">${run("secret")}</w:hyperlink><w:r><w:drawing/></w:r>`;
    const { xml } = await inCell(cell(run("a{.answer ") + secret + FORMULA + run("}b")), {
      drop: [".answer"],
    });
    expect(xml).not.toMatch(/secret|drawing|oMath/);
    expect(xml.replace(/<.*?>/g, "")).toBe("ab");
  });
});

describe("a raw Word table", () => {
  it("has its columns found under merged cells", async () => {
    const { xml, said } = await filter(
      table(
        head(cell("site", STARTS), cell("depth", TWO_WIDE)),
        head(cell("", CONTINUES), "low", "high"),
        row(cell("north", STARTS), "90", cell("7", STARTS)),
        row(cell("", CONTINUES), "80", cell("", CONTINUES)),
        row(cell("east", '<w:hMerge w:val="restart"/>'), cell("", "<w:hMerge/>"), "6"),
        `<w:sdt><w:sdtPr/><w:sdtContent>${row("south", "70", "2")}</w:sdtContent></w:sdt>`,
      ),
      { rules: ["high > 5 => #bggold"] },
    );
    expect([goldTexts(xml), said]).toEqual([["7", "", "6"], []]);
  });

  it("is read without footnote marks, hidden text and deleted text", async () => {
    const rows = [
      run("9", '<w:vertAlign w:val="superscript"/>') + run("1"),
      run("9", "<w:vanish/>") + run("2"),
      `<w:del w:id="1" w:author="a"><w:r><w:delText>9</w:delText></w:r></w:del>${run("3")}`,
      run("1", '<w:strike w:val="false"/>') + run("0"),
    ].map((content, index) => row("abcd"[index], content));
    const { xml } = await filter(table(head("name", "n"), ...rows), { rules: ["n is max => #bggold"] });
    expect(goldTexts(xml)).toEqual(["10"]);
  });

  it("is rounded, has markers in its caption, and gets its legend before the text that follows", async () => {
    const caption = (text) => `<w:p><w:pPr><w:pStyle w:val="caption"/></w:pPr>${text}</w:p>`;
    const body = table(head("name", "n"), row("a", run("1.2") + run("68")), row("b", "3.14"));
    const { xml, said } = await filter(`${caption(run("{#bggold Title}"))}${body}<w:p/>`, {
      digits: 1,
      rules: ["n => scale(white, gold, legend)"],
    });
    expect(said).toEqual([]);
    expect(xml).toContain(caption(run("Title", BLACK + GOLD)));
    expect(xml).toContain("</w:tbl>[Para]<w:p/>");
    expect(xml.replace(/<.*?>|\s/g, "")).toBe("Titlenamena1.3b3.1[Para]");
  });

  const sound = [head("name", "n"), row("a", "1 #bggold")];
  it.each([
    ["tags do not pair up", table(...sound).replace("</w:tbl>", "")],
    ["tags do not pair up", table(...sound).replace("</w:tc>", "")],
    ["tags do not pair up", table(...sound).replace("</w:tc>", "</w:tc></w:tc>")],
    ["merged cells", table(...sound, row(cell("", CONTINUES), "2"))],
    ["merged cells", table(...sound, row(cell("b", '<w:gridSpan w:val="x"/>')))],
    [
      "not start in the first column",
      table(...sound, `<w:tr><w:trPr><w:gridBefore w:val="1"/></w:trPr>${cell("2")}</w:tr>`),
    ],
    ["more cells", table(...sound).replace("<w:tblGrid/>", "<w:tblGrid><w:gridCol/></w:tblGrid>")],
    ["another table", table(...sound, row("b", `<w:tc>${table(row("2"))}<w:p/></w:tc>`))],
    ["<w:new>", table(...sound, `<w:new>${row("b", "2")}</w:new>`)],
    ["stands in <w:p>", `<w:p><w:r><w:pict>${table(...sound)}</w:pict></w:r></w:p>`],
  ])("stays untouched, with the warning: %s", async (reason, typed) => {
    const { xml, said } = await filter(typed, { rules: ["n > 0 => #bggold"] });
    expect(xml).toBe(typed);
    expect(said.find((message) => message.includes(reason))).toContain("knitr::kable");
  });

  it("is warned of for a hashtag alone, even one that is split over runs", async () => {
    const { said } = await filter(table(row(cell("", CONTINUES), run("#bg") + run("gold"))));
    expect(said).toEqual([expect.stringMatching(/#bggold.*merged cells/)]);
  });
});

describe("any raw Word table", () => {
  const word = fc.constantFrom("oak", "R&amp;D", "&lt;5", "it&apos;s", "é😀", "&#x1F600;", "12.5");
  const phrase = fc.record({ word, tag: fc.constantFrom("", "", "#bggold", "#colred", "#bgnavy") });
  const anyCell = fc.record({
    phrases: fc.array(phrase, { minLength: 1, maxLength: 3 }),
    hashtag: fc.constantFrom("", " #bgnavy", " #colteal"),
    cuts: fc.uniqueArray(fc.nat(30), { maxLength: 4 }),
    ofRun: fc.subarray([
      "<w:b/>",
      color("333333"),
      '<w:sz w:val="20"/>',
      shd("FFFF00"),
      '<w:lang w:val="en"/>',
    ]),
    ofCell: fc.subarray(["<w:tcBorders></w:tcBorders>", shd("112233"), "\n <w:noWrap/>"]),
  });
  const anyRows = fc.array(fc.tuple(anyCell, fc.nat(99)), { minLength: 2, maxLength: 4 });

  const write = (rows, isMarked) => {
    const first = ({ phrases, hashtag, cuts, ofRun, ofCell }) => {
      const words = phrases.map(({ word, tag }) => (isMarked && tag ? `{${tag} ${word}}` : word));
      const units = (words.join(" ") + (isMarked ? hashtag : "")).match(/&.*?;|./gu);
      const ends = [0, ...cuts.toSorted((a, b) => a - b), Infinity];
      const parts = ends.slice(1).map((end, at) => run(units.slice(ends[at], end).join(""), ofRun.join("")));
      return cell(parts.join(""), ofCell.join(""));
    };
    const body = rows.map(([one, n]) =>
      row(first(one), cell(run(n, one.ofRun.join("")), one.ofCell.join(""))),
    );
    return table(head("name", "n"), ...body);
  };
  const withoutColours = (xml) =>
    xml.replace(/<w:(?:color|shd) [^>]*>/g, "").replace(/<w:(rPr|tcPr)><\/w:\1>/g, "");
  const rules = ["n >= 50 => #bggold"];

  it("keeps every byte but its colours under a rule, which fills just the cells that pass", async () => {
    const keepsBytes = async (rows) => {
      const { xml } = await filter(write(rows, false), { rules });
      expect(withoutColours(xml)).toBe(withoutColours(write(rows, false)));
      expect(goldTexts(xml).map(Number)).toEqual(rows.map(([, n]) => n).filter((n) => n >= 50));
    };
    await fc.assert(fc.asyncProperty(anyRows, keepsBytes), runs(30));
  });

  it("is the unmarked table once its colours are taken out", async () => {
    const isUnmarked = async (rows) => {
      const { xml } = await filter(write(rows, true), { rules });
      const [got, wanted] = [xml, write(rows, false)].map(withoutColours).map(colourlessParagraphs);
      expect(got).toEqual(wanted);
    };
    await fc.assert(fc.asyncProperty(anyRows, isUnmarked), runs(30));
  });
});
