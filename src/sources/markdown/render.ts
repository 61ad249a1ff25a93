import createMarkdown, { type Token } from "markdown-it";
import type { Warning } from "../../base/diagnostics.js";
import { inFile } from "../../base/files/errors.js";
import type { StyleSource } from "../../page/page.js";
import type { Source } from "../source-map.js";
import { addAnchors, forEachWithLine, renderAnchors } from "./anchors.js";
import { refuseDeepBlocks } from "./depth.js";
import { flattenDescriptions } from "./descriptions.js";
import { fenceAttributes, takeChunk } from "./fences.js";
import { footnoteSyntax } from "./footnote-syntax.js";
import { marksAndTasks, stylesFor } from "./marks.js";
import { mathSyntax } from "./math-syntax.js";
import { headingsOf, nameElements } from "./names.js";
import { openDivsOf, pandocSyntax } from "./pandoc-syntax.js";
import { mathStyles, Typesetter } from "./typeset.js";

const markdown = createMarkdown({ html: true })
  .use(footnoteSyntax)
  .use(pandocSyntax)
  .use(mathSyntax)
  .use(marksAndTasks)
  .use(refuseDeepBlocks)
  .use(fenceAttributes)
  .use(renderAnchors);

interface RenderedMarkdown {
  /** With the anchors that `resolveAnchors` takes out. */
  body: string;
  firstHeading: string | undefined;
  /** What the body's marks and formulas need, as CSS. */
  styles: string[];
  chunks: StyleSource[];
  warnings: Warning[];
}

/** Renders sources whose front matter is blanked, as one body with unique heading ids. */
export function renderMarkdown(sources: readonly Source[], drops: readonly string[]): RenderedMarkdown {
  const documents = sources.map((source, index) => {
    // Footnotes of different files may share a label, so each file's get ids of their own.
    const env = index === 0 ? {} : { docId: String(index + 1) };
    return { source, env, tokens: parseMarkdown(source, env) };
  });
  const chunks: StyleSource[] = [];
  for (const document of documents) {
    document.tokens = document.tokens.filter((token) => !takeChunk(token, document.source, chunks));
  }
  const blocks = documents.flatMap(({ tokens }) => tokens);
  const all = blocks.flatMap((block) => [block, ...(block.children ?? [])]);
  flattenDescriptions(all, drops);
  nameElements(all);
  const rendered: RenderedMarkdown = {
    body: "",
    firstHeading: headingsOf(blocks)[0]?.text,
    styles: stylesFor(all),
    chunks,
    warnings: [],
  };
  const typesetter = new Typesetter(rendered.warnings);
  documents.forEach(({ source, env, tokens }, index) => {
    forEachWithLine(tokens, ({ children }, line) => {
      for (const child of children ?? []) {
        if (child.type === "math") typesetter.typeset(child, source.file, line);
      }
    });
    addAnchors(tokens, index);
    rendered.body += markdown.renderer.render(tokens, markdown.options, env);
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
  if (typesetter.hasMath) rendered.styles.push(mathStyles());
  return rendered;
}

export function parseMarkdown({ file, text }: Source, env: Record<string, unknown>): Token[] {
  try {
    return markdown.parse(text, env);
  } catch (error) {
    throw inFile(error, file);
  }
}
