// The fills that a package has given its table. ECMA-376 Part 1, 17.3.5 "Shading Properties" and 17.3.2.15 "highlight".

import { parseCssColor } from "../../../styling/color/css-color.js";
import type { Rgba } from "../../../styling/color/rgba.js";
import { propertyOf, type XmlElement } from "./xml-tree.js";

/** The highlights whose names mean another colour in CSS, or none. */
const HIGHLIGHTS: Partial<Record<string, string>> = {
  green: "lime",
  darkYellow: "olive",
  darkGray: "gray",
};

/** Of a table, cell, paragraph or run. */
export function ownFillOf(owner: XmlElement): Rgba | undefined {
  const highlight = propertyOf(owner, "highlight")?.attributes["w:val"] ?? "none";
  if (highlight !== "none") return parseCssColor(HIGHLIGHTS[highlight] ?? highlight);
  const {
    "w:val": pattern,
    "w:color": ink = "auto",
    "w:fill": fill,
  } = propertyOf(owner, "shd")?.attributes ?? {};
  if (pattern === "nil") return undefined;
  // A solid pattern covers the fill.
  const shown = pattern === "solid" ? ink.replace("auto", "000000") : fill;
  return shown === undefined ? undefined : parseCssColor(`#${shown}`);
}
