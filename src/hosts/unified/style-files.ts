import type { ContentHighlighter } from "../content.js";

/** Returns a function that lists the stylesheets' files, even while an edit has broken a stylesheet. */
export function trackStyleFiles(highlighter: ContentHighlighter): () => string[] {
  let files = highlighter.styleFiles;
  return () => {
    try {
      files = highlighter.styleFiles;
    } catch {
      // The page reports the fault. The files of the last good compilation are still the ones to watch.
    }
    return files;
  };
}
