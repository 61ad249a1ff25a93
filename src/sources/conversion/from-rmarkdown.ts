import fs from "node:fs";
import path from "node:path";
import { readTextFile } from "../../base/files/read.js";
import { type OptionLayers, resolveOptions } from "../../base/options/options.js";
import { packagePath } from "../../base/package.js";
import type { Job } from "../job.js";
import { takeChunk } from "../markdown/fences.js";
import { parseMarkdown } from "../markdown/render.js";
import { paramsOf } from "../params.js";
import type { KnittedSource } from "../placeholders/knitted.js";
import { runR } from "../r/run-r.js";
import type { Conversion } from "./conversion.js";
import { filterOptionsOf } from "./filter-setup.js";
import type { Handover } from "./handover.js";

/** An R Markdown file, in its own format for Word or LaTeX. The filter reads its front matter, once knitr has. */
export function rMarkdownConversion({ sources: [file] }: Job, layers: OptionLayers): Conversion {
  const source = { file, text: readTextFile(file) };
  const options = resolveOptions(layers);
  // knitr passes styles on only to HTML.
  const chunks: Handover["chunks"] = [];
  for (const token of parseMarkdown(source, {})) takeChunk(token, source, chunks);
  const params = paramsOf(options.param);
  const knittedIn = (scratch: string): KnittedSource => ({
    source,
    params,
    notes: path.join(scratch, "notes.json"),
  });
  return {
    options: filterOptionsOf(options),
    handover: (scratch) => ({
      knitted: knittedIn(scratch),
      layers: { flags: filterOptionsOf(layers.flags), config: filterOptionsOf(layers.config) },
      chunks,
      sources: [source],
      hasSections: true,
    }),
    async run({ format, scratch, result, filter, citationFilter, env }) {
      const { main, warnings } = await runR(knittedIn(scratch), result, "document", {
        ...env,
        HIGHLIGHT_HTML_WRITERS: format.writers.join(" "),
        HIGHLIGHT_HTML_R_FORMAT: format.rmarkdown.usual,
        HIGHLIGHT_HTML_R_NAMES: format.rmarkdown.names,
        HIGHLIGHT_HTML_DOCUMENT_SCRIPT: packagePath("r/document.R"),
        HIGHLIGHT_HTML_FILTER: filter,
        HIGHLIGHT_HTML_CITATION_FILTER: citationFilter,
        HIGHLIGHT_HTML_TOC: String(options.toc === true),
      });
      // A format may change the name that it was asked for.
      if (!fs.existsSync(result)) fs.copyFileSync(main, result);
      return warnings;
    },
  };
}
