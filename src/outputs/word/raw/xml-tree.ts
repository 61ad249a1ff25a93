import { Parser } from "htmlparser2";
import type { Range } from "../../../base/positions.js";

/** An element of raw XML. Its range includes its tags. */
export interface XmlElement extends Range {
  name: string;
  attributes: Partial<Record<string, string>>;
  /** What lies between the tags. An element such as `<w:b/>` has no such range. */
  inside: Range | undefined;
  children: XmlElement[];
  /** The element's own text, decoded. */
  text: string;
  /** False if an end tag here or further in is missing or stray, as when the element goes on in another raw block. */
  isWhole: boolean;
}

/** The outermost elements of a piece of XML. */
export function parseXml(xml: string): XmlElement[] {
  const outermost: XmlElement[] = [];
  const open: XmlElement[] = [];
  /** Where the last token ended. htmlparser2 passes over a stray end tag in silence, which leaves a gap. */
  let reached = 0;
  const advance = (): number => {
    const start = reached;
    if (xml.startsWith("</", start) && xml.indexOf(">", start) < parser.endIndex) {
      for (const element of open) element.isWhole = false;
    }
    reached = parser.endIndex + 1;
    return start;
  };
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        advance();
        // No attribute's value may hold a "<".
        const start = xml.lastIndexOf("<", reached - 1);
        const inside = xml[reached - 2] === "/" ? undefined : { start: reached, end: reached };
        const element = {
          name,
          attributes,
          start,
          end: reached,
          inside,
          children: [],
          text: "",
          isWhole: true,
        };
        (open.at(-1)?.children ?? outermost).push(element);
        open.push(element);
      },
      onclosetag(_, isImplied) {
        const { inside } = open.at(-1) ?? {};
        if (inside && isImplied) for (const element of open) element.isWhole = false;
        else if (inside) inside.end = advance();
        const element = open.pop();
        if (element) element.end = reached;
      },
      ontext(text) {
        advance();
        const element = open.at(-1);
        if (element) element.text += text;
      },
      oncomment: advance,
      onprocessinginstruction: advance,
    },
    { xmlMode: true },
  );
  parser.end(xml);
  return outermost;
}

/** The element and all within it. */
export function elementsWithin(element: XmlElement): XmlElement[] {
  return [element, ...element.children.flatMap(elementsWithin)];
}

export function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => child.name === name);
}

/** A property of a table, row, cell, paragraph or run. `w:tc` has its properties in `w:tcPr`, and so on. */
export function propertyOf(owner: XmlElement, name: string): XmlElement | undefined {
  return childNamed(childNamed(owner, `${owner.name}Pr`), `w:${name}`);
}

/** ECMA-376 Part 1, 17.17.4 "Boolean Property": a property without a value is on. */
export function hasToggle(owner: XmlElement, name: string): boolean {
  const toggle = propertyOf(owner, name);
  return toggle !== undefined && !/^(?:0|false|off)$/.test(toggle.attributes["w:val"] ?? "");
}
