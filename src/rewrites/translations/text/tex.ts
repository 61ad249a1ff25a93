/* TeX that a page leaves in its plain text, for MathJax or KaTeX to find. Jupyter's pages do. */

const ALWAYS = String.raw`\$\$[^]+?\$\$|\\\([^]+?\\\)|\\\[[^]+?\\\]|\\begin\{[\w*]+\}[^]+\\end\{[\w*]+\}`;
const SINGLE_DOLLARS = String.raw`(?<!\\)\$[^$]+\$`;
const ASKS_FOR_DOLLARS = /inlineMath["']?\s*:[^:]{0,200}["']\$["']|left\s*:\s*["']\$["']/;

/** Cuts a text into its words and its formulas, in turn. */
export type SplitTex = (text: string) => string[];

export function texSplitterFor(page: string): SplitTex {
  if (!/<script[^>]*(?:mathjax|katex)|MathJax(?:\.Hub| ?=)/i.test(page)) return (text) => [text];
  const formula = new RegExp(`(${ALWAYS}${ASKS_FOR_DOLLARS.test(page) ? `|${SINGLE_DOLLARS}` : ""})`);
  return (text) => text.split(formula);
}
