import path from "node:path";
import { isInside, isPageName } from "../base/files/paths.js";
import { statOf } from "../base/files/read.js";
import { isLiteralStyle } from "../base/options/option-paths.js";
import { listOf, type Options } from "../base/options/options.js";
import { packagePath } from "../base/package.js";
import { SheetLoader } from "../styling/sheets/loader.js";
import { SiteBuild } from "./site-build.js";
import { createWarningFormatter } from "./warnings.js";

type Transform = (this: { page: { outputPath?: string | false } }, content: string) => Promise<string>;

/** The part of Eleventy's configuration interface that is used: https://www.11ty.dev/docs/config/ */
export interface EleventyConfig {
  on(event: string, listener: (build: { incremental?: boolean }) => unknown): void;
  addWatchTarget(path: string): void;
  addTransform(name: string, transform: Transform): void;
  logger?: { warn(message: string): void };
}

/** Highlights every page that Eleventy writes. */
export default function highlightHtml(config: EleventyConfig, options: Options = {}): void {
  const formatWarnings = createWarningFormatter();
  let site: Promise<SiteBuild> | undefined;
  for (const target of watchTargetsOf(options)) config.addWatchTarget(target);
  config.on("eleventy.before", () => (site = undefined));
  config.on("eleventy.after", async ({ incremental }) => {
    // An incremental build sees only some of the pages.
    for (const line of incremental ? [] : ((await site)?.finish() ?? [])) config.logger?.warn(line);
  });
  config.addTransform("highlight-html", async function (content) {
    const file = this.page.outputPath;
    if (!file || !isPageName(file)) return content;
    site ??= SiteBuild.start(options);
    const { html, warnings } = (await site).process(content, file);
    for (const line of formatWarnings(warnings, file)) config.logger?.warn(line);
    return html;
  });
}

/**
 * The paths and patterns on which the styles depend. Eleventy takes them only at its start, so
 * patterns stand in for the partials that are yet to be written.
 */
function watchTargetsOf(options: Options): string[] {
  const named = [...listOf(options.tags), ...listOf(options.loadPath)].filter(
    (name) => !isLiteralStyle(name),
  );
  const loaded = styleInputsOf(options).filter(
    (file) => statOf(file) && !isInside(file, packagePath("styles")),
  );
  const patterns = loaded
    .filter((file) => /\.s[ac]ss$/i.test(file))
    .map((file) => path.dirname(file))
    // A folder outside the project may be as large as the user's home.
    .map((folder) => path.join(folder, isInside(folder, process.cwd()) ? "**" : "", "*.{scss,sass}"));
  const targets = [...named, ...loaded, ...patterns].map(
    (target) => path.relative(process.cwd(), target).replaceAll(path.sep, "/") || ".",
  );
  return [...new Set(targets)];
}

/** Uses the loader alone: creating a pipeline would make the plugin asynchronous. */
function styleInputsOf(options: Options): string[] {
  const files: string[] = [];
  try {
    new SheetLoader(options, (file) => files.push(file));
  } catch {
    // The build reports the fault, and the files that led to it are the ones to watch.
  }
  return files;
}
