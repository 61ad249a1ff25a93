import path from "node:path";
import GithubSlugger from "github-slugger";
import createMarkdown, { type MarkdownIt, type Token } from "markdown-it";
import type { Warning } from "../../base/diagnostics.js";
import { load } from "../../base/lazy.js";
import { TAG_PATTERN } from "../../markers/tag.js";
import type { StyleSource } from "../../sheets/sheet.js";
import { anchorAt, type Source } from "../source-map.js";
import { openDivsOf, pandocSyntax } from "./pandoc-syntax.js";

const markdown = createMarkdown({ html: true })
  .use(load("markdown-it-footnote") as (markdown: MarkdownIt) => void)
  .use(pandocSyntax);
markdown.renderer.rules.footnote_caption = (tokens, index) =>
  String((tokens[index]?.meta as { id: number }).id + 1);

/** knitr's chunk header, as in `{scss}` or `{css label, echo=FALSE}`. */
const STYLE_CHUNK = /^\{\s*(scss|sass|css)(?:[\s,].*)?\}$/i;
const NOT_EVALUATED = /\beval\s*=\s*F(?:ALSE)?\b|^#\|\s*eval:\s*false/m;
const MARKER_OPENER = new RegExp(`[{<]${TAG_PATTERN}\\s`, "g");

interface RenderedMarkdown {
  /** With the anchors that `resolveAnchors` takes out. */
  body: string;
  firstHeading: string | undefined;
  chunks: StyleSource[];
  warnings: Warning[];
}

/** Renders sources whose front matter is blanked, as one body with unique heading ids. */
export function renderMarkdown(sources: readonly Source[]): RenderedMarkdown {
  const documents = sources.map((source, index) => {
    // Footnotes of different files may share a label, so each file's get ids of their own.
    const env = index === 0 ? {} : { docId: String(index + 1) };
    return { source, env, tokens: markdown.parse(source.text, env) };
  });
  const firstHeading = nameHeadings(documents.flatMap(({ tokens }) => tokens));
  const rendered: RenderedMarkdown = { body: "", firstHeading, chunks: [], warnings: [] };
  documents.forEach(({ source, env, tokens }, index) => {
    const shown = tokens.filter((token) => !takeChunk(token, source, rendered.chunks));
    addAnchors(shown, index);
    rendered.body += markdown.renderer.render(shown, markdown.options, env);
    for (const { map } of openDivsOf(env)) {
      rendered.body += "</div>\n";
      const message = "this ::: is not closed, so it runs to the end of the file; end it with a line of :::";
      rendered.warnings.push({
        code: "unclosed-div",
        message,
        file: source.file,
        line: (map?.[0] ?? 0) + 1,
        column: 1,
      });
    }
  });
  return rendered;
}

function takeChunk(token: Token, { file }: Source, chunks: StyleSource[]): boolean {
  if (token.type !== "fence") return false;
  const info = token.info.trim();
  const language = STYLE_CHUNK.exec(info)?.[1]?.toLowerCase();
  if (language === undefined || NOT_EVALUATED.test(`${info}\n${token.content}`)) {
    token.info = info.replace(/^\{\s*\.?([\w+-]+).*/s, "$1");
    return false;
  }
  chunks.push({
    text: token.content.replace(/^#\|.*/gm, ""),
    syntax: language === "sass" ? "indented" : language === "css" ? "css" : "scss",
    folder: path.resolve(path.dirname(file)),
    isConfined: true,
    origin: { file, line: (token.map?.[0] ?? 0) + 2, column: 1 },
  });
  return true;
}

/** Gives each heading an id, and returns the first one's text. Written ids are served first. */
function nameHeadings(tokens: readonly Token[]): string | undefined {
  const slugger = new GithubSlugger();
  const taken = new Set<string>();
  const claim = (token: Token, wanted: string): void => {
    let id = wanted;
    while (taken.has(id)) id = slugger.slug(wanted, true);
    taken.add(id);
    token.attrSet("id", id);
  };
  for (const token of tokens.flatMap((block) => [block, ...(block.children ?? [])])) {
    const id = token.attrGet("id");
    if (id !== null) claim(token, String(id));
  }
  const texts = tokens.flatMap((token, index) => {
    if (token.type !== "heading_open") return [];
    const words = (tokens[index + 1]?.children ?? []).filter(
      ({ type }) => type === "text" || type === "code_inline",
    );
    const text = words.map(({ content }) => content).join("");
    if (token.attrGet("id") === null) {
      claim(token, slugger.slug(text.replace(MARKER_OPENER, "").trim()) || "section");
    }
    return text;
  });
  return texts[0];
}

function addAnchors(tokens: readonly Token[], sourceIndex: number): void {
  let line = 0;
  for (const token of tokens) {
    line = token.map?.[0] ?? line;
    if (token.type === "html_block") token.content = anchorAt(sourceIndex, line) + token.content;
    const first = token.type === "inline" ? token.children?.[0] : undefined;
    if (!first) continue;
    const anchor = new (first.constructor as new (type: string, tag: string, nesting: 0) => Token)(
      "html_inline",
      "",
      0,
    );
    anchor.content = anchorAt(sourceIndex, line);
    token.children?.unshift(anchor);
  }
}
