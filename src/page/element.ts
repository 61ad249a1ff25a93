import type { Range } from "../base/positions.js";
import type { Kind } from "./kinds.js";
import { decodeAttribute } from "./text.js";

/** On the spans of `--since` and on what `--deletions` has added, so that a later run can take them back. */
export const CHANGE_ATTRIBUTE = "data-hh-change";

const SKIP_CLASS = /(?:^|\s)highlight-skip(?:\s|$)/;
/** `highlight-skip`, and the classes of TeX that Pandoc, Sphinx, MkDocs and Asciidoctor leave for a script. */
const PROTECTING_CLASS = /(?:^|\s)(?:highlight-skip|math|arithmatex|stemblock)(?:\s|$)/;

// These are classes for speed: once some objects from a literal live long, V8 puts all the later ones in old memory.

export class Attribute {
  constructor(
    /** In lower case. */
    readonly name: string,
    readonly start: number,
    readonly end: number,
    readonly quote: '"' | "'" | "",
    /** The value as written, character references and all. */
    readonly raw: string,
  ) {}
}

/** An element and where it stands: `start`<tag>`contentStart` ... `contentEnd`</tag>`end`. */
export class PageElement {
  /** Known once the element is closed. Equal to `end` where the end tag is omitted. */
  contentEnd: number;
  end: number;
  /** The element or an ancestor has the class `highlight-skip`. */
  readonly isSkipped: boolean;
  /** The element is, or is inside, code, a formula, a picture or a skipped part, so its content may not be edited. */
  readonly isProtected: boolean;
  /** The nearest enclosing `<template>`, or other wrapper that a script moves into a shadow root. */
  readonly template: PageElement | undefined;

  constructor(
    readonly kind: Kind,
    readonly start: number,
    readonly contentStart: number,
    readonly attributes: readonly Attribute[],
    readonly parent: PageElement | undefined,
    /** An SVG or MathML element. */
    readonly isForeign: boolean,
  ) {
    const classes = attributes.length > 0 ? findAttribute(this, "class")?.raw : undefined;
    const hasProtectingClass = classes !== undefined && PROTECTING_CLASS.test(classes);
    this.contentEnd = this.end = contentStart;
    this.isSkipped = parent?.isSkipped === true || (hasProtectingClass && SKIP_CLASS.test(classes));
    // HTML in a picture, such as a Marp slide, is as open to edits as the place where the picture stands.
    const around = isHtmlIsland(this) ? closest(parent, (above) => !above.isForeign) : parent;
    this.isProtected =
      this.isSkipped ||
      isDeletion(this) ||
      around?.isProtected === true ||
      kind.isVerbatim ||
      hasProtectingClass;
    this.template = templateAround(parent);
  }

  /** Known once the element is closed. */
  get hasEndTag(): boolean {
    return this.end > this.contentEnd;
  }

  get startTag(): Range {
    return { start: this.start, end: this.contentStart };
  }

  get content(): Range {
    return { start: this.contentStart, end: this.contentEnd };
  }

  get endTag(): Range {
    return { start: this.contentEnd, end: this.end };
  }
}

/** The words that `--deletions` has put back are only text, whatever markers they spell. */
export function isDeletion(element: PageElement): boolean {
  return element.kind.name === "del" && findAttribute(element, CHANGE_ATTRIBUTE) !== undefined;
}

export function isFormulaOrSkipped(element: PageElement): boolean {
  return PROTECTING_CLASS.test(findAttribute(element, "class")?.raw ?? "");
}

export function isHtmlIsland({ isForeign, kind }: PageElement): boolean {
  return isForeign && kind.name === "foreignobject";
}

/** The nearest template that holds this element's content. */
export function templateAround(element: PageElement | undefined): PageElement | undefined {
  return element && (element.kind.name === "template" || isFlextable(element)) ? element : element?.template;
}

/** flextable's script moves this wrapper into a shadow root. Older versions put a `<template>` around the wrapper. */
function isFlextable(element: PageElement): boolean {
  if (element.kind.name !== "div" || element.template) return false;
  return findAttribute(element, "class")?.raw.includes("tabwid") === true && hasClass(element, "tabwid");
}

export function findAttribute({ attributes }: PageElement, name: string): Attribute | undefined {
  for (const attribute of attributes) if (attribute.name === name) return attribute;
  return undefined;
}

export function attributeOf(element: PageElement, name: string): string | undefined {
  const attribute = findAttribute(element, name);
  return attribute && decodeAttribute(attribute.raw);
}

/** The words of a list attribute, such as `class`. */
export function wordsOf(element: PageElement, name: string): string[] {
  return attributeOf(element, name)?.match(/[^ \t\n\f\r]+/g) ?? [];
}

export function hasClass(element: PageElement, ...anyOf: string[]): boolean {
  return wordsOf(element, "class").some((name) => anyOf.includes(name));
}

export function closest(
  element: PageElement | undefined,
  matches: (element: PageElement) => boolean,
): PageElement | undefined {
  while (element && !matches(element)) element = element.parent;
  return element;
}
