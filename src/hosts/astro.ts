import type { Processor } from "../bridge/hast/hast-nodes.js";
import { type Logger, renderOnEdits, type ServerSetup } from "./astro/dev-server.js";
import { fingerprintOf } from "./astro/fingerprint.js";
import { frontMatterWarnings } from "./astro/front-matter-markers.js";
import { withLinesOfFile } from "./astro/lines.js";
import { ContentHighlighter, type ContentOptions } from "./content.js";
import { attach, type Transformer } from "./unified/plugin.js";
import { trackStyleFiles } from "./unified/style-files.js";
import { createWarningFormatter } from "./warnings.js";

interface Setup {
  config: { markdown: { rehypePlugins: unknown[] } };
  logger: Logger;
}

/** The part of Astro's interface that is used, so that the types need no Astro. */
export interface AstroIntegration {
  name: string;
  hooks: { "astro:config:setup"(setup: Setup): void; "astro:server:setup"(setup: ServerSetup): void };
}

/** Highlights the site's Markdown and MDX. */
export default function highlightHtml(options: ContentOptions = {}): AstroIntegration {
  const highlighter = new ContentHighlighter(options);
  const styleFiles = trackStyleFiles(highlighter);
  const formatWarnings = createWarningFormatter();
  return {
    name: "highlight-html",
    hooks: {
      "astro:config:setup"({ config: { markdown }, logger }) {
        function plugin(this: Processor): Transformer {
          return attach(this, highlighter, (warnings, file) => {
            const all = [...frontMatterWarnings(file, highlighter), ...withLinesOfFile(warnings, file)];
            for (const line of formatWarnings(all, file.path ?? "")) logger.warn(line);
          });
        }
        // Astro keeps rendered Markdown until the JSON of its config changes, which has each plugin's options.
        const entry = [plugin, { toJSON: () => fingerprintOf(options, styleFiles()) }];
        // Before the plugins that read headings, in any order of integrations. `updateConfig` can only append.
        const index = markdown.rehypePlugins.findIndex(isRehypeRaw) + 1;
        markdown.rehypePlugins = markdown.rehypePlugins.toSpliced(index, 0, entry);
      },
      "astro:server:setup"(setup) {
        renderOnEdits(setup, styleFiles);
      },
    },
  };
}

/** It makes elements of raw HTML, whose markers can then be converted. */
function isRehypeRaw(entry: unknown): boolean {
  const [plugin] = [entry].flat();
  return plugin === "rehype-raw" || (typeof plugin === "function" && plugin.name === "rehypeRaw");
}
