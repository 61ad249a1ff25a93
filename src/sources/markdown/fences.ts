import path from "node:path";
import type { MarkdownIt, Token } from "markdown-it";
import type { StyleSource } from "../../page/page.js";
import type { Source } from "../source-map.js";
import { giveAttributes, type MarkdownAttributes, parseAttributes } from "./attributes.js";

/** knitr's chunk header, as in `{scss}` or `{css label, echo=FALSE}`: https://yihui.org/knitr/options/ */
const STYLE_CHUNK = /^\{\s*(scss|sass|css)(?:[\s,].*)?\}$/i;
const NOT_EVALUATED = /\beval\s*=\s*F(?:ALSE)?\b|^#\|\s*eval:\s*false/m;
/** In a chunk header that is not Pandoc's: `.class`, and knitr's `class.source = "a"` or `c("a", "b")`. */
const CHUNK_CLASSES = /(?<=[\s,{])\.([\w-]+)(?=[\s,}])|\bclass\.source\s*=\s*(c\([^)]*\)|"[^"]*"|'[^']*')/g;

/** Adds a chunk of styles to `chunks`, and tells whether the token was one. Any other fence has its header read. */
export function takeChunk(token: Token, { file }: Source, chunks: StyleSource[]): boolean {
  if (token.type !== "fence") return false;
  const info = token.info.trim();
  const language = STYLE_CHUNK.exec(info)?.[1]?.toLowerCase();
  if (language === undefined || NOT_EVALUATED.test(`${info}\n${token.content}`)) {
    readInfo(token, info);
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

/** Leaves the language as the fence's info, and the rest of its braces as attributes. */
function readInfo(token: Token, info: string): void {
  const brace = info.indexOf("{");
  if (brace < 0) return;
  const attributes: MarkdownAttributes =
    parseAttributes(info, brace)?.attributes ??
    [...info.matchAll(CHUNK_CLASSES)]
      .flatMap(([, name, list = ""]) => name ?? list.replace(/^c/, "").match(/[\w-]+/g) ?? [])
      .map((name) => ["class", name]);
  giveAttributes(token, attributes);
  const firstClass = attributes.find(([name]) => name === "class")?.[1];
  token.info = /^(?:\{\s*)?([\w+-]+)(?![\w+=-])/.exec(info)?.[1] ?? firstClass ?? "";
}

/** A fence's attributes go on its `<pre>`, as in Pandoc, so that a selector takes the whole box. */
export function fenceAttributes({ renderer }: MarkdownIt): void {
  const { fence } = renderer.rules;
  renderer.rules.fence = (tokens, index, ...rest) => {
    const token = tokens[index];
    if (!token || !fence) return "";
    const attributes = renderer.renderAttrs(token);
    token.attrs = null;
    return `<pre${attributes}${fence(tokens, index, ...rest).slice("<pre".length)}`;
  };
}
