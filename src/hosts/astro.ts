import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { messageOf, type Warning } from "../base/diagnostics.js";
import { currentStamp, statOf } from "../base/files/read.js";
import { installedVersions } from "../base/package.js";
import { type Processor, type SourceFile, sourceOf } from "../bridge/hast/hast-nodes.js";
import { digest } from "../styling/sheets/cache.js";
import { ContentHighlighter, type ContentOptions } from "./content.js";
import { withoutMarkers } from "./unified/plain-texts.js";
import { attach, type Transformer } from "./unified/plugin.js";
import { trackStyleFiles } from "./unified/style-files.js";
import { createWarningFormatter } from "./warnings.js";

/** The wait before our reload: a page that Astro is already reloading would miss the message. */
const RELOAD_MILLISECONDS = 1500;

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

interface Setup {
  config: { markdown: { rehypePlugins: unknown[] } };
  logger: Logger;
}

/**
 * The part of Astro's interface that is used, so that the types need no Astro:
 * https://docs.astro.build/en/reference/integrations-reference/
 */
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
        // Astro caches rendered Markdown until the JSON of its config changes, and that includes plugin options.
        const entry = [plugin, { toJSON: () => fingerprintOf(options, styleFiles()) }];
        // Our plugin must run before those that read headings, and `updateConfig` can only append.
        const index = markdown.rehypePlugins.findIndex(isRehypeRaw) + 1;
        markdown.rehypePlugins = markdown.rehypePlugins.toSpliced(index, 0, entry);
      },
      "astro:server:setup"(setup) {
        renderOnEdits(setup, styleFiles);
      },
    },
  };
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

/** Markers in front matter cannot be converted: the layout gets it before any plugin runs. */
function frontMatterWarnings({ data }: SourceFile, highlighter: ContentHighlighter): Warning[] {
  const { frontmatter = {} } = (data.astro ?? {}) as { frontmatter?: Record<string, unknown> };
  return ["title", "description"].flatMap((key) => {
    const value = frontmatter[key];
    if (typeof value !== "string" || withoutMarkers([value], highlighter)[0] === value) return [];
    const message = `Astro shows the ${key} as it is typed; take the marker out of it`;
    return { code: "marker-in-front-matter", message, line: 1, column: 1 };
  });
}

/** Astro cuts the front matter off a `.md` file before parsing, so its lines are added to each warning's line. */
function withLinesOfFile(warnings: Warning[], file: SourceFile): Warning[] {
  if (warnings.length === 0 || file.path === undefined || !statOf(file.path)) return warnings;
  const linesIn = (text: string): number => text.trimEnd().split("\n").length;
  const whole = fs.readFileSync(file.path, "utf8");
  const missing = Math.max(0, linesIn(whole) - linesIn(sourceOf(file)));
  return warnings.map((warning) => (warning.file ? warning : { ...warning, line: warning.line + missing }));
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
