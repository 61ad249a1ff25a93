import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { parseAttributes } from "../../sources/markdown/attributes.js";
import { type Tag, TAG_PATTERN } from "../../styling/tags/tag.js";
import type { ContentHighlighter } from "../content.js";

/** A marker's start, or `{}}` at its end, which markdown-it-attrs takes for attributes that hold `}`. */
const OPENER = new RegExp(String.raw`\{(?:(${TAG_PATTERN})\s|\}\})`, "g");
const LONGEST_GROUP = 2000;
/** What markdown-it-attrs reads beyond Pandoc: attributes without a value, and the signs of Vue's bindings. */
const BEYOND_PANDOC =
  /(?<=\s)(?:(?:download|hidden|inert|open|reversed|(?:data|v)-[\w-]+)(?=[\s}])|[:@](?=[\w.:-]+=))/g;

/**
 * markdown-it-attrs would turn `{#name word}` into `id="name" word=""`. It looks for both braces in one
 * token, so the text is split after a marker's `{`. markdown-it joins the parts again by itself.
 */
export function guardMarkers(markdown: MarkdownIt, highlighter: ContentHighlighter, anyTag: boolean): void {
  const isKnown = (tag: Tag): boolean => {
    const marker = `{${tag} red}`;
    return !anyTag && highlighter.withoutMatches.process(marker).html !== marker;
  };

  const isMarker = (group: string, tag: Tag): boolean => {
    // `{#bgyellow n=5}` is a marker, since an id that names a style is no anchor. A class stays a class.
    if (parseAttributes(group, 0)) return tag.startsWith("#") && isKnown(tag);
    return !parseAttributes(group.replace(BEYOND_PANDOC, ""), 0) || isKnown(tag);
  };

  /** The offsets just after the `{` of each marker. */
  const cutsIn = (text: string): number[] =>
    [...text.matchAll(OPENER)].flatMap(({ index, 1: tag }) =>
      tag === undefined || isMarker(text.slice(index, index + LONGEST_GROUP), tag) ? index + 1 : [],
    );

  const splitToken = (token: Token, state: StateCore): Token[] => {
    const cuts = token.type === "text" ? cutsIn(token.content) : [];
    if (cuts.length === 0) return [token];
    return [0, ...cuts].map((start, index) =>
      Object.assign(new state.Token("text", "", 0), {
        content: token.content.slice(start, cuts[index]),
        level: token.level,
      }),
    );
  };

  markdown.core.ruler.after("inline", "highlight_html_guard", (state) => {
    for (const token of state.tokens) {
      if (token.children && token.content.includes("{")) {
        const parts = token.children.flatMap((child) => splitToken(child, state));
        // For a paragraph in braces after a table, markdown-it-attrs reads the source. A final space stops it.
        if (parts.length > token.children.length && /^\{.*\}$/s.test(token.content)) token.content += " ";
        token.children = parts;
      } else if (token.nesting === 1 && token.info.endsWith("}")) {
        // A container's title, as in `::: tip {#name text}`. Attributes count only at the end, so a space follows.
        if (cutsIn(token.info).includes(token.info.lastIndexOf("{") + 1)) token.info += " ";
      }
    }
  });
}
