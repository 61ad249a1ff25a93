import fs from "node:fs";
import path from "node:path";
import { HighlightError, messageOf } from "../../base/diagnostics.js";
import { statOf } from "../../base/files/read.js";
import { BLOCK_ATTRIBUTE } from "../../styling/block/stored-format.js";
import type { ContentHighlighter } from "../content.js";

const ADVICE =
  "mdx() has Markdown settings of its own, so highlight-html cannot reach this page; " +
  "move its processor or rehypePlugins to Astro's markdown settings, and take out extendMarkdownConfig: false";

/** A Vite plugin that stops at an MDX page with highlights, if MDX is compiled without our plugin. */
export function mdxGuard(
  highlighter: ContentHighlighter,
  reachesMdx: () => boolean,
  logger: { error(message: string): void },
): object {
  const uncompiled = new Set<string>();
  async function faultOf(file: string): Promise<HighlightError | undefined> {
    if (reachesMdx() || !statOf(file)) return undefined;
    // Plain Markdown is close enough to MDX to tell text from code.
    const { default: MarkdownIt } = await import("markdown-it");
    const html = new MarkdownIt().render(fs.readFileSync(file, "utf8"));
    if (highlighter.process(html).html === html) return undefined;
    return new HighlightError("unsupported-host", ADVICE, { file });
  }
  return {
    name: "highlight-html:mdx-guard",
    load(file: string): void {
      if (file.endsWith(".mdx")) uncompiled.add(file);
    },
    async transform(compiled: string, file: string): Promise<void> {
      // The site may list our rehype plugin in MDX's own settings.
      if (!uncompiled.delete(file) || compiled.includes(BLOCK_ATTRIBUTE)) return;
      const fault = await faultOf(file);
      if (fault) throw fault;
    },
    // MDX itself stops at `{#hot text}`, with a message about JavaScript.
    async buildEnd(error?: unknown): Promise<void> {
      for (const file of error ? uncompiled : []) {
        const fault = messageOf(error).includes(path.basename(file)) && (await faultOf(file));
        if (fault) logger.error(fault.message);
      }
    },
  };
}
