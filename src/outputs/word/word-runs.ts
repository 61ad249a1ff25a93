import type { Inline } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Format } from "./run-format.js";
import { escapeXml, HIDE, property, openXmlInline, shading, SHOW, wordColor } from "./xml.js";

const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303F\uFF00-\uFFEF]/u;
const SOFT_HYPHEN = "\u00AD";

export function runOf(text: string, format: Format): Inline {
  const element = format.isDeleted ? "w:delText" : "w:t";
  const content = escapeXml(text)
    .split(/([\n\u00AD])/)
    .map((part) => {
      if (part === "\n") return "<w:br/>";
      if (part === SOFT_HYPHEN) return "<w:softHyphen/>";
      return part && `<${element} xml:space="preserve">${part}</${element}>`;
    });
  return openXmlInline(`<w:r><w:rPr>${propertiesOf(format, text)}</w:rPr>${content.join("")}</w:r>`);
}

/** In the schema's order, on which Word insists. */
function propertiesOf(format: Format, text: string): string {
  const { color, bold, italic } = format;
  const toggle = (name: string, isOn: boolean | undefined): string =>
    isOn ? `<w:${name}/>` : property(name, isOn === false ? 0 : undefined);
  // Colour alone may have told a link from the text around it.
  const underline = format.underline ?? (format.isLink && color ? true : undefined);
  return [
    property("rStyle", format.styleId),
    EAST_ASIAN.test(text) ? '<w:rFonts w:hint="eastAsia"/>' : "",
    toggle("b", bold),
    toggle("bCs", bold),
    toggle("i", italic),
    toggle("iCs", italic),
    toggle("smallCaps", format.smallCaps),
    toggle("strike", format.strike),
    property("color", color && wordColor(color)),
    format.isMarked ? property("highlight", "yellow") : "",
    underline === undefined ? "" : property("u", underline ? "single" : "none"),
    format.isOnFill ? "" : shading(format.fill),
    property("vertAlign", format.position),
    format.isRightToLeft ? "<w:rtl/>" : "",
    property("lang", format.language),
  ].join("");
}

/** Pandoc finds no words in a raw run when it fills in properties and descriptions. It finds them in this. */
export function hiddenCopyOf(text: string): Inline[] {
  // An empty raw node keeps two hyphens in separate runs.
  const parts = text.split(/(?<=-)(?=-)/).flatMap((c): Inline[] => [{ t: "Str", c }, openXmlInline("")]);
  return [openXmlInline(HIDE), ...parts.slice(0, -1), openXmlInline(SHOW)];
}

/** The copy's runs name the style and the language, within the comment. */
export function canHideCopy({ styleId, language }: Format): boolean {
  return !styleId?.includes("--") && !language?.includes("--");
}
