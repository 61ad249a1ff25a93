import type { MarkdownIt, StateBlock, StateCore, Token } from "markdown-it";
import { TAG_PATTERN } from "../../styling/tags/tag.js";
import { giveAttributes, parseAttributes } from "./attributes.js";

/** A bare colon needs a space after it, since `:warning:` is an emoji. */
const CAPTION_SIGN = /^(?:[Tt]able:\s*|:\s+)(?=\S)/;
const MARKER_OPENERS = new RegExp(`^(?:[{<]${TAG_PATTERN}\\s+)*$`);
/** The article theme's classes that place a figure, and so must take its caption along. */
const PLACEMENT = /^(?:(?:side|quote|embed)-(?:left|right)|fullwidth)$/;

/**
 * Captions of tables and figures. The ready-made plugins make no figure of an image that has a marker around it.
 * https://pandoc.org/MANUAL.html#extension-table_captions, https://pandoc.org/MANUAL.html#extension-implicit_figures
 */
export function captionSyntax(markdown: MarkdownIt): void {
  // A table ends at any rule that may end a quote.
  markdown.block.ruler.before("paragraph", "caption_ends_table", endsTable, { alt: ["blockquote"] });
  markdown.core.ruler.before("inline", "table_captions", tableCaptions);
  markdown.core.ruler.after("inline", "figures", figures);
}

/** Shallow copies of inline tokens, for text that is shown in two places. */
export function copiesOf(tokens: readonly Token[]): Token[] {
  return tokens.map((token) =>
    Object.assign(Object.create(Object.getPrototypeOf(token) as object) as Token, token),
  );
}

function endsTable(state: StateBlock, line: number, _end: number, isSilent: boolean): boolean {
  if (!isSilent || state.parentType !== "table") return false;
  const text = state.src.slice(state.bMarks[line], state.eMarks[line]).trim();
  return CAPTION_SIGN.test(text) && !text.includes("|");
}

/** As in Pandoc, a caption between two tables belongs to the first, unless that table has one. */
function tableCaptions({ tokens }: StateCore): void {
  const takeCaption = (at: number): Token[] => {
    const isCaption =
      tokens[at]?.type === "paragraph_open" && CAPTION_SIGN.test(tokens[at + 1]?.content ?? "");
    return isCaption ? tokens.splice(at, 3) : [];
  };
  for (let start = 0; start < tokens.length; start++) {
    const table = tokens[start];
    if (table?.type !== "table_open") continue;
    const above = takeCaption(start - 3);
    start -= above.length;
    let end = start;
    while (end < tokens.length && tokens[end]?.type !== "table_close") end++;
    const [open, inline, close] = above.length > 0 ? above : takeCaption(end + 1);
    if (!open || !inline || !close) continue;

    inline.content = inline.content.replace(CAPTION_SIGN, "");
    const brace = inline.content.lastIndexOf(" {");
    const parsed = brace < 0 ? undefined : parseAttributes(inline.content, brace + 1);
    if (parsed?.end === inline.content.length) {
      giveAttributes(table, parsed.attributes);
      inline.content = inline.content.slice(0, brace);
    }
    const caption = { tag: "caption", hidden: false, level: table.level + 1 };
    tokens.splice(start + 1, 0, Object.assign(open, caption), inline, Object.assign(close, caption));
  }
}

/** An image with a description, alone in its paragraph, is a figure. Markers around the image take in the caption. */
function figures({ tokens, Token }: StateCore): void {
  tokens.forEach((open, index) => {
    if (open.type !== "paragraph_open" || open.hidden) return;
    const [inline, close] = [tokens[index + 1], tokens[index + 2]];
    const children = inline?.children ?? [];
    const at = children.findIndex(({ type }) => type !== "text");
    const image = children[at];
    if (!inline || !close || image?.type !== "image" || image.content.trim() === "") return;
    const [before, after] = [children.slice(0, at), children.slice(at + 1)];
    const isAlone =
      MARKER_OPENERS.test(before.map(({ content }) => content).join("")) &&
      after.every(({ type, content }) => type === "text" && /^[}>]*$/.test(content));
    if (!isAlone) return;

    open.tag = close.tag = "figure";
    const classes = String(image.attrGet("class") ?? "").split(" ");
    const placements = classes.filter((name) => PLACEMENT.test(name));
    if (placements.length > 0) {
      open.attrSet("class", placements.join(" "));
      const others = classes.filter((name) => !PLACEMENT.test(name));
      image.attrs = (image.attrs ?? []).filter(([name]) => name !== "class");
      if (others.length > 0) image.attrSet("class", others.join(" "));
    }
    inline.children = [
      ...before,
      image,
      new Token("figcaption_open", "figcaption", 1),
      ...copiesOf(image.children ?? []),
      ...after,
      new Token("figcaption_close", "figcaption", -1),
    ];
  });
}
