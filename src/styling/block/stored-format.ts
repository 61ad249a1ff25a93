import { rememberLast } from "../../base/lazy.js";
import type { Theme } from "../../base/options/options.js";
import { PageFault } from "../../base/positions.js";
import type { PageText } from "../../page/draft.js";
import { escapeHtml } from "../../page/text.js";
import { escapeForPage } from "../sheets/escape.js";

/* The stored format of the style block. Pages keep it for years, so every later release must read it. */

export const BLOCK_ATTRIBUTE = "data-highlight-html";
const FORMAT = 1;
const HEADING = /^[ \t]*\/\* highlight-html: (.+?) \*\/[ \t]*$/m;

/** In the order in which they are written. */
const SECTIONS = [
  "user imports",
  "page imports",
  "layers",
  "theme",
  "built-in tags",
  "user styles",
  "page styles",
  "derived",
] as const;
type Sections = Record<(typeof SECTIONS)[number], string>;

/** What a later run cannot tell from the markup, and so reads from the first comment in the block. */
export interface BlockState {
  theme: Theme;
  /** Classes that were typed in cells, and so beat table rules. */
  typedClasses: string[];
}

interface StoredBlock extends BlockState {
  userCss: string;
}

/** The CSS of a block, or "" if it would hold nothing. */
export function writeBlockCss(sections: Sections, { theme, typedClasses }: BlockState): string {
  const filled = SECTIONS.filter((name) => sections[name] !== "");
  if (filled.length === 0 && typedClasses.length === 0) return "";
  const state = [
    `format ${FORMAT}`,
    ...(theme === "none" ? [] : [`theme=${theme}`]),
    ...typedClasses
      .toSorted()
      .map((name) => `typed=${name.replace(/[^\w-]/g, (unit) => `%${unit.charCodeAt(0)};`)}`),
  ];
  const heading = (text: string): string => `/* highlight-html: ${text} */`;
  return escapeForPage(
    [heading(state.join(" ")), ...filled.flatMap((name) => [heading(name), sections[name]])].join("\n"),
  );
}

/** The style element, in the page's own dialect and line ends. */
export interface StyleBlock {
  markup: string;
  /** The text between the tags, trimmed. */
  css: string;
  /** The text as a browser will read it, for the hash in a Content-Security-Policy. */
  content: string;
}

export function writeBlock(css: string, { text, isXml }: PageText, nonce: string | undefined): StyleBlock {
  const mustBeWellFormed = isXml || /^\uFEFF?<\?xml\s|<!doctype[^>]*XHTML/i.test(text.slice(0, 500));
  const hasCrLf = text[text.indexOf("\n") - 1] === "\r";
  return dressed(css, isXml, mustBeWellFormed, hasCrLf, nonce);
}

const dressed = rememberLast(
  (
    css: string,
    isXml: boolean,
    mustBeWellFormed: boolean,
    hasCrLf: boolean,
    nonce: string | undefined,
  ): StyleBlock => {
    const content =
      mustBeWellFormed && /[<&]/.test(css) ? `\n/*<![CDATA[*/\n${css}\n/*]]>*/\n` : `\n${css}\n`;
    const attributes =
      (mustBeWellFormed ? '=""' : "") + (nonce === undefined ? "" : ` nonce="${escapeHtml(nonce)}"`);
    const inner = hasCrLf ? content.replaceAll("\n", "\r\n") : content;
    return {
      markup: `<style ${BLOCK_ATTRIBUTE}${attributes}>${inner}</style>`,
      css: inner.trim(),
      content: isXml ? content.replace(/<!\[CDATA\[|\]\]>/g, "") : content,
    };
  },
);

export function readBlock(content: string, offset: number): StoredBlock {
  const block = parseBlock(content);
  if (block) return block;
  const reason = "a newer highlight-html processed this page; upgrade to run it again";
  throw new PageFault("newer-format", offset, reason);
}

/** Nothing for a newer format. */
const parseBlock = rememberLast((content: string): StoredBlock | undefined => {
  const [beforeHeadings = "", ...parts] = withoutCdata(content).replace(/\r\n?/g, "\n").split(HEADING);
  const [, format = FORMAT, ...state] = parts[0]?.startsWith("format ") ? parts[0].split(" ") : [];
  if (Number(format) > FORMAT) return undefined;
  const isUsers = (heading: string | undefined): boolean =>
    heading === "user imports" || heading === "user styles";
  // Where a minifier took the headings out, all of the block counts as the user's, so that nothing is lost.
  const userParts = parts.filter((_, index) => index % 2 === 1 && isUsers(parts[index - 1]));
  return {
    userCss: [beforeHeadings, ...userParts].join("\n").trim(),
    theme: state.includes("theme=article") ? "article" : "none",
    typedClasses: state
      .filter((word) => word.startsWith("typed="))
      .map((word) =>
        word.slice("typed=".length).replace(/%(\d+);/g, (_, unit) => String.fromCharCode(Number(unit))),
      ),
  };
});

export function withoutCdata(css: string): string {
  return css.replace(/\/\*\s*(?:<!\[CDATA\[|\]\]>)\s*\*\/|<!\[CDATA\[|\]\]>/g, "");
}
