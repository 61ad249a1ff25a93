import type { Kind } from "./kinds.js";
import { decodeAttribute } from "./text.js";

export interface Attribute {
  /** In lower case. */
  readonly name: string;
  readonly start: number;
  end: number;
  /** As written, character references and all. */
  raw: string;
  quote: '"' | "'" | "";
}

/** An element and where it stands: `start`<tag>`contentStart` ... `contentEnd`</tag>`end`. */
export interface PageElement {
  readonly kind: Kind;
  readonly start: number;
  readonly contentStart: number;
  /** Known once the element is closed. Equal to `end` where the end tag is omitted. */
  contentEnd: number;
  end: number;
  readonly attributes: readonly Attribute[];
  readonly parent: PageElement | undefined;
  /** An SVG or MathML element. */
  readonly isForeign: boolean;
  /** It or an ancestor has the class `highlight-skip`. */
  readonly isSkipped: boolean;
  /** Nothing in it may be edited: it is, or is inside, code, a formula, a picture or a skipped part. */
  readonly isProtected: boolean;
  /** The nearest enclosing `<template>`. */
  readonly template: PageElement | undefined;
}

type HasAttributes = Pick<PageElement, "attributes">;

export function findAttribute({ attributes }: HasAttributes, name: string): Attribute | undefined {
  for (const attribute of attributes) if (attribute.name === name) return attribute;
  return undefined;
}

export function attributeOf(element: HasAttributes, name: string): string | undefined {
  const attribute = findAttribute(element, name);
  return attribute && decodeAttribute(attribute.raw);
}

/** The words of a list attribute, such as `class`. */
export function wordsOf(element: HasAttributes, name: string): string[] {
  return attributeOf(element, name)?.match(/[^ \t\n\f\r]+/g) ?? [];
}

export function closest(
  element: PageElement | undefined,
  matches: (element: PageElement) => boolean,
): PageElement | undefined {
  while (element && !matches(element)) element = element.parent;
  return element;
}
