import { type Edit, editedSlice, replacement } from "../../../page/edits.js";
import { decodeText } from "../../../page/text.js";
import type { Appearance } from "../../../styling/appearance/appearance.js";
import type { Stretch } from "../../documents/table-adapter.js";
import { escapeXml } from "../xml.js";
import { TEXT_ELEMENT } from "./cell-runs.js";
import { propertyEdits, type WordProperties } from "./set-properties.js";
import { childNamed, type XmlElement } from "./xml-tree.js";

/** Some of a run's content as XML, and the look of the passages around it. */
interface RunPart {
  xml: string;
  look: Appearance | undefined;
}

export type StretchesOf = (element: XmlElement) => readonly Stretch[];

/** One UTF-16 unit as it is written. A reference stands for one character, which may be two units. */
const WRITTEN_UNIT = /&#?\w+;|[^]/g;
const OUTER_SPACE = /^[ \t\r\n]|[ \t\r\n]$/;

/** Writes a run again, as one run for each look in it. Each keeps the properties that its look does not set. */
export function runEdit(
  xml: string,
  run: XmlElement,
  stretchesOf: StretchesOf,
  propertiesFor: (passage: Appearance | undefined) => WordProperties,
): Edit[] {
  const { inside } = run;
  const list = childNamed(run, "w:rPr");
  if (!inside || (list && list !== run.children[0])) return [];
  const head = { start: run.start, end: list?.end ?? inside.start };
  let written = "";
  let current: RunPart | undefined;
  let copied = head.end;
  for (const child of run.children.filter((one) => one !== list)) {
    let gap = xml.slice(copied, child.start);
    for (const part of partsOf(xml, child, stretchesOf(child))) {
      if (!current || (part.xml !== "" && part.look !== current.look)) {
        written +=
          (current ? "</w:r>" : "") + editedSlice(xml, head, propertyEdits(run, propertiesFor(part.look)));
        current = part;
      }
      written += gap + part.xml;
      gap = "";
    }
    copied = child.end;
  }
  return current ? [replacement({ start: run.start, end: copied }, written)] : [];
}

function partsOf(xml: string, element: XmlElement, stretches: readonly Stretch[]): RunPart[] {
  const { name, start, end, inside, attributes } = element;
  const kept = stretches.filter(({ text }) => text !== "");
  if (stretches.length < 2 && !stretches[0]?.isChanged) {
    return [{ xml: xml.slice(start, end), look: kept[0]?.look }];
  }
  if (!inside || !TEXT_ELEMENT.test(name)) {
    const own = kept.find(({ isRemoved }) => !isRemoved);
    const removed = kept.filter(({ isRemoved }) => isRemoved);
    return [
      ...removed.map(({ text, look }) => ({
        xml: `<w:t xml:space="preserve">${escapeXml(text)}</w:t>`,
        look,
      })),
      { xml: own ? xml.slice(start, end) : "", look: own?.look },
    ];
  }

  const units = writtenUnits(xml.slice(inside.start, inside.end), element.text);
  const isPreserved = attributes["xml:space"] === "preserve";
  const texts: RunPart[] = [];
  for (const { start: from, end: to, text, isChanged, isRemoved, look } of kept) {
    let written = isChanged ? escapeXml(text) : units.slice(from, to).join("");
    // Word does not show these spaces, and would once they are preserved.
    if (!isPreserved && !isRemoved && from === 0) written = written.replace(/^[ \t\r\n]+/, "");
    if (!isPreserved && !isRemoved && to === units.length) written = written.replace(/[ \t\r\n]+$/, "");
    const last = texts.at(-1);
    if (last && last.look === look) last.xml += written;
    else texts.push({ xml: written, look });
  }
  return (texts.length > 0 ? texts : [{ xml: "", look: undefined }]).map(({ xml: text, look }) => {
    const needsPreserving = !isPreserved && OUTER_SPACE.test(text);
    const startTag = needsPreserving ? `<${name} xml:space="preserve">` : xml.slice(start, inside.start);
    return { xml: startTag + text + xml.slice(inside.end, end), look };
  });
}

/** How each UTF-16 unit of `text` is written, so that `&apos;` stays `&apos;`. */
function writtenUnits(written: string, text: string): string[] {
  const units = (written.match(WRITTEN_UNIT) ?? []).flatMap((unit) =>
    decodeText(unit).length > 1 ? [unit, ""] : [unit],
  );
  // A comment or a CDATA section in the text leaves no such mapping.
  if (units.length === text.length && !written.includes("<")) return units;
  return text.split("").map((unit) => (/[&<>]/.test(unit) ? escapeXml(unit) : unit));
}
