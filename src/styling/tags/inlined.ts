import { attributeOf, type PageElement, wordsOf } from "../../page/element.js";
import { decodeUrl } from "../../page/links.js";

/** What `--inline` did to an element: the properties and the `;` that it added, and the `bgcolor` that it replaced. */
export const INLINE_ATTRIBUTE = "data-hh-inline";

const ADDED_SEMICOLON = ";";
const BGCOLOR = "bgcolor=";

type Attributes = Record<string, string | undefined>;

/** The attributes that add declarations after an element's own. */
export function withInlined(
  element: PageElement,
  declarations: readonly { property: string; value: string }[],
  bgcolor: string | undefined,
): Attributes {
  const own = attributeOf(element, "style") ?? "";
  const separator = /(?:^|;)\s*$/.test(own) ? "" : ADDED_SEMICOLON;
  const added = declarations.map(({ property, value }) => `${property}:${value}`);
  const record = [
    ...declarations.map(({ property }) => property),
    separator,
    bgcolor === undefined ? "" : BGCOLOR + encodeURIComponent(attributeOf(element, "bgcolor") ?? ""),
  ];
  return {
    style: own + separator + added.join(";"),
    ...(bgcolor !== undefined && { bgcolor }),
    [INLINE_ATTRIBUTE]: record.filter(Boolean).join(" "),
  };
}

/** The attributes that an element had before `--inline`. */
export function withoutInlined(element: PageElement): Attributes {
  const record = wordsOf(element, INLINE_ATTRIBUTE);
  let style = attributeOf(element, "style") ?? "";
  for (const property of record.filter((word) => /^[a-z-]+$/.test(word)).reverse()) {
    style = style.replace(new RegExp(String.raw`^([^]*)(?<![\w-])${property}\s*:[^;]*;?`), "$1");
  }
  const bgcolor = record.find((word) => word.startsWith(BGCOLOR))?.slice(BGCOLOR.length);
  return {
    style: (record.includes(ADDED_SEMICOLON) ? style.replace(/;$/, "") : style) || undefined,
    ...(bgcolor !== undefined && { bgcolor: decodeUrl(bgcolor) || undefined }),
    [INLINE_ATTRIBUTE]: undefined,
  };
}
