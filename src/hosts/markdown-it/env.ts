/** What hosts are known to put in markdown-it's `env`. */
export interface Env {
  path?: unknown;
  /** Eleventy. */
  page?: { inputPath?: unknown } | null;
  /** VitePress, whose `path` follows its rewrites. */
  realPath?: unknown;
  relativePath?: unknown;
  includes?: string[];
}

/** The Markdown file that is being rendered, if the host tells. */
export function fileOf({ realPath, path, page }: Env): string | undefined {
  return [realPath, page?.inputPath, path].find((name) => typeof name === "string");
}
