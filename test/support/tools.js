import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export function findOnPath(...names) {
  const extensions = process.platform === "win32" ? [".exe", ".cmd"] : [""];
  return names
    .flatMap((name) => extensions.map((extension) => name + extension))
    .flatMap((name) => process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}

const hasRMarkdown = (rscript) =>
  rscript && spawnSync(rscript, ["-e", "find.package('rmarkdown')"]).status === 0;

/** The outside programs that some tests need, each as its path or `undefined`. */
export function findTools() {
  const rscript = findOnPath("Rscript");
  return {
    chromium:
      process.env.CHROME_PATH ||
      findOnPath("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"),
    pdftoppm: findOnPath("pdftoppm"),
    pandoc: findOnPath("pandoc"),
    rmarkdown: hasRMarkdown(rscript) ? rscript : undefined,
    mkdocs: findOnPath("mkdocs"),
    sphinx: findOnPath("sphinx-build"),
    hugo: findOnPath("hugo"),
    asciidoctor: findOnPath("asciidoctor"),
    nbconvert: findOnPath("jupyter-nbconvert"),
  };
}
