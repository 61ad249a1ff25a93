import type { LookWriter } from "./documents/look-writer.js";
import type { RawFormat } from "./documents/raw-tables.js";
import type { ImagePlacer } from "./tex-images.js";

/* What `-o` can write. A new format that Pandoc writes needs a row here and a look writer, and nothing else. */

/** A page, or the PDF that the browser prints of it. */
interface PageFormat {
  maker: "pipeline" | "browser";
  extension: string;
  /** For messages: "cannot go to one ...". */
  noun: string;
}

/** Made by Pandoc with our filter, from Markdown or R Markdown. It shows looks without CSS. */
export interface DocumentFormat extends Omit<PageFormat, "maker">, RawFormat {
  maker: "pandoc";
  name: string;
  /** Pandoc's writers for it, the usual one first. */
  writers: [string, ...string[]];
  /** rmarkdown's usual output format for it, and a pattern for the names of the others. */
  rmarkdown: { usual: string; names: string };
  loadLookWriter: () => Promise<LookWriter>;
  /** For a file that links to its images, which must then be found from where it lands. */
  loadImagePlacer?: () => Promise<ImagePlacer>;
}

type OutputFormat = PageFormat | DocumentFormat;

const PAGE: PageFormat = { maker: "pipeline", extension: ".html", noun: "page" };
export const OUTPUT_FORMATS: readonly OutputFormat[] = [
  PAGE,
  { maker: "browser", extension: ".pdf", noun: "PDF" },
  {
    maker: "pandoc",
    extension: ".docx",
    noun: "document",
    name: "Word",
    writers: ["docx"],
    rmarkdown: { usual: "word_document", names: "word|docx" },
    raw: /^openxml$/,
    rawTable: /<w:tbl[\s>]/,
    loadLookWriter: async () => (await import("./word/word.js")).writeWordLooks,
    loadTableAdapter: async () => (await import("./word/raw/word-tables.js")).scanWordTables,
  },
  {
    maker: "pandoc",
    extension: ".tex",
    noun: "document",
    name: "LaTeX",
    writers: ["latex", "beamer"],
    rmarkdown: { usual: "latex_document", names: "pdf|latex" },
    raw: /^(?:latex|tex|beamer)$/,
    rawTable: /\\begin\s*\{\w*(?:tabu|longtable|tblr|figure)/i,
    loadTableAdapter: async () => (await import("./latex/tabular/tex-tables.js")).scanTexTables,
    loadLookWriter: async () => (await import("./latex/latex.js")).writeLatexLooks,
    loadImagePlacer: async () => (await import("./tex-images.js")).placeImages,
  },
];

/** Any name that no other format claims gets a page. */
export function formatOfFile(file: string): OutputFormat {
  const name = file.toLowerCase();
  return OUTPUT_FORMATS.find(({ extension }) => name.endsWith(extension)) ?? PAGE;
}

export function formatOfWriter(writer: string): DocumentFormat | undefined {
  const documents = OUTPUT_FORMATS.filter((format) => format.maker === "pandoc");
  return documents.find(({ writers }) => writers.includes(writer));
}

/** Whether this writer of Pandoc's makes HTML. */
export function isHtml(format: string): boolean {
  return /^(?:html[45]?|revealjs|slidy|slideous|dzslides|s5)$/.test(format) || hasManyPages(format);
}

/** Whether this writer makes a book. A filter cannot put a style block into each page, so books get inline styles. */
export function hasManyPages(format: string): boolean {
  return /^(?:epub[23]?|chunkedhtml)$/.test(format);
}

/** Formats whose programs do not open HTML. Office does open HTML that is named `.xls` or `.doc`. */
export const OTHER_FORMAT =
  /\.(?:do[ct][xm]|xl[st][xmb]|pp[ts]x?|od[tspg]|rtf|epub|pages|numbers|png|jpe?g|gif|webp|avif|tiff?|bmp|e?ps|zip|gz|br|tar|typ)$/i;
