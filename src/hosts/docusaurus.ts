import type { Processor, TreeNode } from "../bridge/hast/hast-nodes.js";
import { ContentHighlighter, type ContentOptions } from "./content.js";
import { type PluginAdditions, extendPlugin, extendPreset } from "./docusaurus/content-plugins.js";
import { hideSigns, restoreSigns } from "./docusaurus/headings.js";
import { type ParseFrontMatter, parsingWithoutMarkers } from "./docusaurus/page-metadata.js";
import { styleDependencies } from "./docusaurus/style-dependencies.js";
import { attach } from "./unified/plugin.js";
import { createWarningFormatter } from "./warnings.js";

interface SiteConfig {
  presets?: unknown[];
  plugins?: unknown[];
  markdown?: { parseFrontMatter?: ParseFrontMatter };
}

/** Returns the site's config with highlights in its docs, blog and pages. */
export default function withHighlights<Config extends object>(
  config: Config,
  options: ContentOptions = {},
): Config {
  const highlighter = new ContentHighlighter(options);
  const additions = additionsFor(highlighter);
  const { presets = [], plugins = [], markdown } = config as SiteConfig;
  return {
    ...config,
    presets: presets.map((entry) => extendPreset(entry, additions)),
    plugins: [...plugins.map((entry) => extendPlugin(entry, additions)), styleDependencies(highlighter)],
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
      return attach(this, highlighter, (warnings, { path = "" }) => {
        for (const line of formatWarnings(warnings, path)) process.stderr.write(`${line}\n`);
      });
    },
  };
}
