import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const MAX_ENTRIES = 200;
const MAX_BYTES = 32 * 1024 * 1024;
const ENTRY_NAME = /^[\da-f]{64}$/;

/** Each path that a compilation looked at: a digest of its content, or null where there was no file. */
export type Inputs = Record<string, string | null>;

interface CacheEntry<T> {
  inputs: Inputs;
  value: T;
}

interface StoredFile {
  name: string;
  size: number;
}

/** Each cache folder's entries, newest first. A process lists a folder once, and then keeps count of its own writes. */
const listings = new Map<string, StoredFile[]>();

export function digest(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Reads a file if it is there, and notes what was found. */
export function readInput(file: string, inputs: Inputs): Buffer | undefined {
  let bytes: Buffer | undefined;
  try {
    if (fs.statSync(file, { throwIfNoEntry: false })?.isFile()) bytes = fs.readFileSync(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOTDIR") throw error;
  }
  inputs[file] = bytes ? digest(bytes) : null;
  return bytes;
}

/** The entry, if it is whole and its inputs are unchanged. A new file counts too: Sass may now prefer it. */
export function readCache<T>(key: string): CacheEntry<T> | undefined {
  try {
    const stored = fs.readFileSync(path.join(cacheFolder(), key), "utf8");
    const json = stored.slice(key.length);
    if (!stored.startsWith(digest(key + json))) return undefined;
    const entry = JSON.parse(json) as CacheEntry<T>;
    const now: Inputs = {};
    for (const [file, then] of Object.entries(entry.inputs)) {
      readInput(file, now);
      if (now[file] !== then) return undefined;
    }
    return entry;
  } catch {
    return undefined;
  }
}

/** The write need not be atomic: a half-written entry fails its checksum and is compiled again. */
export function writeCache(key: string, entry: CacheEntry<unknown>): void {
  try {
    const folder = cacheFolder();
    const json = JSON.stringify(entry);
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const content = Buffer.from(digest(key + json) + json);
    fs.writeFileSync(path.join(folder, key), content);
    const others = (listings.get(folder) ?? listEntries(folder)).filter(({ name }) => name !== key);
    listings.set(folder, removeOldest(folder, [{ name: key, size: content.length }, ...others]));
  } catch {
    // The cache only saves time, so a run goes on without it.
  }
}

function listEntries(folder: string): StoredFile[] {
  return fs
    .readdirSync(folder)
    .filter((name) => ENTRY_NAME.test(name))
    .map((name) => ({ name, stats: fs.statSync(path.join(folder, name)) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)
    .map(({ name, stats }) => ({ name, size: stats.size }));
}

/** Returns the entries that stay. */
function removeOldest(folder: string, newestFirst: readonly StoredFile[]): StoredFile[] {
  let bytes = 0;
  return newestFirst.filter(({ name, size }, index) => {
    bytes += size;
    const stays = index < MAX_ENTRIES && bytes <= MAX_BYTES;
    if (!stays) fs.rmSync(path.join(folder, name), { force: true });
    return stays;
  });
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === "darwin" ? ["Library", "Caches"] : [".cache"];
  const chosen = XDG_CACHE_HOME || (process.platform === "win32" && LOCALAPPDATA);
  return path.join(chosen || path.join(os.homedir(), ...usual), "highlight-html");
}
