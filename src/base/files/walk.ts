import fs from "node:fs";
import path from "node:path";
import { identityOf, statOf } from "./read.js";

export interface FoundFile {
  file: string;
  /** As `identityOf` gives it, but derived from the folder's, which saves a system call for each file. */
  identity: string;
}

interface WalkLimits {
  /** 1 is the top folder alone. */
  depth?: number;
  enters?: (folder: string) => boolean;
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
  { depth = Infinity, enters, failed }: WalkLimits = {},
): Generator<FoundFile[]> {
  const folders = [{ folder: top, real: identityOf(top), level: 1 }];
  for (const { folder, real, level } of folders) {
    let entries: fs.Dirent[] = [];
    try {
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      failed?.(error, folder);
    }
    yield entries.flatMap((entry) => {
      const file = path.join(folder, entry.name);
      const isLink = entry.isSymbolicLink();
      const identity = isLink ? identityOf(file) : path.join(real, entry.name);
      if (entry.isDirectory() && level < depth && !isSkippedFolder(entry.name) && enters?.(file) !== false) {
        folders.push({ folder: file, real: identity, level: level + 1 });
      }
      // macOS leaves a binary `._page.html` beside each file on a foreign disk.
      const isFile = entry.isFile() || (isLink && statOf(file)?.isFile() !== false);
      return isFile && !entry.name.startsWith("._") ? { file, identity } : [];
    });
  }
}
