import type { Warning } from "../../base/diagnostics.js";
import type { SourceFile } from "../../bridge/hast/hast-nodes.js";
import type { ContentHighlighter } from "../content.js";
import { withoutMarkers } from "../unified/plain-texts.js";

const SHOWN_KEYS = ["title", "description"];

/** Astro hands front matter to the layout before any plugin sees it. */
export function frontMatterWarnings({ data }: SourceFile, highlighter: ContentHighlighter): Warning[] {
  const { frontmatter = {} } = (data.astro ?? {}) as { frontmatter?: Record<string, unknown> };
  return SHOWN_KEYS.filter((key) => {
    const value = frontmatter[key];
    return typeof value === "string" && withoutMarkers([value], highlighter)[0] !== value;
  }).map((key) => ({
    code: "marker-in-front-matter",
    message: `Astro shows the ${key} as it is typed; take the marker out of it`,
    line: 1,
    column: 1,
  }));
}
