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
