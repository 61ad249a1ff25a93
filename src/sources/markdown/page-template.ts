import path from "node:path";
import { listOf, type OptionLayers } from "../../base/options/options.js";
import { escapeHtml } from "../../page/text.js";
import { type Job, type LoadedPage, pathsOf } from "../job.js";
import { resolveAnchors } from "../source-map.js";
import type { FrontMatter } from "./front-matter.js";
import { readMarkdown } from "./read-markdown.js";
import { renderMarkdown } from "./render.js";

/** Renders Markdown files, in order, to one page. Where their front matter disagrees, the first file's counts. */
export function loadMarkdown(
  job: Job,
  layers: OptionLayers,
  readText?: (file: string) => string,
): LoadedPage {
  const { sources, bodies, matters, options, doubts } = readMarkdown(job.sources, layers, readText);
  const { body, firstHeading, styles, chunks, warnings } = renderMarkdown(bodies, listOf(options.drop));
  const fallbackTitle = firstHeading ?? path.parse(job.sources[0]).name;
  const { text, locate } = resolveAnchors(writePage(body, styles, matters, fallbackTitle), sources);
  const page = { text, locate, chunks, warnings: [...doubts, ...warnings], ...pathsOf(job) };
  return { page, options: { theme: "article", ...options }, codec: { encode: (html) => Buffer.from(html) } };
}

function writePage(
  body: string,
  styles: readonly string[],
  matters: readonly FrontMatter[],
  fallbackTitle: string,
): string {
  const first = (key: "title" | "subtitle" | "abstract" | "date" | "lang"): string | undefined =>
    matters.map((matter) => matter[key]).find(Boolean);
  const [title, date, lang] = [first("title"), first("date"), first("lang")];
  const authors = matters.find((matter) => matter.authors.length > 0)?.authors ?? [];
  const line = (tag: string, className: string, text: string | undefined): string =>
    text === undefined
      ? ""
      : `<${tag} class="${className}">${escapeHtml(text.replaceAll("\0", ""))}</${tag}>\n`;
  const titleBlock =
    line("h1", "title", title) +
    line("p", "subtitle", first("subtitle")) +
    authors.map((name) => line("p", "author", name)).join("") +
    line("p", "date", date) +
    line("p", "abstract", first("abstract"));
  return `<!DOCTYPE html>
<html${lang === undefined ? "" : ` lang="${escapeHtml(lang)}"`}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="highlight-html">
<title>${escapeHtml(title ?? fallbackTitle)}</title>
${styles.length > 0 ? `<style>\n${styles.join("\n")}\n</style>\n` : ""}</head>
<body>
${titleBlock && `<header id="title-block-header">\n${titleBlock}</header>\n`}${body}</body>
</html>
`;
}
