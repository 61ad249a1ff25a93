import path from "node:path";

/** Stands for standard input or output. */
export const PIPE = "-";

type SourceKind = "page" | "markdown" | "rmarkdown";

export function kindOfSource(file: string): SourceKind {
  return /\.(?:md|markdown)$/i.test(file) ? "markdown" : /\.rmd$/i.test(file) ? "rmarkdown" : "page";
}

export function isPageName(file: string): boolean {
  return /\.(?:html?|xhtml)$/i.test(file);
}

export function isPdfName(file: string): boolean {
  return /\.pdf$/i.test(file);
}

/** What Pandoc writes for us, by its names for them. */
export type DocumentFormat = "docx" | "latex";

export function documentFormatOf(file: string): DocumentFormat | undefined {
  return /\.docx$/i.test(file) ? "docx" : /\.tex$/i.test(file) ? "latex" : undefined;
}

/** Styles, code, data and other tools' sources. A style block would ruin one, so none is taken for a page. */
export function isOtherSource(file: string): boolean {
  return /\.(?:s[ac]ss|css|[cm]?[jt]s|json|ya?ml|toml|csv|tsv|r|py|tex|svg|rst|adoc|ipynb|qmd)$/i.test(file);
}

export function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** A path as the user would type it: relative to the working directory if it lies within. */
export function displayPath(file: string): string {
  if (file === PIPE) return "<stdin>";
  return path.isAbsolute(file) && isInside(file, process.cwd())
    ? path.relative(process.cwd(), file) || "."
    : file;
}

/** Formats whose programs do not open HTML. Office does open it under the names `.xls` and `.doc`. */
export function isOtherFormat(file: string): boolean {
  return /\.(?:do[ct][xm]|xl[st][xmb]|pp[ts]x?|od[tspg]|rtf|epub|pages|numbers|png|jpe?g|gif|webp|avif|tiff?|bmp|e?ps|zip|gz|br|tar|typ)$/i.test(
    file,
  );
}
