import { inFile } from "../base/files/errors.js";
import type { Options } from "../base/options/options.js";
import { createHighlighter, type Highlighter } from "../library.js";
import { withoutSassBlocks } from "./sass-blocks.js";
import { createWarningFormatter } from "./warnings.js";

interface ViteConfig {
  command: string;
  logger: { warn(message: string): void };
}

/** The part of Vite's plugin interface that is used, so that the types need no Vite. */
export interface VitePlugin {
  name: string;
  configResolved(config: ViteConfig): void;
  buildStart(): void;
  transformIndexHtml: {
    order: "pre";
    handler(html: string, context: { filename: string }): Promise<string>;
  };
}

/** Highlights each HTML entry. It runs before Vite's own steps, which then bundle what the styles' `url()` name. */
export default function highlightHtml(options: Options = {}): VitePlugin {
  const formatWarnings = createWarningFormatter();
  let config: ViteConfig | undefined;
  let highlighter: Promise<Highlighter> | undefined;
  return {
    name: "highlight-html",
    configResolved(resolved) {
      config = resolved;
    },
    buildStart() {
      highlighter = undefined;
    },
    transformIndexHtml: {
      order: "pre",
      async handler(source, { filename }) {
        // The dev server reads the styles for every request, so a reload shows an edit.
        if (!highlighter || config?.command === "serve") highlighter = createHighlighter(options);
        try {
          const { html, warnings } = (await highlighter).process(source, { path: filename });
          for (const line of formatWarnings(warnings, filename)) config?.logger.warn(line);
          // Vite would parse them as CSS.
          return withoutSassBlocks(html, filename);
        } catch (error) {
          throw inFile(error, filename);
        }
      },
    },
  };
}
