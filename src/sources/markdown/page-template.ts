import path from "node:path";
import { listOf, type OptionLayers } from "../../base/options/options.js";
import { escapeHtml } from "../../page/text.js";
import { type Job, type LoadedPage, pathsOf } from "../job.js";
import { resolveAnchors } from "../source-map.js";
import { readMarkdown } from "./read-markdown.js";
import { renderMarkdown } from "./render.js";

/** Renders Markdown files, in order, to one page. Where their front matter disagrees, the first file's counts. */
export function loadMarkdown(
  job: Job,
  layers: OptionLayers,
  readText?: (file: string) => string,
): LoadedPage {
  const { sources, bodies, matters, options, doubts } = readMarkdown(job.sources, layers, { readText });
  const { body, title, styles, chunks, warnings } = renderMarkdown(bodies, listOf(options.drop), matters);
  const lang = matters.map((matter) => matter.lang).find(Boolean);
  const html = writePage(body, styles, title ?? path.parse(job.sources[0]).name, lang);
  const { text, locate } = resolveAnchors(html, sources);
  const page = { text, locate, chunks, warnings: [...doubts, ...warnings], ...pathsOf(job) };
  return {
    page,
    options: { theme: "article", ...options },
    codec: { encode: (result) => Buffer.from(result) },
  };
}

function writePage(body: string, styles: readonly string[], title: string, lang: string | undefined): string {
  return `<!DOCTYPE html>
<html${lang === undefined ? "" : ` lang="${escapeHtml(lang)}"`}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="highlight-html">
<title>${escapeHtml(title)}</title>
${styles.length > 0 ? `<style>\n${styles.join("\n")}\n</style>\n` : ""}</head>
<body>
${body}</body>
</html>
`;
}
