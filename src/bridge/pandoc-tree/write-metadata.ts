import { OPTIONS_KEY } from "../../base/options/options.js";
import { escapeHtml } from "../../page/text.js";
import type { Attributes } from "../numbered-html.js";
import { type ElementWriter, unreadUnless } from "./element-writer.js";
import { readWords } from "./inline-words.js";
import type { Meta, MetaValue } from "./pandoc-nodes.js";

/** The metadata fields whose name is also their class in Pandoc's HTML. */
const TITLE_BLOCK = new Set(["title", "subtitle", "author", "date", "abstract"]);
/** Of an author's details, every format shows the name. Quarto's templates read `authors` or `by-author`. */
const AUTHOR_NAME = new Set(["name", "literal"]);

/** An element for each field. A plain string becomes words if it may hold a marker, or if it is shown and `isSearched`. */
export function writeMetadata(writer: ElementWriter, meta: Meta, isSearched: boolean): string {
  const write = (value: MetaValue | undefined, isShown: boolean): string => {
    if (value?.t === "MetaString" && ((isShown && isSearched) || /[{<][#.]/.test(value.c))) {
      Object.assign(value, { t: "MetaInlines", c: readWords(escapeHtml(value.c)) });
    }
    if (value?.t === "MetaInlines") return writer.inlinesIn("div", {}, value.c, unreadUnless(isShown));
    if (value?.t === "MetaBlocks") return writer.blocksIn("div", {}, value.c, unreadUnless(isShown));
    const parts =
      value?.t === "MetaList" || value?.t === "MetaMap" ? Object.entries<MetaValue | undefined>(value.c) : [];
    return parts
      .map(([key, part]) => write(part, isShown && (value?.t === "MetaList" || AUTHOR_NAME.has(key))))
      .join("");
  };
  return Object.entries(meta)
    .filter(([key]) => key !== OPTIONS_KEY)
    .map(([key, value]) => {
      const classes: Attributes = TITLE_BLOCK.has(key) ? { class: key } : {};
      const isShown = TITLE_BLOCK.has(key) || key === "authors" || key === "by-author";
      return writer.element("div", { isScaffold: true }, write(value, isShown), classes);
    })
    .join("");
}
