import fs from "node:fs";
import type { Warning } from "../../base/diagnostics.js";
import { statOf } from "../../base/files/read.js";
import { nodesIn, type PageFile, sourceOf, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import { MATCH_ATTRIBUTE } from "../../styling/tags/tag.js";
import type { ContentHighlighter } from "../content.js";
import { withoutMarkers } from "../unified/plain-texts.js";

/** The core's warnings and those about markers out of our reach, at their places in the file. */
export function warningsOfPage(
  warnings: readonly Warning[],
  { root, file, rawHtmlSetting }: { root: TreeNode; file: PageFile; rawHtmlSetting: string },
  highlighter: ContentHighlighter,
): Warning[] {
  const inBody = [...warnings, ...rawHtmlWarnings(root, rawHtmlSetting, highlighter)];
  return [...frontMatterWarnings(file, highlighter), ...withLinesOfFile(inBody, file)];
}

/** A block of raw HTML is one opaque node, unless the site has it parsed. */
function rawHtmlWarnings(root: TreeNode, setting: string, highlighter: ContentHighlighter): Warning[] {
  const countTags = (html: string): number => html.match(/[\s{<>;][#.][a-z]/gi)?.length ?? 0;
  return [...nodesIn(root)].flatMap(({ type, value = "", position }) => {
    if (type !== "raw" || (countTags(value) === 0 && highlighter.withoutMatches === highlighter)) return [];
    const { html } = highlighter.process(value);
    const hasMarkers = countTags(html) < countTags(value);
    if (!hasMarkers && !html.includes(MATCH_ATTRIBUTE)) return [];
    const { line = 1, column = 1 } = position?.start ?? {};
    const message = hasMarkers
      ? `the markers in this block of raw HTML are shown as typed; ${setting}`
      : `a match is not shown in this block of raw HTML; ${setting}`;
    return { code: "marker-in-raw-html", message, line, column };
  });
}

/** Markers in front matter cannot be converted: the layout gets it before any plugin runs. */
function frontMatterWarnings({ data }: PageFile, highlighter: ContentHighlighter): Warning[] {
  const { frontmatter = {} } = (data.astro ?? {}) as { frontmatter?: Record<string, unknown> };
  return ["title", "description"].flatMap((key) => {
    const value = frontmatter[key];
    if (typeof value !== "string" || withoutMarkers([value], highlighter)[0] === value) return [];
    const message = `Astro shows the ${key} as it is typed; take the marker out of it`;
    return { code: "marker-in-front-matter", message, line: 1, column: 1 };
  });
}

/** Astro cuts the front matter off a `.md` file before parsing, so its lines are added to each warning's line. */
function withLinesOfFile(warnings: Warning[], file: PageFile): Warning[] {
  if (warnings.length === 0 || file.path === undefined || !statOf(file.path)) return warnings;
  const linesIn = (text: string): number => text.trimEnd().split("\n").length;
  const whole = fs.readFileSync(file.path, "utf8");
  const missing = Math.max(0, linesIn(whole) - linesIn(sourceOf(file)));
  return warnings.map((warning) => (warning.file ? warning : { ...warning, line: warning.line + missing }));
}
