import { attributeOf, findAttribute, type PageElement } from "../../page/element.js";

/* No stylesheet can beat an inline `!important`, which kableExtra writes. So on a tagged cell, that word yields. */

/** On a cell whose `style` has lost an `!important` to a tag: the style as it was. */
export const YIELDED_ATTRIBUTE = "data-hh-style";

/** What a tag paints. A fill brings a text colour too. */
export type Painted = "fill" | "text";

const IMPORTANT = /((?:^|;)\s*(color|background[\w-]*)\s*:[^;!]*)!\s*important/gi;

/** A style without the `!important` on the colours that a tag paints. */
export function yieldedTo(painted: Painted, style: string): string {
  return style.replace(IMPORTANT, (whole, declaration: string, property: string) =>
    painted === "fill" || property.toLowerCase() === "color" ? declaration.trimEnd() : whole,
  );
}

/** The style that the cell came with, unless the user has changed it since. */
export function unyieldedStyle(cell: PageElement, style = attributeOf(cell, "style")): string | undefined {
  const record = attributeOf(cell, YIELDED_ATTRIBUTE);
  const isIntact = record !== undefined && yieldedTo("fill", record) === yieldedTo("fill", style ?? "");
  return isIntact ? record : style;
}

/** The attributes that give a cell its `!important` back. */
export function withoutYielding(cell: PageElement): Record<string, string | undefined> {
  return findAttribute(cell, YIELDED_ATTRIBUTE)
    ? { style: unyieldedStyle(cell), [YIELDED_ATTRIBUTE]: undefined }
    : {};
}
