import { pointsPer } from "../../base/css-units.js";
import type { Inline } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { RunFormat } from "./run-format.js";
import { escapeXml, HIDE, property, openXmlInline, shading, SHOW, wordColor } from "./xml.js";

const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303F\uFF00-\uFFEF]/u;
const SOFT_HYPHEN = "\u00AD";
/** In Pandoc's 12-point text. */
const POINTS_PER_SPACE = 3;
const MOST_SPACES = 8;

export function runOf(text: string, format: RunFormat): Inline {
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

/** ECMA-376 Part 1, 17.3.2.28 "rPr (Run Properties)", in the schema's order, on which Word insists. */
function propertiesOf(format: RunFormat, text: string): string {
  const look = lookProperties(format);
  return [
    property("rStyle", format.styleId),
    EAST_ASIAN.test(text) ? '<w:rFonts w:hint="eastAsia"/>' : "",
    look.b,
    look.bCs,
    look.i,
    look.iCs,
    toggle("smallCaps", format.smallCaps),
    look.strike,
    look.color,
    format.isMarked ? property("highlight", "yellow") : "",
    look.u,
    format.isOnFill ? "" : shading(format.fill),
    property("vertAlign", format.position),
    format.isRightToLeft ? "<w:rtl/>" : "",
    property("lang", format.language),
  ].join("");
}

/** The properties of a run's text that a look sets, as XML by their names. */
export function lookProperties(format: RunFormat): Partial<Record<string, string>> {
  const { color, bold, italic } = format;
  // A link that loses its own colour is underlined, or nothing might show that it is a link.
  const underline = format.underline ?? (format.isLink && color ? true : undefined);
  const properties = {
    b: toggle("b", bold),
    bCs: toggle("bCs", bold),
    i: toggle("i", italic),
    iCs: toggle("iCs", italic),
    strike: toggle("strike", format.strike),
    color: property("color", color && wordColor(color)),
    u: underline === undefined ? "" : property("u", underline ? "single" : "none"),
  };
  return Object.fromEntries(Object.entries(properties).filter(([, xml]) => xml !== ""));
}

function toggle(name: string, isOn: boolean | undefined): string {
  return isOn ? `<w:${name}/>` : property(name, isOn === false ? 0 : undefined);
}

/**
 * Pads the sides with filled no-break spaces. A run's border would pad all round, but LibreOffice then leaves
 * the last letter of each line off the fill.
 */
export function padded(content: Inline[], [, right, , left]: readonly string[], format: RunFormat): Inline[] {
  const { fill, isDeleted, isRightToLeft } = format;
  const spaces = (length = "0"): Inline[] => {
    const points = parseFloat(length) * pointsPer(length.replace(/^[\d.]+/, "").toLowerCase());
    const count = Math.min(Math.ceil(points / POINTS_PER_SPACE), MOST_SPACES);
    return count > 0 ? [runOf("\u00A0".repeat(count), { fill, isDeleted, isRightToLeft })] : [];
  };
  const [start, end] = isRightToLeft ? [right, left] : [left, right];
  return [...spaces(start), ...content, ...spaces(end)];
}

/** The text again, in an XML comment: Pandoc skips raw runs when it writes properties and descriptions. */
export function hiddenCopyOf(text: string): Inline[] {
  // An empty raw node keeps two hyphens in separate runs, since a comment must not hold "--".
  const parts = text.split(/(?<=-)(?=-)/).flatMap((c): Inline[] => [{ t: "Str", c }, openXmlInline("")]);
  return [openXmlInline(HIDE), ...parts.slice(0, -1), openXmlInline(SHOW)];
}

/** Pandoc writes the style and the language into the copy's runs, where "--" would break the comment. */
export function canHideCopy({ styleId, language }: RunFormat): boolean {
  return !styleId?.includes("--") && !language?.includes("--");
}
