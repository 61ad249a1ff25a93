import { type Edit, insertion, removal, replacement } from "../../../page/edits.js";
import { childNamed, type XmlElement } from "./xml-tree.js";

/** New properties as XML, by their names without `w:`. An empty string removes a property. */
export type WordProperties = Partial<Record<string, string>>;

/** The schema's order of the children of `w:tcPr`, `w:pPr` and `w:rPr`, as far as the last one that we set. */
const ORDERS: Partial<Record<string, string[]>> = {
  "w:tc": "cnfStyle tcW gridSpan hMerge vMerge tcBorders shd".split(" "),
  "w:p": `pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr
    shd`.split(/\s+/),
  "w:r":
    `rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint noProof snapToGrid
    vanish webHidden color spacing w kern position sz szCs highlight u effect bdr shd`.split(/\s+/),
};

/** Sets properties of a cell, paragraph or run. Each replaces its namesake, or goes where the schema wants it. */
export function propertyEdits(owner: XmlElement, properties: WordProperties): Edit[] {
  const order = (ORDERS[owner.name] ?? []).map((name) => `w:${name}`);
  const wanted = order.flatMap((name, rank) => {
    const xml = properties[name.slice("w:".length)];
    return xml === undefined ? [] : [{ name, rank, xml }];
  });
  const listName = `${owner.name}Pr`;
  const list = childNamed(owner, listName);
  if (!list?.inside) {
    const content = wanted.map(({ xml }) => xml).join("");
    if (content === "" || !owner.inside) return [];
    const xml = `<${listName}>${content}</${listName}>`;
    return [list ? replacement(list, xml) : insertion(owner.inside.start, xml)];
  }
  const { children, inside } = list;
  return wanted.flatMap(({ name, rank, xml }) => {
    const [own, ...repeats] = children.filter((child) => child.name === name);
    if (own) return [replacement(own, xml), ...repeats.map(removal)];
    const before = children.findLast((child) => order.slice(0, rank).includes(child.name));
    return [insertion(before?.end ?? inside.start, xml, rank)];
  });
}
