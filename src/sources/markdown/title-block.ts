import type { MarkdownIt, StateCore, Token } from "markdown-it";
import type { FrontMatter } from "./front-matter.js";

/** A value of the front matter that the page shows. `line` counts from 0. */
export interface TitleField {
  key: "title" | "subtitle" | "author" | "date" | "abstract";
  text: string;
  line: number;
}

const CODE_FORMULA_OR_TAG = /(`+)[^]*?\1|\$[^$]+\$|\\.|<(?=\/?([A-Za-z][\w-]*)(?:\s[^<>]*)?\/?>)/g;
const TEXT_TAGS = /^(?:a|b|code|del|em|i|mark|s|small|span|strong|su[bp]|u)$/;

/** Escapes each tag that does not format text, as in the titles `Vec<T>` and `The <b> element`. */
export function withOnlyTextTags(text: string): string {
  const formats = (name: string): boolean =>
    name === "br" || (TEXT_TAGS.test(name) && text.includes(`<${name}`) && text.includes(`</${name}>`));
  return text.replace(CODE_FORMULA_OR_TAG, (match, _ticks, name: string | undefined) =>
    name === undefined || formats(name) ? match : "&lt;",
  );
}

/** Where front matters disagree, the first counts. Only a field from `file` knows its line. */
export function titleFieldsOf(matters: readonly FrontMatter[], file: string): TitleField[] {
  return (["title", "subtitle", "author", "date", "abstract"] as const).flatMap((key) => {
    const textsIn = (matter: FrontMatter): string[] =>
      key === "author" ? matter.authors : [matter[key] ?? []].flat();
    const matter = matters.find((candidate) => textsIn(candidate).some(Boolean));
    if (!matter) return [];
    const place = matter.placeOf([key]);
    const line = place.file === file ? place.line - 1 : 0;
    return textsIn(matter).map((text) => ({ key, line, text: withOnlyTextTags(text.replaceAll("\0", "")) }));
  });
}

/** Parses `env.titleFields` together with the body, so that both share links, footnotes and macros. */
export function titleBlock(markdown: MarkdownIt): void {
  markdown.core.ruler.after("block", "title_block", (state: StateCore) => {
    const fields = (state.env.titleFields ?? []) as TitleField[];
    if (fields.length === 0) return;
    const content = fields.flatMap((field) => tokensOf(field, state));
    state.tokens = [...element(state, "header", ["id", "title-block-header"], content), ...state.tokens];
  });
}

function tokensOf({ key, text, line }: TitleField, state: StateCore): Token[] {
  const blocks: Token[] = [];
  if (key === "abstract") state.md.block.parse(text, state.md, state.env, blocks);
  for (const token of blocks) token.map &&= [line + token.map[0], line + token.map[1]];
  const isOneParagraph = blocks.length === 0 || (blocks.length === 3 && blocks[0]?.type === "paragraph_open");
  if (!isOneParagraph) return element(state, "div", ["class", key], blocks);

  const inline = Object.assign(new state.Token("inline", "", 0), { content: text, children: [], info: key });
  const tokens = element(state, key === "title" ? "h1" : "p", ["class", key], [inline]);
  for (const token of tokens.slice(0, 2)) token.map = [line, line + 1];
  return tokens;
}

function element({ Token }: StateCore, tag: string, attribute: [string, string], content: Token[]): Token[] {
  const open = Object.assign(new Token("field_open", tag, 1), { block: true, attrs: [attribute] });
  return [open, ...content, Object.assign(new Token("field_close", tag, -1), { block: true })];
}
