import fs from "node:fs";
import path from "node:path";

const ROOT = path.join(import.meta.dirname, "..", "..");

/** Renders examples/paper.Rmd as the manual's recipe does. `exec` runs a program in `folder`. */
export function renderPaper(folder, exec, { rmarkdown, tablePackages, libreoffice }) {
  for (const name of ["paper.Rmd", "styles.scss"]) {
    fs.copyFileSync(path.join(ROOT, "examples", name), path.join(folder, name));
  }
  const script = `filter <- c("--filter", commandArgs(TRUE)[1])
    .libPaths(c(commandArgs(TRUE)[2], .libPaths()))
    render <- function(format, file) rmarkdown::render("paper.Rmd", format, file, quiet = TRUE)
    render(rmarkdown::html_document(pandoc_args = filter, mathjax = NULL), "paper.html")
    render(rmarkdown::pdf_document(pandoc_args = filter), "pdflatex.pdf")
    render(rmarkdown::pdf_document(pandoc_args = filter, latex_engine = "xelatex"), "xelatex.pdf")
    render(rmarkdown::word_document(pandoc_args = filter), "word.docx")`;
  fs.writeFileSync(path.join(folder, "render.R"), script);
  const profile = `-env:UserInstallation=file://${path.join(folder, "profile")}`;
  return [
    exec(rmarkdown, ["render.R", path.join(ROOT, "bin", "highlight-html-pandoc.js"), tablePackages]),
    exec(libreoffice, [profile, "--headless", "--convert-to", "pdf", "word.docx"]),
  ];
}
