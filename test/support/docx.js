import { inflateRawSync } from "node:zlib";
import { Parser } from "htmlparser2";

export function unzip(zip) {
  const files = {};
  let entry = zip.readUInt32LE(zip.length - 6);
  while (zip.readUInt32LE(entry) === 0x02014b50) {
    const [nameLength, ...otherLengths] = [28, 30, 32].map((at) => zip.readUInt16LE(entry + at));
    const header = zip.readUInt32LE(entry + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const data = zip.subarray(start, start + zip.readUInt32LE(entry + 20));
    const name = zip.toString("utf8", entry + 46, entry + 46 + nameLength);
    files[name] = String(zip.readUInt16LE(entry + 10) === 0 ? data : inflateRawSync(data));
    entry += 46 + nameLength + otherLengths[0] + otherLengths[1];
  }
  return files;
}

/** The properties that a colour brings. A coloured link is also underlined. */
const COLOR_PROPERTY = /^w:(?:color|shd)$/;
/** Syntax colours are colours too. */
const SYNTAX_STYLE = /\w+Tok\b/;

/**
 * A part of a docx without its colours: one line for each paragraph, with every element and attribute in it. Runs
 * with equal properties are joined, and the order of a run's properties is left aside.
 */
export function colourlessParagraphs(xml) {
  let [text, properties, previous, isInRun, isInProperties, isColoured] = ["", [], "", false, false, false];
  const write = (content) => {
    const isLink = isColoured && properties.some((property) => property.includes("Hyperlink"));
    const own = isInRun
      ? properties
          .filter((name) => !(isLink && name.startsWith("<w:u ")))
          .sort()
          .join("")
      : "";
    text += (own === previous ? "" : `«${own}»`) + content;
    previous = own;
  };
  new Parser(
    {
      onopentag(name, attributes) {
        const tag = `<${[name, ...Object.entries(attributes).map((pair) => pair.join("="))].join(" ")}>`;
        if (name === "w:r") [properties, isInRun, isColoured] = [[], true, false];
        else if (name === "w:rPr") isInProperties = true;
        else if (COLOR_PROPERTY.test(name)) isColoured = true;
        else if (isInProperties && isInRun) properties.push(tag.replace(SYNTAX_STYLE, "VerbatimChar"));
        else if (name !== "w:t") write(tag);
      },
      onclosetag(name) {
        if (name === "w:r") isInRun = false;
        if (name === "w:rPr") isInProperties = false;
        if (name === "w:p" || name === "w:hyperlink") write(name === "w:p" ? "\n" : "</link>");
      },
      ontext: write,
    },
    { xmlMode: true },
  ).end(xml);
  return text.split("\n");
}
