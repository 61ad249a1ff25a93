import fs from "node:fs";
import path from "node:path";
import { identityOf, statOf } from "./read.js";

export interface FoundFile {
  file: string;
  /** As `identityOf` gives it, but derived from the folder's, which saves a system call for each file. */
  identity: string;
}

export interface WalkLimits {
  /** 1 is the top folder alone. */
  depth?: number;
  enters?: (folder: string) => boolean;
  /** Chooses files by their names alone, before any link among them is followed. */
  takes?: (name: string) => boolean;
  /** Told of a folder that cannot be read. The walk goes on. */
  failed?: (error: unknown, folder: string) => void;
}

export function isSkippedFolder(name: string): boolean {
  return name === "node_modules" || name.startsWith(".");
}

/**
 * The files of each folder below `top`, nearest folders first, so that a caller can stop early. Links to
 * folders are not followed: they may form a loop, or lead out of the site.
 */
export function* walkFolders(
  top: string,
  { depth = Infinity, enters, takes, failed }: WalkLimits = {},
): Generator<FoundFile[]> {
  const folders = [{ folder: top, real: identityOf(top), level: 1 }];
  for (const { folder, real, level } of folders) {
    let entries: fs.Dirent[] = [];
    try {
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      failed?.(error, folder);
    }
    const [prefix, realPrefix] = [prefixOf(folder), prefixOf(real)];
    const files: FoundFile[] = [];
    for (const entry of entries) {
      const { name } = entry;
      const file = prefix + name;
      if (entry.isDirectory() && level < depth && !isSkippedFolder(name) && enters?.(file) !== false) {
        folders.push({ folder: file, real: realPrefix + name, level: level + 1 });
      }
      // macOS leaves a binary `._page.html` beside each file on a foreign disk.
      if (name.startsWith("._") || takes?.(name) === false) continue;
      if (entry.isFile()) files.push({ file, identity: realPrefix + name });
      else if (entry.isSymbolicLink() && statOf(file)?.isFile() !== false) {
        files.push({ file, identity: identityOf(file) });
      }
    }
    yield files;
  }
}

/** What `path.join` puts before a name in this folder. */
function prefixOf(folder: string): string {
  return path.join(folder, "x").slice(0, -1);
}
