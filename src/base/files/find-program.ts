import fs from "node:fs";
import path from "node:path";

/** An empty entry is the working directory. Windows allows quotes around an entry. */
export function foldersOnPath(): string[] {
  return (process.env.PATH ?? "").split(path.delimiter).map((entry) => entry.replace(/^"(.*)"$/, "$1"));
}

/** On Windows a batch file does not count, since it cannot be spawned without a shell. */
export function findProgram(name: string, folders = foldersOnPath()): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return folders.map((folder) => path.join(folder, file)).find(isProgram);
}

/** RStudio brings its own Pandoc, and keeps it off the PATH. */
export function findPandoc(): string | undefined {
  const { RSTUDIO_PANDOC } = process.env;
  return findProgram("pandoc") ?? findProgram("pandoc", RSTUDIO_PANDOC ? [RSTUDIO_PANDOC] : []);
}

export function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
