import createMarkdown, { type MarkdownIt, type StateBlock, type Token } from "markdown-it";
import { HighlightError, type Warning } from "../../base/diagnostics.js";
import { inFile } from "../../base/files/errors.js";
import { MAX_LIST_DEPTH } from "../../base/limits.js";
import type { StyleSource } from "../../page/page.js";
import type { Source } from "../source-map.js";
import { addAnchors, renderAnchors, withLines } from "./anchors.js";
import { captionSyntax, copiesOf } from "./captions.js";
import { definitionLists } from "./definitions.js";
import { flattenDescriptions } from "./descriptions.js";
import { fenceAttributes, takeChunk } from "./fences.js";
import { footnoteSyntax } from "./footnote-syntax.js";
import { type FrontMatter, hasBibliography } from "./front-matter.js";
import { marksAndTasks, stylesFor } from "./marks.js";
import { mathSyntax } from "./math-syntax.js";
import { headingsOf, nameElements } from "./names.js";
import { openDivsOf, pandocSyntax } from "./pandoc-syntax.js";
import { scriptSyntax } from "./scripts.js";
import { titleBlock, titleFieldsOf } from "./title-block.js";
import { mathStyles, Typesetter } from "./typeset.js";
import { unreadSyntaxWarnings } from "./unread-syntax.js";

const markdown = createMarkdown({ html: true })
  .use(footnoteSyntax)
  .use(pandocSyntax)
  .use(mathSyntax)
  .use(marksAndTasks)
  .use(scriptSyntax)
  .use(definitionLists)
  .use(captionSyntax)
  .use(titleBlock)
  .use(refuseDeepBlocks)
  .use(fenceAttributes)
  .use(renderAnchors);

interface RenderedMarkdown {
  /** With the anchors that `resolveAnchors` takes out. */
  body: string;
  /** The title, or else the first heading, as plain text. */
  title: string | undefined;
  /** What the body's marks and formulas need, as CSS. */
  styles: string[];
  chunks: StyleSource[];
  warnings: Warning[];
}

/** Renders sources whose front matter is blanked, as one body with unique heading ids. */
export function renderMarkdown(
  sources: readonly Source[],
  drops: readonly string[],
  matters: readonly FrontMatter[] = [],
): RenderedMarkdown {
  const documents = sources.map((source, index) => {
    // Footnotes of different files may share a label, so each file's get ids of their own.
    const env =
      index === 0 ? { titleFields: titleFieldsOf(matters, source.file) } : { docId: String(index + 1) };
    return { source, env, tokens: parseMarkdown(source, env) };
  });
  const warnings = documents.flatMap(({ source, tokens }) =>
    unreadSyntaxWarnings(source, tokens, hasBibliography(matters)),
  );
  const chunks: StyleSource[] = [];
  for (const document of documents) {
    document.tokens = document.tokens.filter((token) => !takeChunk(token, document.source, chunks));
  }
  const blocks = documents.flatMap(({ tokens }) => tokens);
  const all = blocks.flatMap((block) => [block, ...(block.children ?? [])]);
  const titleField = blocks.find(({ type, info }) => type === "inline" && info === "title");
  const titleTokens = copiesOf(titleField?.children ?? []).filter(({ type }) => type !== "html_inline");
  const descriptions = all.filter(({ type }) => type === "image").map(({ children }) => children ?? []);
  flattenDescriptions([...descriptions, titleTokens], drops);
  nameElements(all);
  const title = titleField
    ? markdown.renderer.renderInlineAsText(titleTokens, markdown.options, {})
    : headingsOf(blocks)[0]?.text;
  const styles = stylesFor(all);
  const typesetter = new Typesetter(warnings);
  let body = "";
  documents.forEach(({ source: { file }, env, tokens }, index) => {
    for (const [{ children }, line] of withLines(tokens)) {
      for (const child of children ?? []) if (child.type === "math") typesetter.typeset(child, file, line);
    }
    addAnchors(tokens, index);
    body += markdown.renderer.render(tokens, markdown.options, env);
    for (const { map } of openDivsOf(env)) {
      body += "</div>\n";
      const message = "this ::: is not closed, so it runs to the end of the file; end it with a line of :::";
      warnings.push({ code: "unclosed-div", message, file, line: (map?.[0] ?? 0) + 1, column: 1 });
    }
  });
  if (typesetter.hasMath) styles.push(mathStyles());
  return { body, title, styles, chunks, warnings };
}

export function parseMarkdown({ file, text }: Source, env: Record<string, unknown>): Token[] {
  try {
    return markdown.parse(text, env);
  } catch (error) {
    throw inFile(error, file);
  }
}

/** markdown-it silently drops the rest of a document where blocks nest beyond `maxNesting`. This throws instead. */
function refuseDeepBlocks(markdown: MarkdownIt): void {
  const inlineLimit = markdown.options.maxNesting;
  markdown.core.ruler.before("block", "lift_limit", () => {
    markdown.options.maxNesting = Infinity;
  });
  // Inline parsing keeps the limit: it stays quick, and what is nested too deep only remains text.
  markdown.core.ruler.after("block", "restore_limit", () => {
    markdown.options.maxNesting = inlineLimit;
  });
  markdown.block.ruler.before("table", "check_depth", (state: StateBlock, line: number) => {
    // A list and its item are a level each.
    if (state.level <= 2 * MAX_LIST_DEPTH) return false;
    const reason = `lists and quotes are nested more than ${MAX_LIST_DEPTH} levels deep; check the indentation`;
    throw new HighlightError("too-deep", reason, { line: line + 1, column: 1 });
  });
}

/** The chunks of styles in a source that another program renders. */
export function styleChunksOf(source: Source): StyleSource[] {
  const chunks: StyleSource[] = [];
  for (const token of parseMarkdown(source, {})) takeChunk(token, source, chunks);
  return chunks;
}
