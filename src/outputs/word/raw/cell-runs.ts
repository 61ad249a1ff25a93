// What a cell or caption says. ECMA-376 Part 1, 17.3.3 "Run Content".

import type { RawPiece } from "../../../bridge/raw-tables/raw-table.js";
import { hasToggle, propertyOf, type XmlElement } from "./xml-tree.js";

/** Pieces in reading order, each with the element that writes it. The break between two paragraphs has none. */
export type WordPieces = Map<RawPiece, XmlElement | undefined>;

export const TEXT_ELEMENT = /^w:(?:t|delText)$/;
export const MATHS_ELEMENT = /^m:oMath(?:Para)?$/;
const CHARACTERS: Partial<Record<string, string>> = {
  "w:br": "\n",
  "w:cr": "\n",
  "w:tab": "\t",
  "w:ptab": "\t",
  "w:noBreakHyphen": "-",
  "w:softHyphen": "\u00AD",
};
/** A word joiner, which rules pass over. It lets an edition remove a picture or a note with the text around it. */
const NO_TEXT = "\u2060";
/** An object replacement character. It keeps the digits beside an unknown sign from being read as a number. */
const UNKNOWN_TEXT = "\uFFFC";
const WITHOUT_TEXT = /^(?:w:(?:drawing|pict|instrText|(?:footnote|endnote)Reference)|mc:AlternateContent)$/;
const STRUCTURE = /^w:(?:rPr|fldChar|commentReference|lastRenderedPageBreak)$/;
const SCRIPTS: Partial<Record<string, RawPiece["script"]>> = { superscript: "sup", subscript: "sub" };

export function piecesOf(paragraphs: readonly XmlElement[]): WordPieces {
  const pieces: WordPieces = new Map();
  const read = (element: XmlElement, isDeleted: boolean): void => {
    const { name, children } = element;
    if (MATHS_ELEMENT.test(name)) pieces.set({ text: formulaText(element), isSealed: true }, element);
    else if (name !== "w:r") {
      for (const child of children) read(child, isDeleted || /^w:(?:del|moveFrom)$/.test(name));
    } else {
      const style = styleOf(element, isDeleted);
      for (const child of children.filter((part) => !STRUCTURE.test(part.name))) {
        pieces.set({ ...style, ...contentOf(child) }, child);
      }
    }
  };
  for (const [index, paragraph] of paragraphs.entries()) {
    if (index > 0) pieces.set({ text: "\n" }, undefined);
    read(paragraph, false);
  }
  return pieces;
}

/** Hidden and deleted text counts as struck out, which rules do not read. */
function styleOf(run: XmlElement, isDeleted: boolean): Omit<RawPiece, "text"> {
  return {
    isBold: hasToggle(run, "b"),
    isStruck: isDeleted || ["strike", "dstrike", "vanish"].some((name) => hasToggle(run, name)),
    script: SCRIPTS[propertyOf(run, "vertAlign")?.attributes["w:val"] ?? ""],
    isSealed: propertyOf(run, "rStyle")?.attributes["w:val"] === "VerbatimChar",
  };
}

function contentOf({ name, text }: XmlElement): RawPiece {
  if (TEXT_ELEMENT.test(name)) return { text };
  return { text: CHARACTERS[name] ?? (WITHOUT_TEXT.test(name) ? NO_TEXT : UNKNOWN_TEXT) };
}

/** Only a formula on one line has a text: the digits of a fraction or a power would run together. */
function formulaText({ name, text, children }: XmlElement): string {
  if (name === "m:t") return text;
  if (name.endsWith("Pr")) return "";
  return name === "m:r" || MATHS_ELEMENT.test(name) ? children.map(formulaText).join("") : UNKNOWN_TEXT;
}
