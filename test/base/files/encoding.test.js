import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeTextFile } from "../../../src/base/files/encoding.ts";
import { decodePage } from "../../../src/page/decode.ts";
import { highlightFile } from "../../../src/index.ts";
import { withoutBlock } from "../../support/html.js";
import { project } from "../../support/project.js";

const bytes = (text) => Buffer.from(text, "latin1");
const utf16le = (text) => Buffer.from(text, "utf16le");
const utf16be = (text) => utf16le(text).swap16();
const meta = (label) => `<meta charset="${label}">`;

describe("every byte outside the edits stays", () => {
  it.each([
    ["UTF-8 with a BOM", "\xef\xbb\xbf", "\xc3\xa9"],
    [
      "UTF-8 with stray bytes",
      meta("utf-8"),
      "\xc3\xa9 \xff \xe2\x82 \xef\xbf\xbd \xed\xa0\x80 \xf0\x9f\x98\x80",
    ],
    ["undeclared windows-1252", "", "\x93caf\xe9\x94 \x81"],
    [
      "Word's windows-1252",
      "<meta http-equiv=Content-Type content='text/html; charset=windows-1252'>\r\n",
      "\x80\xa0",
    ],
    ["Shift_JIS with braces as trail bytes", meta("Shift_JIS"), "\x83\x7d\x96\x7b\x83\x7d"],
    ["Shift_JIS with two spellings of one character", meta("Shift_JIS"), "\x81\xe0\x87\x90"],
    ["GBK", meta("gb2312"), "\xd6\xd0\x81\x7d\x81\x30\x81\x30"],
    ["Big5", meta("big5"), "\xa4\x7d\x88\x62"],
  ])("%s", async (_, head, text) => {
    const { at, bytes: read } = project({
      "a.html": bytes(`${head}<p>${text} {#bgred ${text}} ${text}</p>`),
    });
    await highlightFile(at("a.html"));
    expect(withoutBlock(read("a.html").toString("latin1"))).toBe(
      `${head}<p>${text} <span id="bgred" class="hh-bgred">${text}</span> ${text}</p>`,
    );
  });

  it.each([
    ["little", utf16le],
    ["big", utf16be],
  ])("UTF-16, %s-endian, with a lone surrogate and an odd last byte", async (_, encode) => {
    const { at, bytes: read } = project({
      "a.html": Buffer.concat([encode("\uFEFF<p>é\uD800 {#bgred 😀}</p>"), bytes("\n")]),
    });
    const { html } = await highlightFile(at("a.html"));
    expect(withoutBlock(html)).toBe('\uFEFF<p>é\uD800 <span id="bgred" class="hh-bgred">😀</span></p>');
    expect(read("a.html")).toEqual(Buffer.concat([encode(html), bytes("\n")]));
  });

  it("any bytes in any encoding", () => {
    const labels = fc.constantFrom(
      "utf-8",
      "windows-1252",
      "koi8-r",
      "iso-8859-8",
      "shift_jis",
      "euc-jp",
      "gb18030",
      "big5",
      "euc-kr",
    );
    fc.assert(
      fc.property(labels, fc.uint8Array({ maxLength: 60, size: "max" }), (label, noise) => {
        const original = Buffer.concat([bytes("<p>"), noise]);
        const { text, encode } = decodePage(original, label);
        expect(encode(text)).toEqual(original);
      }),
    );
  });
});

it.each([
  ["the BOM before a declaration", `\xef\xbb\xbf${meta("koi8-r")}\xc3\xa9`, undefined, "é"],
  ["a declaration before validity", `${meta("latin1")}\xc3\xa9`, undefined, "Ã©"],
  ["a late declaration", `<!--${"x".repeat(2000)}-->${meta("koi8-r")}\xc1`, undefined, "а"],
  ["the XML declaration", '<?xml version="1.0" encoding="koi8-r"?>\xc1', undefined, "а"],
  ["no declaration in a comment", `<!-- ${meta("koi8-r")} -->\xc3\xa9`, undefined, "é"],
  ["no unknown label", `${meta("nonsense")}\x80`, undefined, "€"],
  ["no UTF-16 label in a page that is not", `${meta("utf-16")}\xc3\xa9`, undefined, "é"],
  ["the option before a declaration", `${meta("utf-8")}\xc1`, "koi8-r", "а"],
])("goes by %s", (_, source, label, ending) => {
  expect(decodePage(bytes(source), label).text.slice(-ending.length)).toBe(ending);
});

it("writes a new character that the page's encoding may lack as a reference", () => {
  expect(decodePage(bytes("\xe9"), "windows-1252").encode("é中")).toEqual(bytes("\xe9&#20013;"));
});

it("reads stylesheets and the like however they were saved", () => {
  const text = "a { content: 'é€' }";
  const saved = [
    Buffer.from(text),
    Buffer.from(`\uFEFF${text}`),
    utf16le(`\uFEFF${text}`),
    utf16be(`\uFEFF${text}`),
    utf16le(text),
    bytes("a { content: '\xe9\x80' }"),
  ];
  expect(saved.map((content) => decodeTextFile(content, "a.css"))).toEqual(saved.map(() => text));
});

it.each([
  ["%PDF-1.7", /PDF/],
  ["PK\x03\x04", /docx/],
  ["\x1f\x8b\x08", /gzip/],
  ["\x7fELF\x02\0\0", /binary/],
  ["\xff\xfe\0\0<\0\0\0", /UTF-32/],
  [meta("iso-2022-jp"), /UTF-8/],
])("refuses %j", (source, message) => {
  expect(() => decodePage(bytes(source))).toThrow(message);
});
