import type { ContentHighlighter } from "../content.js";

/** Returns a function that lists the stylesheets' files, also while an edit has broken one. */
export function trackStyleFiles(highlighter: ContentHighlighter): () => string[] {
  let files = highlighter.styleFiles;
  return () => {
    try {
      files = highlighter.styleFiles;
    } catch {
      // The page reports the fault, and the files that led to it are the ones to watch.
    }
    return files;
  };
}
