import fs from "node:fs";
import path from "node:path";
import { fileError } from "../base/files/errors.js";
import { isInside, kindOfSource } from "../base/files/paths.js";
import { identityOf, readFile, statOf } from "../base/files/read.js";
import { walkFolders } from "../base/files/walk.js";
import type { GitRevision } from "./git-revision.js";

/* An earlier R Markdown file runs in a copy of today's project, so that what its code writes is thrown away. */

/** The files that make up a document. All others are data. */
const DOCUMENT_PART =
  /(?:\.(?:r?md|markdown|r|py|sql|stan|bib|bibtex|ris|csl|tex|sty|cls|bst|s?css|html?|js|lua|docx|a?png|jpe?g|gif|svg|webp|avif|pdf|eps)|(?:^|[\\/])_\w+\.ya?ml)$/i;
const BIBLIOGRAPHY = /^bibliography:.*(?:\r?\n[ \t-].*)*/m;
/** knitr's caches hold results from other code or data. */
const CACHE = /^(?:.*_cache|_bookdown_files)$/;
/** Packages and histories, which are large and only read. */
const LIBRARY = /^(?:node_modules|renv|packrat|\.?venv)$/;
const PROJECT_SIGN = /^(?:\.git|\.here|.*\.Rproj)$/;
/** A file may lie in a home folder. Beyond these limits, only what the source names is copied, and the rest is linked. */
const COPY_LIMITS = { files: 10_000, bytes: 512 * 1024 * 1024 };

/** The folders that hold a file, nearest first. */
export function foldersAbove(file: string): string[] {
  const folder = path.dirname(path.resolve(file));
  return folder === path.resolve(file) ? [] : [folder, ...foldersAbove(folder)];
}

/** A copy keeps a file's whole path, so that `../` leads where it did. */
export function copyPathOf(scratch: string, file: string): string {
  return path.join(scratch, path.resolve(file).replace(/^(\w):/, "$1"));
}

export function writeCopy(scratch: string, file: string, bytes: Buffer): void {
  const copy = copyPathOf(scratch, file);
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  fs.writeFileSync(copy, bytes);
}

/** Fills `scratch` with the earlier document and today's data, and gives the path of the file to render. */
export function copyForR(
  source: string,
  earlier: string,
  revision: GitRevision | undefined,
  scratch: string,
): string {
  const today = path.join(identityOf(path.dirname(source)), path.basename(source));
  const main = revision ? earlier : today;
  try {
    if (!revision) writeCopy(scratch, main, readFile(earlier).bytes);
    revision?.read([earlier], (file, bytes) => {
      writeCopy(scratch, file, bytes);
    });
    const text = fs.readFileSync(copyPathOf(scratch, main), "utf8");
    const bibliography = BIBLIOGRAPHY.exec(text)?.[0] ?? "";
    const isEarlier = (file: string, place = file): boolean =>
      place !== main &&
      !path
        .relative(path.dirname(main), place)
        .split(path.sep)
        .some((name) => CACHE.test(name)) &&
      (DOCUMENT_PART.test(file) || bibliography.includes(path.basename(file)) || !statOf(place));
    const [from, to] = [identityOf(path.dirname(earlier)), path.dirname(today)];
    const top = revision?.top ?? foldersAbove(today).find(isProject) ?? to;
    if (revision) {
      const files = [...revision.files.keys()].filter((file) => isEarlier(file));
      revision.read(files, (file, bytes) => {
        writeCopy(scratch, file, bytes);
      });
    } else if (from !== to) {
      copyEarlierFolder(
        from,
        to,
        scratch,
        (file, place) => file !== identityOf(earlier) && isEarlier(file, place),
      );
    }
    // A book takes in every R Markdown file of its folder, so today's new chapters must stay out.
    const isLater = (file: string): boolean =>
      (revision !== undefined || from !== to) && kindOfSource(file) === "rmarkdown";
    copyToday([to, top, ...namedAbove(text, to, top)], scratch, text, isLater);
    return copyPathOf(scratch, main);
  } catch (error) {
    throw fileError(error, "write", scratch);
  }
}

function isProject(folder: string): boolean {
  return entriesOf(folder).some((name) => PROJECT_SIGN.test(name));
}

function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** What the source names outside its project, such as `../data`. */
function namedAbove(text: string, folder: string, top: string): string[] {
  return Array.from(text.matchAll(/(?<![\w./])(?:\.\.(?:\/|["'], *["']))+[^/"'`)\]\n,]+/g), ([name]) =>
    path.resolve(folder, name.trim().replace(/["'], *["']/g, "/")),
  ).filter((file) => !isInside(file, top));
}

function copyEarlierFolder(
  from: string,
  to: string,
  scratch: string,
  isWanted: (file: string, place: string) => boolean,
): void {
  const left = { ...COPY_LIMITS };
  for (const files of walkFolders(from, { enters: (folder) => folder !== to })) {
    for (const { file } of files) {
      const place = path.join(to, path.relative(from, file));
      const size = statOf(file)?.size ?? Infinity;
      if (--left.files < 0) return;
      if (size > left.bytes || !isWanted(file, place)) continue;
      left.bytes -= size;
      copyFile(file, copyPathOf(scratch, place));
    }
  }
}

/** Adds today's files where the copy has none, nearest first. */
function copyToday(
  starts: readonly string[],
  scratch: string,
  text: string,
  isLater: (file: string) => boolean,
): void {
  const left = { ...COPY_LIMITS };
  const seen = new Set<string>([identityOf(scratch)]);
  for (const start of starts) {
    const queue = [start];
    for (const file of queue) {
      const [name, copy, stats] = [path.basename(file), copyPathOf(scratch, file), statOf(file)];
      const isBelow = file !== start;
      if (!stats || seen.has(file) || (isBelow && CACHE.test(name))) continue;
      seen.add(file);
      const isNamed = text.includes(name);
      const isPresent = statOf(copy) !== undefined;
      const isOver = --left.files < 0 || stats.size > left.bytes;
      if (stats.isDirectory()) {
        const isLoop = isBelow && isInside(identityOf(path.dirname(file)), identityOf(file));
        if (isLoop || isInside(identityOf(file), identityOf(scratch))) continue;
        // An empty `.git` still shows `here()` where the project starts.
        if (name === ".git") fs.mkdirSync(copy, { recursive: true });
        else if (isBelow && !isPresent && (LIBRARY.test(name) || (isOver && !isNamed))) link(file, copy);
        else {
          fs.mkdirSync(copy, { recursive: true });
          for (const entry of entriesOf(file)) queue.push(path.join(file, entry));
        }
      } else if (stats.isFile() && !isPresent && (isNamed || !isLater(file))) {
        if (isOver && !isNamed) link(file, copy);
        else {
          left.bytes -= stats.size;
          // In a linked work tree `.git` is a file, which would lead git to the real repository.
          if (name === ".git") fs.mkdirSync(copy, { recursive: true });
          else copyFile(file, copy);
        }
      }
    }
  }
}

function link(file: string, copy: string): void {
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  // Windows lets anyone make a junction to a folder, but not a link to a file.
  if (process.platform === "win32" && statOf(file)?.isFile()) copyFile(file, copy);
  else fs.symlinkSync(file, copy, "junction");
}

/** A file that may not be read is left out: R could not read it either. */
function copyFile(file: string, copy: string): void {
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  try {
    fs.copyFileSync(file, copy, fs.constants.COPYFILE_FICLONE);
  } catch (error) {
    if (!["EACCES", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}
