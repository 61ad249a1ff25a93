import type { LookWriter } from "./documents/look-writer.js";

/** A format that shows looks without CSS. */
export interface PaintedFormat {
  name: string;
  /** The names of its raw blocks, and how a table starts in one. */
  raw: RegExp;
  rawTable: RegExp;
  loadPainter: () => Promise<LookWriter>;
}

const LATEX: PaintedFormat = {
  name: "LaTeX",
  raw: /^(?:latex|tex|beamer)$/,
  rawTable: /\\begin\{(?:tabu|longtable|tblr)/,
  loadPainter: async () => (await import("./latex/latex.js")).writeLatexLooks,
};
const WORD: PaintedFormat = {
  name: "Word",
  raw: /^openxml$/,
  rawTable: /<w:tbl[\s>]/,
  loadPainter: async () => (await import("./word/word.js")).writeWordLooks,
};

export function paintedFormat(format: string): PaintedFormat | undefined {
  return format === "latex" || format === "beamer" ? LATEX : format === "docx" ? WORD : undefined;
}

export function isHtml(format: string): boolean {
  return /^(?:html[45]?|revealjs|slidy|slideous|dzslides|s5)$/.test(format) || hasManyPages(format);
}

/** A filter cannot put a style block into each of their pages, so they get inline styles. */
export function hasManyPages(format: string): boolean {
  return /^(?:epub[23]?|chunkedhtml)$/.test(format);
}
