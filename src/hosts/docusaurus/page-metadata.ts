import type { ContentHighlighter } from "../content.js";
import { withoutMarkers } from "../unified/plain-texts.js";

interface Parsed {
  frontMatter: Record<string, unknown>;
  content: string;
}

export type ParseFrontMatter = (file: { defaultParseFrontMatter: ParseFrontMatter }) => Promise<Parsed>;

const SHOWN_KEYS = ["title", "description", "sidebar_label", "pagination_label"];
const CODE = /(?<!`)(`+)(?!`)[^]*?(?<!`)\1(?!`)/g;
const ESCAPED_BRACKET = /\\([{}<>])/g;

/** Titles and descriptions are cut from what this hook returns. The page itself is compiled from the file. */
export function parsingWithoutMarkers(
  own: ParseFrontMatter | undefined,
  highlighter: ContentHighlighter,
): ParseFrontMatter {
  return async (file) => {
    const parsed = await (own ?? file.defaultParseFrontMatter)(file);
    const frontMatter = { ...parsed.frontMatter };
    for (const key of SHOWN_KEYS) {
      const value = frontMatter[key];
      if (typeof value === "string") frontMatter[key] = plainMarkdown(value, highlighter);
    }
    return { frontMatter, content: plainMarkdown(parsed.content, highlighter) };
  };
}

function plainMarkdown(markdown: string, highlighter: ContentHighlighter): string {
  const code = markdown.match(CODE) ?? [];
  // `split` also returns what the pattern's group matched.
  const prose = markdown.split(CODE).filter((_, index) => index % 2 === 0);
  const unescaped = prose.map((text) => text.replace(ESCAPED_BRACKET, "$1"));
  return withoutMarkers(unescaped, highlighter)
    .map((text, index) => (text === unescaped[index] ? (prose[index] ?? "") : text) + (code[index] ?? ""))
    .join("");
}
