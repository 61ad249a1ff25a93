import type { Draft } from "../page/draft.js";
import { attributeOf, findAttribute, type PageElement } from "../page/element.js";
import { scan } from "../page/scan.js";
import type { StyleSource } from "../sheets/sheet.js";
import { BLOCK_ATTRIBUTE, type BlockState, readBlock, withoutCdata } from "./format.js";

const SASS_TYPE = /text\/s[ac]ss/gi;

/** The styles that a page brings along. They define tags, so they are read before its markers. */
export interface EmbeddedStyles extends BlockState {
  /** Style blocks of earlier runs. */
  blocks: PageElement[];
  /** The user's styles in those blocks. */
  kept: StyleSource[];
  /** `<style type="text/scss">` and `text/sass`. */
  sassBlocks: StyleSource[];
}

export function readEmbeddedStyles(draft: Draft, folder: string): EmbeddedStyles {
  const styles: EmbeddedStyles = { blocks: [], kept: [], sassBlocks: [], theme: "none", typedClasses: [] };
  for (const element of findStyleElements(draft)) {
    const content = draft.text.slice(element.contentStart, element.contentEnd);
    const origin = draft.placeOf(element.contentStart);
    const type = attributeOf(element, "type")?.trim().toLowerCase();
    if (findAttribute(element, BLOCK_ATTRIBUTE)) {
      const { userCss, theme, typedClasses } = readBlock(content, element.start);
      styles.blocks.push(element);
      styles.typedClasses.push(...typedClasses);
      if (theme !== "none") styles.theme = theme;
      const isNew = userCss !== "" && !styles.kept.some(({ text }) => text === userCss);
      if (isNew) styles.kept.push({ text: userCss, syntax: "css", folder, origin });
    } else if ((type === "text/scss" || type === "text/sass") && !element.isSkipped) {
      const syntax = type === "text/sass" ? "indented" : "scss";
      const text = syntax === "indented" ? dedent(withoutCdata(content)) : withoutCdata(content);
      styles.sassBlocks.push({ text, syntax, folder, origin, isConfined: true });
    }
  }
  return styles;
}

/** Scans only as far as the last mention of such a block: for most pages not at all, or just the head. */
function findStyleElements({ text, isXml }: Draft): PageElement[] {
  let lastMention = text.includes(BLOCK_ATTRIBUTE) ? text.lastIndexOf(BLOCK_ATTRIBUTE) : -1;
  for (SASS_TYPE.lastIndex = Math.max(0, lastMention); SASS_TYPE.test(text);) {
    lastMention = SASS_TYPE.lastIndex;
  }
  if (lastMention < 0) return [];
  const endTag = /<\/style[^>]*>/gi;
  endTag.lastIndex = lastMention;
  const elements: PageElement[] = [];
  scan(
    { text: endTag.test(text) ? text.slice(0, endTag.lastIndex) : text, isXml },
    {
      close(element) {
        if (element.kind.name === "style" && !element.isForeign && element.attributes.length > 0) {
          elements.push(element);
        }
      },
    },
  );
  return elements;
}

/** Indented Sass must start at the margin, but a block in a page is indented with the page. */
function dedent(text: string): string {
  const margin = /^[ \t]*(?=\S)/m.exec(text)?.[0] ?? "";
  return text.replace(new RegExp(`^${margin}`, "gm"), "");
}
