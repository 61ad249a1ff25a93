import type { Draft } from "../../page/draft.js";
import { attributeOf, findAttribute, type PageElement } from "../../page/element.js";
import type { StyleSource } from "../../page/page.js";
import { scan } from "../../page/scan.js";
import { isFoundFrom } from "../../page/text.js";
import { withPlainSpaces } from "../sheets/odd-spaces.js";
import { BLOCK_ATTRIBUTE, type BlockState, readBlock, withoutCdata } from "./stored-format.js";

const STYLE_TAG = /<style/gi;
const END_TAG = /<\/style[^>]*>/gi;
const NAMES_FILE = /url\(|image-set\(|@import/i;
const MENTION = new RegExp(`${BLOCK_ATTRIBUTE}|text/s[ac]ss`, "gi");

/** The styles that a page brings along. They define tags, so they are read before its markers. */
export interface EmbeddedStyles extends BlockState {
  /** The offset just after the last `<style` in the text, even one in a script or a comment, or -1. */
  lastStyleTag: number;
  /** Style blocks of earlier runs. */
  blocks: PageElement[];
  /** The user's styles in those blocks. */
  kept: StyleSource[];
  /** `<style type="text/scss">` and `text/sass`. */
  sassBlocks: StyleSource[];
}

export function readEmbeddedStyles(draft: Draft, folder: string): EmbeddedStyles {
  const lastStyleTag = lastEndOf(STYLE_TAG, draft.text);
  const styles: EmbeddedStyles = {
    lastStyleTag,
    blocks: [],
    kept: [],
    sassBlocks: [],
    theme: "none",
    typedClasses: [],
  };
  for (const element of findStyleElements(draft, lastStyleTag)) {
    const content = draft.text.slice(element.contentStart, element.contentEnd);
    const origin = draft.placeOf(element.contentStart);
    const type = attributeOf(element, "type")?.trim().toLowerCase();
    if (findAttribute(element, BLOCK_ATTRIBUTE)) {
      const { userCss, theme, typedClasses } = readBlock(content, element.start);
      styles.blocks.push(element);
      styles.typedClasses.push(...typedClasses);
      if (theme !== "none") styles.theme = theme;
      const isNew = userCss !== "" && !styles.kept.some(({ text }) => text === userCss);
      // Styles that name no file are the same in every folder, and are compiled once for a site.
      if (isNew) {
        styles.kept.push({
          text: userCss,
          syntax: "css",
          folder: NAMES_FILE.test(userCss) ? folder : "",
          origin,
        });
      }
    } else if ((type === "text/scss" || type === "text/sass") && !element.isSkipped) {
      const syntax = type === "text/sass" ? "indented" : "scss";
      const text =
        syntax === "indented" ? dedent(withPlainSpaces(withoutCdata(content))) : withoutCdata(content);
      styles.sassBlocks.push({ text, syntax, folder, origin, isConfined: true });
    }
  }
  return styles;
}

/** Scans only as far as the last mention of our block or of Sass: for most pages not at all, or just the head. */
function findStyleElements({ text, isXml }: Draft, lastStyleTag: number): PageElement[] {
  const searched = text.slice(0, endOfStyleAt(text, lastStyleTag));
  const lastMention = lastEndOf(MENTION, searched);
  if (lastMention < 0) return [];
  const elements: PageElement[] = [];
  scan(
    { text: text.slice(0, endOfStyleAt(text, lastMention)), isXml },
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

function lastEndOf(pattern: RegExp, text: string): number {
  let end = -1;
  for (pattern.lastIndex = 0; pattern.test(text);) end = pattern.lastIndex;
  return end;
}

function endOfStyleAt(text: string, offset: number): number {
  if (offset < 0) return 0;
  return isFoundFrom(text, offset, END_TAG) ? END_TAG.lastIndex : text.length;
}

/** Indented Sass must start at the margin, but a block in a page is indented with the page. */
function dedent(text: string): string {
  const margin = /^[ \t]*(?=\S)/m.exec(text)?.[0] ?? "";
  return text.replace(new RegExp(`^${margin}`, "gm"), "");
}
