import { packagePath } from "../base/package.js";
import type { Processor, TreeNode } from "../bridge/hast/hast-nodes.js";
import { ContentHighlighter, type ContentOptions } from "./content.js";
import { hideSigns, restoreSigns } from "./docusaurus/headings.js";
import { type ParseFrontMatter, parsingWithoutMarkers } from "./docusaurus/page-metadata.js";
import { isCodeComponent, type LateCode } from "./unified/late-code.js";
import { attach } from "./unified/plugin.js";
import { trackStyleFiles } from "./unified/style-files.js";
import { createWarningFormatter } from "./warnings.js";

interface Dependencies {
  forEach(add: (file: string) => void): void;
}

interface Loader {
  loader?: string;
  options?: { dependencies?: Dependencies };
}

interface BundlerConfig {
  module?: { rules?: ({ use?: Loader | Loader[] } | null)[] };
}

interface SiteConfig {
  presets?: unknown[];
  plugins?: unknown[];
  markdown?: { parseFrontMatter?: ParseFrontMatter };
}

type Settings = Record<string, unknown>;

/** The plugin to put first in each list, by the list's key: https://docusaurus.io/docs/markdown-features/plugins */
type PluginAdditions = Record<string, unknown>;

/** The theme shows inline code that holds a span as a block, and such a block without its colours. */
const LATE_CODE: LateCode = {
  holds: (node) => node.tagName === "code" || isCodeComponent(node),
  reason: "Docusaurus draws code by itself; use its highlight-next-line comment",
};

const CLASSIC_PRESET = /(?:^|preset-)classic(?:$|[\\/])/;
const CONTENT_PLUGIN = /(?:^|plugin-)content-(?:docs|blog|pages)(?:$|[\\/])/;
const CLASSIC_PARTS = ["docs", "blog", "pages"];

/** Returns the site's config with highlights in its docs, blog and pages. */
export default function withHighlights<Config extends object>(
  config: Config,
  options: ContentOptions = {},
): Config {
  const highlighter = new ContentHighlighter(options);
  const additions = additionsFor(highlighter);
  const { presets = [], plugins = [], markdown } = config as SiteConfig;
  const extendPlugin = (entry: unknown): unknown =>
    changeEntry(entry, CONTENT_PLUGIN, (own) => extend(own, additions));
  return {
    ...config,
    presets: presets.map((entry) => extendPreset(entry, additions)),
    plugins: [...plugins.map(extendPlugin), styleDependencies(highlighter)],
    markdown: {
      ...markdown,
      parseFrontMatter: parsingWithoutMarkers(markdown?.parseFrontMatter, highlighter),
    },
  };
}

function additionsFor(highlighter: ContentHighlighter): PluginAdditions {
  const formatWarnings = createWarningFormatter();
  return {
    beforeDefaultRemarkPlugins: () => (root: TreeNode) => {
      hideSigns(root, highlighter);
    },
    remarkPlugins: () => restoreSigns,
    beforeDefaultRehypePlugins(this: Processor) {
      return attach(
        this,
        highlighter,
        (warnings, { path = "" }) => {
          for (const line of formatWarnings(warnings, path)) process.stderr.write(`${line}\n`);
        },
        LATE_CODE,
      );
    },
  };
}

function extendPreset(entry: unknown, additions: PluginAdditions): unknown {
  return changeEntry(entry, CLASSIC_PRESET, (settings) => {
    const parts = CLASSIC_PARTS.filter((part) => settings[part] !== false).map(
      (part) => [part, extend(settings[part] as Settings | undefined, additions)] as const,
    );
    return { ...settings, ...Object.fromEntries(parts) };
  });
}

/** Changes the settings of a preset or plugin whose name matches. An entry is `name` or `[name, settings]`. */
function changeEntry(entry: unknown, names: RegExp, change: (settings: Settings) => Settings): unknown {
  const [name, settings = {}] = (Array.isArray(entry) ? entry : [entry]) as [unknown, Settings?];
  return typeof name === "string" && names.test(name) ? [name, change(settings)] : entry;
}

function extend(settings: Settings | undefined, additions: PluginAdditions): Settings {
  const lists = Object.entries(additions).map(
    ([key, plugin]) => [key, [plugin, ...((settings?.[key] ?? []) as unknown[])]] as const,
  );
  return { ...settings, ...Object.fromEntries(lists) };
}

/**
 * A plugin that makes each page depend on the stylesheets, for the dev server and the build cache:
 * https://docusaurus.io/docs/api/plugin-methods/lifecycle-apis
 */
function styleDependencies(highlighter: ContentHighlighter): () => object {
  const styleFiles = trackStyleFiles(highlighter);
  // The list is made at each call, since an edit may bring in another partial while the dev server runs.
  const withStyles = (own: Dependencies | undefined): Dependencies => ({
    forEach(add) {
      own?.forEach(add);
      for (const file of [...styleFiles(), packagePath("dist/build-id")]) add(file);
    },
  });
  return () => ({
    name: "highlight-html",
    configureWebpack(config: BundlerConfig): object {
      for (const { loader, options } of config.module?.rules?.flatMap((rule) => rule?.use ?? []) ?? []) {
        if (options && loader?.includes("mdx-loader")) {
          options.dependencies = withStyles(options.dependencies);
        }
      }
      return {};
    },
  });
}
