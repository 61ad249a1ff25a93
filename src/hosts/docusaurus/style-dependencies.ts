import { packagePath } from "../../base/package.js";
import type { ContentHighlighter } from "../content.js";
import { trackStyleFiles } from "../unified/style-files.js";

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

/** A Docusaurus plugin that makes each page depend on the stylesheets, for the dev server and the build cache. */
export function styleDependencies(highlighter: ContentHighlighter): () => object {
  const styleFiles = trackStyleFiles(highlighter);
  // Not an array, since an edit may bring in another partial while the dev server runs.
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
