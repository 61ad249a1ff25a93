import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { HighlightError, messageOf, type Warning } from "../base/diagnostics.js";
import { currentStamp } from "../base/files/read.js";
import { installedVersions } from "../base/package.js";
import type { PageFile, Processor, TreeNode } from "../bridge/hast/hast-nodes.js";
import { digest } from "../styling/sheets/cache.js";
import { mdxGuard } from "./astro/mdx-guard.js";
import { warningsOfPage } from "./astro/page-warnings.js";
import { extendSatteri, type SatteriProcessor } from "./astro/satteri.js";
import { ContentHighlighter, type ContentOptions } from "./content.js";
import { isPlainCodeBlock, type LateCode } from "./unified/late-code.js";
import { attach, compilesToJsx, highlightTree, type Transformer } from "./unified/plugin.js";
import { trackStyleFiles } from "./unified/style-files.js";
import { createWarningFormatter } from "./warnings.js";

/** The wait before our reload: a page that Astro is already reloading would miss the message. */
const RELOAD_MILLISECONDS = 1500;

/** Expressive Code, which Starlight uses, passes over a block that holds a span. */
const EXPRESSIVE_CODE: LateCode = {
  holds: isPlainCodeBlock,
  reason: "Expressive Code draws it later; use its text markers, or run the command on the built site",
};

interface Logger {
  warn(message: string): void;
  error(message: string): void;
}

interface ServerSetup {
  server: {
    watcher: {
      add(files: string[]): unknown;
      on(event: "change" | "add", listener: (file: string) => void): unknown;
    };
    moduleGraph: { invalidateAll(): void };
    ws: { send(message: { type: "full-reload" }): void };
  };
  logger: Logger;
  refreshContent?: (options: object) => Promise<void>;
}

interface MarkdownConfig {
  rehypePlugins?: unknown[];
  /** Missing in Astro 5, which always uses unified. */
  processor?: { name: string; options: object };
}

interface Setup {
  config: { markdown: MarkdownConfig; integrations?: { name: string }[] };
  logger: Logger;
}

/**
 * The part of Astro's interface that is used, so that the types need no Astro:
 * https://docs.astro.build/en/reference/integrations-reference/
 */
export interface AstroIntegration {
  name: string;
  hooks: {
    "astro:config:setup"(setup: Setup & { updateConfig(config: object): unknown }): void;
    "astro:config:done"(setup: Setup): void;
    "astro:server:setup"(setup: ServerSetup): void;
  };
}

/** Highlights the site's Markdown and MDX. */
export default function highlightHtml(options: ContentOptions = {}): AstroIntegration {
  const highlighter = new ContentHighlighter(options);
  const styleFiles = trackStyleFiles(highlighter);
  const formatWarnings = createWarningFormatter();
  // Astro caches rendered Markdown until the JSON of its config changes, and that includes plugins' options.
  const toJSON = (): string => fingerprintOf(options, styleFiles());
  const extended = new WeakSet<object>();
  let reachesMdx = false;
  let lateCode: LateCode | undefined;

  function extend({ config: { markdown }, logger }: Setup): void {
    const { processor } = markdown;
    const settings = processor?.options ?? markdown;
    if (extended.has(settings)) return;
    extended.add(settings);
    const show = (warnings: Warning[], file: PageFile, root: TreeNode): void => {
      const page = { root, file, rawHtmlSetting: rawHtmlSettingOf(markdown) };
      const all = warningsOfPage(warnings, page, highlighter);
      for (const line of formatWarnings(all, file.path ?? "")) logger.warn(line);
    };
    function plugin(this: Processor): Transformer {
      reachesMdx ||= compilesToJsx(this);
      return attach(this, highlighter, show, lateCode);
    }

    if (!processor || processor.name === "unified") addRehypePlugin(settings, [plugin, { toJSON }]);
    else if (processor.name === "satteri") {
      extendSatteri(processor as unknown as SatteriProcessor, {
        transform(root, file) {
          show(highlightTree(root, file, highlighter, false, lateCode), file, root);
        },
        toJSON,
        onMdx: () => (reachesMdx = true),
        tooOld: () => unsupported("this version of Sätteri; update astro, or"),
      });
    } else throw unsupported(`the Markdown processor "${processor.name}";`);
  }

  return {
    name: "highlight-html",
    hooks: {
      "astro:config:setup"(setup) {
        extend(setup);
        setup.updateConfig({ vite: { plugins: [mdxGuard(highlighter, () => reachesMdx, setup.logger)] } });
      },
      "astro:config:done"(setup) {
        // A later integration may have set another processor.
        if (setup.config.markdown.processor) extend(setup);
        if (setup.config.integrations?.some(({ name }) => name === "astro-expressive-code")) {
          lateCode = EXPRESSIVE_CODE;
        }
      },
      "astro:server:setup"(setup) {
        renderOnEdits(setup, styleFiles);
      },
    },
  };
}

function unsupported(what: string): HighlightError {
  const advice = "set markdown.processor to unified() from @astrojs/markdown-remark";
  return new HighlightError("unsupported-host", `highlight-html cannot work with ${what} ${advice}`);
}

function rawHtmlSettingOf({ processor }: MarkdownConfig): string {
  if (!processor) return "add rehype-raw to markdown.rehypePlugins";
  const value =
    processor.name === "satteri"
      ? "satteri({ features: { rawHtml: true } })"
      : "unified({ rehypePlugins: [rehypeRaw] })";
  return `set markdown.processor to ${value}`;
}

/** Our plugin must run before those that read headings, and `updateConfig` can only append. */
function addRehypePlugin(settings: Pick<MarkdownConfig, "rehypePlugins">, entry: unknown): void {
  const plugins = settings.rehypePlugins ?? [];
  settings.rehypePlugins = plugins.toSpliced(plugins.findIndex(isRehypeRaw) + 1, 0, entry);
}

/** rehype-raw parses raw HTML into elements. Our plugin follows it, to convert the markers in those too. */
function isRehypeRaw(entry: unknown): boolean {
  const [plugin] = [entry].flat();
  return plugin === "rehype-raw" || (typeof plugin === "function" && plugin.name === "rehypeRaw");
}

/** Changes whenever the same Markdown could give other HTML. */
function fingerprintOf(options: object, styleFiles: readonly string[]): string {
  const inputs = [options, installedVersions(), styleFiles.map((file) => [file, currentStamp(file)])];
  return digest(JSON.stringify(inputs));
}

/** Renders again when a stylesheet changes. Astro's `addWatchFile` restarts the server, but keeps `.md` pages stale. */
function renderOnEdits({ server, logger, refreshContent }: ServerSetup, styleFiles: () => string[]): void {
  const render = async (): Promise<void> => {
    server.watcher.add(styleFiles());
    server.moduleGraph.invalidateAll();
    await refreshContent?.({});
    await setTimeout(RELOAD_MILLISECONDS);
    server.ws.send({ type: "full-reload" });
  };
  const onEdit = (file: string): void => {
    if (!styleFiles().includes(path.resolve(file))) return;
    render().catch((error: unknown) => {
      logger.error(messageOf(error));
    });
  };
  server.watcher.add(styleFiles());
  server.watcher.on("change", onEdit);
  server.watcher.on("add", onEdit);
}
