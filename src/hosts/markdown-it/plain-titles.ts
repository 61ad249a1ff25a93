import type { MarkdownIt, Token } from "markdown-it";
import type { ContentHighlighter } from "../content.js";
import { processTemplate } from "./template-syntax.js";

const MAY_HOLD_MARKER = /[{<;][#.]/;
const BETWEEN_TOKENS = "<wbr>";
const HAS_WORDS = new Set(["text", "code_inline", "emoji"]);

/**
 * Plugins make ids, page titles and contents from a heading's tokens, and from what `parseInline` gives.
 * So those tokens hold their text without markers, and the markers come back only for rendering.
 */
export function keepTitlesPlain(markdown: MarkdownIt, highlighter: ContentHighlighter): void {
  const typedTexts = new WeakMap<Token, string>();

  const takeMarkersOut = (inline: Token): void => {
    const children = inline.children ?? [];
    const texts = children.map(({ type, content }) => (type === "text" ? content : ""));
    const plain = plainTextsOf(texts, highlighter);
    children.forEach((child, index) => {
      if (plain[index] === texts[index]) return;
      typedTexts.set(child, child.content);
      child.content = plain[index] ?? "";
    });
    if (!children.some((child) => typedTexts.has(child))) return;
    // A permalink's label quotes `inline.content`.
    inline.content = children.map(({ type, content }) => (HAS_WORDS.has(type) ? content : "")).join("");
  };

  markdown.core.ruler.after("text_join", "highlight_html_titles", ({ tokens, inlineMode }) => {
    tokens.forEach((token, index) => {
      const isTitle = inlineMode || tokens[index - 1]?.type === "heading_open";
      if (isTitle && MAY_HOLD_MARKER.test(token.content)) takeMarkersOut(token);
    });
  });

  const withMarkers = (token: Token): Token => {
    const content = typedTexts.get(token);
    return content === undefined ? token : Object.assign(Object.create(token) as Token, { content });
  };
  const { renderer } = markdown;
  const renderInline = renderer.renderInline.bind(renderer);
  renderer.renderInline = (tokens, ...rest) =>
    renderInline(tokens.some((token) => typedTexts.has(token)) ? tokens.map(withMarkers) : tokens, ...rest);
}

/** `<` and `>` get unusual references, to tell them from the author's own, which VitePress keeps in tokens. */
function plainTextsOf(texts: readonly string[], highlighter: ContentHighlighter): string[] {
  const html = texts
    .map((text) => text.replaceAll("<", "&#0060;").replaceAll(">", "&#0062;"))
    .join(BETWEEN_TOKENS);
  const parts = processTemplate(highlighter.withoutMatches, html).html.split(BETWEEN_TOKENS);
  const untagged = parts.map((part) => part.replace(/<[^>]*>/g, ""));
  return untagged.map((text) => text.replaceAll("&#0060;", "<").replaceAll("&#0062;", ">"));
}
