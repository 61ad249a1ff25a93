import fs from "node:fs";
import type { MarkdownIt, Token } from "markdown-it";
import type { Place } from "../../base/diagnostics.js";
import { statOf } from "../../base/files/read.js";
import type { Locate } from "../../base/positions.js";
import { anchorAt, resolveAnchors } from "../../sources/source-map.js";

const LINE_END = /\r\n?|\n/;
const inlineMarkup = new WeakMap<readonly Token[], string>();

/** What hosts are known to put in markdown-it's `env`. */
export interface Env {
  path?: unknown;
  /** From Eleventy. */
  page?: { inputPath?: unknown } | null;
  /** From VitePress, whose `path` is the one after its rewrites. */
  realPath?: unknown;
  relativePath?: unknown;
  includes?: string[];
}

/** The Markdown file that is being rendered, if the host tells. */
export function fileOf({ realPath, path, page }: Env): string | undefined {
  return [realPath, page?.inputPath, path].find((name) => typeof name === "string");
}

/** Records each block's HTML, by which it is found in the result. Anchors would get in other plugins' way. */
export function recordInlineMarkup({ renderer }: MarkdownIt): void {
  const renderInline = renderer.renderInline.bind(renderer);
  renderer.renderInline = (tokens, ...rest) => {
    const markup = renderInline(tokens, ...rest);
    inlineMarkup.set(tokens, markup);
    return markup;
  };
}

/** Maps an offset in `html` to a place in the author's file. `parsed` is the text that gave the tokens. */
export function createSourceLocator(
  html: string,
  tokens: readonly Token[],
  parsed: string,
  env: Env,
): Locate {
  const file = fileOf(env);
  const { locate } = resolveAnchors(withAnchors(html, tokens), [{ file: file ?? "", text: parsed }]);
  const parsedLines = parsed.split(LINE_END);
  const files = [file ?? [], env.includes ?? []]
    .flat()
    .filter((name) => statOf(name)?.isFile())
    .map((name) => ({ name, lines: linesOf(name) }));

  // Hosts cut off front matter and paste in other files, so the line is looked up by its text, from the end.
  return (offset): Place => {
    const { line, column } = locate(offset);
    const text = parsedLines[line - 1];
    const repeats = parsedLines.slice(line).filter((later) => later === text).length;
    for (const { name, lines } of files) {
      const numbers = lines.flatMap((each, index) => (each === text ? index + 1 : []));
      const found = numbers.at(-1 - repeats) ?? numbers[0];
      if (found !== undefined) return { file: name, line: found, column };
    }
    return { ...(file !== undefined && { file }), line, column };
  };
}

function linesOf(file: string): string[] {
  try {
    return new TextDecoder().decode(fs.readFileSync(file)).split(LINE_END);
  } catch {
    // The warning matters more than its exact line.
    return [];
  }
}

function withAnchors(html: string, tokens: readonly Token[]): string {
  let anchored = "";
  let end = 0;
  let isInRow = false;
  for (const token of tokens) {
    if (token.tag === "tr") isInRow = token.nesting === 1;
    const markup = isInRow && token.tag !== "tr" ? undefined : landmarkOf(token);
    const start = markup && token.map ? html.indexOf(markup, end) : -1;
    if (!markup || !token.map || start < 0) continue;
    anchored += html.slice(end, start) + anchorAt(0, token.map[0], isInRow) + markup;
    end = start + markup.length;
  }
  return anchored + html.slice(end);
}

/** Markup that the token is sure to have rendered. */
function landmarkOf({ type, tag, content, children }: Token): string | undefined {
  if (children) return inlineMarkup.get(children);
  if (type === "html_block") return content;
  if (type === "table_open" || type === "tr_open") return `<${tag}`;
  // The search skips a code block, since an example may spell the same as the text after it.
  return type === "fence" || type === "code_block" ? "</pre>" : undefined;
}
