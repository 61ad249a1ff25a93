import fs from "node:fs";
import { readTextFile } from "../../base/files/read.js";
import { type OptionLayers, resolveOptions } from "../../base/options/options.js";
import type { Job } from "../job.js";
import { styleChunksOf } from "../markdown/render.js";
import { knittedSourceOf } from "../placeholders/knitted.js";
import { runR } from "../r/run-r.js";
import { type Conversion, filterOptionsOf } from "./conversion.js";

/** An R Markdown file, in its own Word or LaTeX format. The filter reads the front matter after knitr has run. */
export function rMarkdownConversion({ sources: [file] }: Job, layers: OptionLayers): Conversion {
  const source = { file, text: readTextFile(file) };
  const options = resolveOptions(layers);
  // knitr passes style chunks on only to HTML, so they are read here.
  const chunks = styleChunksOf(source);

  return {
    options: filterOptionsOf(options),
    handover: (scratch) => ({
      knitted: knittedSourceOf(source, options, scratch),
      layers: { flags: filterOptionsOf(layers.flags), config: filterOptionsOf(layers.config) },
      chunks,
      sources: [source],
      hasSections: true,
    }),
    async run({ format, scratch, result, env }) {
      const knitted = knittedSourceOf(source, options, scratch);
      const { main, warnings } = await runR(knitted, result, "document", {
        ...env,
        HIGHLIGHT_HTML_WRITERS: format.writers.join(" "),
        HIGHLIGHT_HTML_R_FORMAT: format.rmarkdown.usual,
        HIGHLIGHT_HTML_R_NAMES: format.rmarkdown.names,
        HIGHLIGHT_HTML_TOC: String(options.toc === true),
      });
      // A format may change the name that it was asked for.
      if (!fs.existsSync(result)) fs.copyFileSync(main, result);
      return warnings;
    },
  };
}
