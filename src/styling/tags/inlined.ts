import { attributeOf, type PageElement, wordsOf } from "../../page/element.js";
import { decodeUrl } from "../../page/links.js";

/** On an element that `--inline` styled: the properties it added, and what else it takes to undo that. */
export const INLINE_ATTRIBUTE = "data-hh-inline";

const ADDED_SEMICOLON = ";";
const BGCOLOR = "bgcolor=";

type Values = Record<string, string | undefined>;

/** The attributes that add declarations after an element's own. */
export function withInlined(
  element: PageElement,
  declarations: Record<string, string>,
  bgcolor: string | undefined,
): Values {
  const own = attributeOf(element, "style") ?? "";
  const separator = /(?:^|;)\s*$/.test(own) ? "" : ADDED_SEMICOLON;
  const added = Object.entries(declarations).map(([property, value]) => `${property}:${value}`);
  const record = [
    ...Object.keys(declarations),
    separator,
    bgcolor === undefined ? "" : BGCOLOR + encodeURIComponent(attributeOf(element, "bgcolor") ?? ""),
  ];
  return {
    style: own + separator + added.join(";"),
    ...(bgcolor !== undefined && { bgcolor }),
    [INLINE_ATTRIBUTE]: record.filter(Boolean).join(" "),
  };
}

/** The attributes that an element had before. */
export function withoutInlined(element: PageElement): Values {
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
