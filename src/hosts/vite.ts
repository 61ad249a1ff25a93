import { inFile } from "../base/files/errors.js";
import { hasMatches, type Options } from "../base/options/options.js";
import { isXmlPage } from "../page/draft.js";
import { applyEdits, type Edit, removal } from "../page/edits.js";
import { attributeOf, type PageElement } from "../page/element.js";
import { scan } from "../page/scan.js";
import { SiteBuild } from "./site-build.js";
import { hideSyntax } from "./stand-ins.js";
import { createWarningFormatter } from "./warnings.js";

/** Vite fills in `%VITE_NAME%` after our step: https://vite.dev/guide/env-and-mode#html-constant-replacement */
const CONSTANT = /%[A-Z][A-Z\d_]{2,}%/g;

interface ViteConfig {
  command: string;
  build?: { watch?: unknown };
  logger: { warn(message: string): void };
}

/** The part of Vite's interface that is used, so that the types need no Vite: https://vite.dev/guide/api-plugin */
export interface VitePlugin {
  name: string;
  configResolved(config: ViteConfig): void;
  buildStart(): void;
  buildEnd(error?: unknown): Promise<void>;
  transformIndexHtml: {
    order: "pre";
    handler(html: string, context: { filename: string }): Promise<string>;
  };
}

/** Highlights each HTML entry before Vite's own steps, so that Vite bundles the files in the styles' `url()`. */
export default function highlightHtml(options: Options = {}): VitePlugin {
  const formatWarnings = createWarningFormatter();
  let config: ViteConfig | undefined;
  let site: Promise<SiteBuild> | undefined;
  return {
    name: "highlight-html",
    configResolved(resolved) {
      config = resolved;
    },
    buildStart() {
      site = undefined;
    },
    async buildEnd(error) {
      // A dev server or a watcher sees only some of the pages.
      if (error || config?.command !== "build" || config.build?.watch) return;
      for (const line of (await site)?.finish() ?? []) config.logger.warn(line);
    },
    transformIndexHtml: {
      order: "pre",
      async handler(source, { filename }) {
        // The dev server reads the styles for every request, so a reload shows an edit.
        if (!site || config?.command === "serve") site = SiteBuild.start(options);
        try {
          const { edits, restore } = hideSyntax(hasMatches(options) ? source : "", CONSTANT);
          const { html, warnings } = (await site).process(applyEdits(source, edits), filename);
          for (const line of formatWarnings(warnings, filename)) config?.logger.warn(restore(line));
          return withoutSassBlocks(restore(html), filename);
        } catch (error) {
          throw inFile(error, filename);
        }
      },
    },
  };
}

/** Removes the Sass blocks that were compiled into the style block, since Vite would parse them as CSS. */
function withoutSassBlocks(html: string, file: string): string {
  if (!/text\/s[ac]ss/i.test(html)) return html;
  const edits: Edit[] = [];
  const close = (element: PageElement): void => {
    if (element.kind.name !== "style" || element.isForeign || element.isSkipped) return;
    if (/^text\/s[ac]ss$/i.test(attributeOf(element, "type")?.trim() ?? "")) edits.push(removal(element));
  };
  scan({ text: html, isXml: isXmlPage(html, file) }, { close });
  return applyEdits(html, edits);
}
