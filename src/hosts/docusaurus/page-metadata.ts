import type { ContentHighlighter } from "../content.js";
import { withoutMarkers } from "../unified/plain-texts.js";

interface Parsed {
  frontMatter: Record<string, unknown>;
  content: string;
}

export type ParseFrontMatter = (file: { defaultParseFrontMatter: ParseFrontMatter }) => Promise<Parsed>;

const SHOWN_KEYS = ["title", "description", "sidebar_label", "pagination_label"];
/** https://spec.commonmark.org/0.31.2/#code-spans */
const CODE = /(?<!`)(`+)(?!`)[^]*?(?<!`)\1(?!`)/g;
const ESCAPED_BRACKET = /\\([{}<>])/g;

/** Docusaurus takes titles and descriptions from this hook's result, but compiles the page from the file. */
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
