import type { MarkdownIt, Token } from "markdown-it";
import { anchorAt } from "../source-map.js";

const anchors = new WeakMap<Token, string>();

/** Each block token with the line that it starts on. A token that knows no line has that of the one before. */
export function withLines(tokens: readonly Token[]): [Token, number][] {
  let line = 0;
  return tokens.map((token) => [token, (line = token.map?.[0] ?? line)]);
}

/** Notes where each block comes from, so that the rendered page leads back to its source. */
export function addAnchors(tokens: readonly Token[], sourceIndex: number): void {
  for (const token of tokens) {
    if (!token.map || token.nesting < 0 || token.type === "inline") continue;
    anchors.set(token, anchorAt(sourceIndex, token.map[0], token.type === "tr_open"));
  }
}

/** Writes each block's anchor in front of it. */
export function renderAnchors({ renderer }: MarkdownIt): void {
  const anchorOf = (token: Token | undefined): string => (token && anchors.get(token)) ?? "";
  const renderToken = renderer.renderToken.bind(renderer);
  renderer.renderToken = (tokens, index, options) => {
    // A line break before the tag belongs to the block before.
    const markup = renderToken(tokens, index, options);
    return markup.replace(/^\n?/, (lineBreak) => lineBreak + anchorOf(tokens[index]));
  };
  for (const type of ["fence", "code_block", "html_block"]) {
    const rule = renderer.rules[type];
    if (rule) {
      renderer.rules[type] = (tokens, index, ...rest) =>
        anchorOf(tokens[index]) + rule(tokens, index, ...rest);
    }
  }
}
