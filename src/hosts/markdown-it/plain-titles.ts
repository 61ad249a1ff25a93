import type { MarkdownIt, Token } from "markdown-it";
import type { ContentHighlighter } from "../content.js";
import { processTemplate } from "./template-syntax.js";

const MAY_HOLD_MARKER = /[{<;][#.]/;
const BETWEEN_TOKENS = "<wbr>";
const WORDED = new Set(["text", "code_inline", "emoji"]);

/**
 * Plugins make ids, page titles and contents from a heading's tokens, and from what `parseInline` gives.
 * So those tokens hold their text without markers, which come back only while they are rendered.
 */
export function keepTitlesPlain(markdown: MarkdownIt, highlighter: ContentHighlighter): void {
  const written = new WeakMap<Token, string>();

  const takeMarkersOut = (inline: Token): void => {
    const children = inline.children ?? [];
    const texts = children.map(({ type, content }) => (type === "text" ? content : ""));
    const plain = withoutMarkers(texts, highlighter);
    children.forEach((child, index) => {
      if (plain[index] === texts[index]) return;
      written.set(child, child.content);
      child.content = plain[index] ?? "";
    });
    if (!children.some((child) => written.has(child))) return;
    // A permalink's label quotes this.
    inline.content = children.map(({ type, content }) => (WORDED.has(type) ? content : "")).join("");
  };

  markdown.core.ruler.after("text_join", "highlight_html_titles", ({ tokens, inlineMode }) => {
    tokens.forEach((token, index) => {
      const isTitle = inlineMode || tokens[index - 1]?.type === "heading_open";
      if (isTitle && MAY_HOLD_MARKER.test(token.content)) takeMarkersOut(token);
    });
  });

  const asWritten = (token: Token): Token => {
    const content = written.get(token);
    return content === undefined ? token : Object.assign(Object.create(token) as Token, { content });
  };
  const { renderer } = markdown;
  const renderInline = renderer.renderInline.bind(renderer);
  renderer.renderInline = (tokens, ...rest) =>
    renderInline(tokens.some((token) => written.has(token)) ? tokens.map(asWritten) : tokens, ...rest);
}

/** The angles get a spelling of their own, because VitePress keeps the author's entities in its tokens. */
function withoutMarkers(texts: readonly string[], highlighter: ContentHighlighter): string[] {
  const html = texts
    .map((text) => text.replaceAll("<", "&#0060;").replaceAll(">", "&#0062;"))
    .join(BETWEEN_TOKENS);
  return processTemplate(highlighter, html)
    .html.split(BETWEEN_TOKENS)
    .map((text) =>
      text
        .replace(/<[^>]*>/g, "")
        .replaceAll("&#0060;", "<")
        .replaceAll("&#0062;", ">"),
    );
}
