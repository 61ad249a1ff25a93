import { APCAcontrast, sRGBtoY } from "apca-w3";
import { load } from "cheerio";
import { describe, expect, it } from "vitest";
import { unzip } from "../../support/docx.js";
import { FILTER } from "../../support/pandocs.js";
import { project, tools } from "../../support/project.js";

const TEXT = `<span style="color:red">span</span> [bracket]{style="background: yellow"} <font color="blue">font *em*</font>
<mark>mark</mark> [class]{.mark} <FONT COLOR=008000>old <b style='background: navy'>nested</b></FONT> plain
<span style="color: white">pale</span> <span style="background: navy">{#colblue tagged} [link](https://example.org)</span>

<font color="purple">first^[note]

second</font> after <font color="teal">unclosed

next

::: {style="color: maroon"}
block [inherits]{style="background: ivory"}
:::

<table><tr><td bgcolor="black">raw</td></tr></table>
`;
const TABLE = `<table><tr><td>corner</td><td style="background: navy">styled</td><td bgcolor="gold">old</td></tr>
<tr style="background: pink; color: maroon"><td>row</td><td bgcolor="black">both</td><td bgcolor="red">tag #bglime</td></tr></table>`;

/** For each word, the colour of its text and the fill behind it, or "-". */
function coloursInWord(input, from) {
  const { exec, bytes } = project();
  expect(exec(tools.pandoc, ["-f", from, "--filter", FILTER, "-o", "a.docx"], { input }).status).toBe(0);
  const files = unzip(bytes("a.docx"));
  const $ = load((files["word/document.xml"] + files["word/footnotes.xml"]).replace(/(?<=<\/?|\s)w:/g, ""), {
    xml: true,
  });
  const entries = $("r")
    .toArray()
    .flatMap((run) => {
      const marked = $("highlight", run).length > 0 ? "FFFF00" : undefined;
      const fill = $("shd", run).attr("fill") ?? marked ?? $(run).closest("tc").find("tcPr shd").attr("fill");
      const colours = `${$("color", run).attr("val") ?? (marked ? "000000" : "-")} on ${fill ?? "-"}`;
      return ($(run).text().match(/\w+/g) ?? []).map((word) => [word, colours]);
    });
  return Object.fromEntries(entries);
}

function contrastOf(colours) {
  const [text, ground] = colours.replace(/-$/, "FFFFFF").split(" on ");
  return Math.abs(APCAcontrast(...[text, ground].map((hex) => sRGBtoY([...Buffer.from(hex, "hex")]))));
}

describe.skipIf(!tools.pandoc)("a document's own colours", () => {
  it("reach Word, and are shaded where they would not read", () => {
    const seen = coloursInWord(TEXT, "markdown");
    expect(seen).toMatchObject({
      span: "FF0000 on -",
      bracket: "000000 on FFFF00",
      font: "0000FF on -",
      em: "0000FF on -",
      mark: "000000 on FFFF00",
      class: "000000 on FFFF00",
      old: "008000 on -",
      nested: "FFFFFF on 000080",
      plain: "- on -",
      link: "FFFFFF on 000080",
      first: "800080 on -",
      note: "800080 on -",
      second: "800080 on -",
      after: "- on -",
      unclosed: "008080 on -",
      next: "- on -",
      block: "800000 on -",
      inherits: "800000 on FFFFF0",
      raw: "FFFFFF on 000000",
    });
    for (const word of ["pale", "tagged"]) expect(contrastOf(seen[word]), word).toBeGreaterThanOrEqual(45);
  });

  it("fill the cells of an HTML table", () => {
    expect(coloursInWord(TABLE, "html")).toMatchObject({
      corner: "- on -",
      styled: "FFFFFF on 000080",
      old: "000000 on FFD700",
      row: "800000 on FFC0CB",
      both: "FFFFFF on 000000",
      tag: "000000 on 00FF00",
    });
  });

  it("reach LaTeX, except black on white", () => {
    const latexOf = (input, ...args) =>
      project().exec(tools.pandoc, ["-t", "latex", ...args], { input }).stdout;
    expect(latexOf('<font color="red">a</font>', "--filter", FILTER)).toMatch(/Color\{1,0,0\}\W*a\}/);
    const plain = '[a]{style="color: #000; background: white"} [b]{style="background: transparent"}';
    expect(latexOf(plain, "--filter", FILTER)).toBe(latexOf(plain));
  });
});
