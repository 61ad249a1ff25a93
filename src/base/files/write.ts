import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { HighlightError } from "../diagnostics.js";
import { fileError } from "./errors.js";
import { currentStamp, statOf } from "./read.js";

// The slow calls run in Node's thread pool, so that a site's next page is processed meanwhile.
const open = promisify(fs.open);
const fsync = promisify(fs.fsync);
const rename = promisify(fs.rename);

/** What Windows answers while a virus scanner or an indexer has a file open. */
const BLOCKED = ["EPERM", "EACCES", "EBUSY"];
/** About four seconds in all. */
const RETRY_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1200, 1200];

/**
 * Replaces a file in one step: a reader, a crash or a full disk meets either the old content or the new.
 * With `stamp`, a file that has changed since it was read is left as it is.
 *
 * write-file-atomic is not used because it cannot make that last check, and because it takes a short
 * write, which is how a full disk first shows, for a whole one.
 */
export async function writeFileSafely(file: string, parts: readonly Buffer[], stamp?: string): Promise<void> {
  try {
    const stats = statOf(file);
    // Renaming over a device, such as /dev/null, would replace the device.
    if (stats && !stats.isFile()) fs.writeFileSync(file, Buffer.concat(parts));
    else await replace(file, parts, stats, stamp);
  } catch (error) {
    throw fileError(error, "write", file);
  }
}

/**
 * Makes a file that appears whole or not at all. Returns false, with nothing written, if the name is in use.
 * No old content is at stake, so the file is not flushed; the other calls are too quick to gain from the thread pool.
 */
export async function createFile(file: string, parts: readonly Buffer[]): Promise<boolean> {
  try {
    // What `new/../a.html` leads to shows only once its folder is made.
    if (file.split(/[\\/]/).includes("..")) fs.mkdirSync(path.dirname(file), { recursive: true });
    if (isTaken(file)) return false;
    const temporary = temporaryBeside(file);
    const descriptor = openWithFolder(temporary);
    try {
      try {
        writeParts(descriptor, parts);
      } finally {
        fs.closeSync(descriptor);
      }
      if (!giveSecondName(temporary, file)) {
        await retryWhileBlocked(async () => {
          if (isTaken(file)) throw changedMeanwhile(file);
          await rename(temporary, file);
        });
      }
    } finally {
      await removeTemporary(temporary);
    }
    return true;
  } catch (error) {
    throw fileError(error, "write", file);
  }
}

/** A link that leads nowhere takes a name too. */
function isTaken(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

function openWithFolder(file: string): number {
  try {
    return fs.openSync(file, "wx");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
  }
  fs.mkdirSync(path.dirname(file), { recursive: true });
  return fs.openSync(file, "wx");
}

/** Unlike a rename, a hard link never replaces a file. It fails on disks that have no links too, such as FAT. */
function giveSecondName(file: string, name: string): boolean {
  try {
    fs.linkSync(file, name);
    return true;
  } catch {
    return false;
  }
}

async function replace(
  file: string,
  parts: readonly Buffer[],
  stats: fs.Stats | undefined,
  stamp: string | undefined,
): Promise<void> {
  if (stats) requireWritable(file, stats);
  else if (stamp === undefined) fs.mkdirSync(path.dirname(file), { recursive: true });
  const target = followLinks(file);
  const temporary = temporaryBeside(target);
  const descriptor = await open(temporary, "wx", stats?.mode);
  try {
    try {
      writeParts(descriptor, parts);
      if (stats) copyOwnership(descriptor, stats);
      await fsync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    await retryWhileBlocked(async () => {
      if (stamp !== undefined && currentStamp(file) !== stamp) throw changedMeanwhile(file);
      await rename(temporary, target);
    });
  } catch (error) {
    await removeTemporary(temporary);
    throw error;
  }
}

function temporaryBeside(file: string): string {
  return path.join(path.dirname(file), `.highlight-html-${Math.random().toString(36).slice(2)}.tmp`);
}

/** A virus scanner may hold the temporary file too. A failure to remove it must not hide the write's own outcome. */
async function removeTemporary(file: string): Promise<void> {
  await retryWhileBlocked(() => {
    fs.unlinkSync(file);
  }).catch(() => undefined);
}

function writeParts(descriptor: number, parts: readonly Buffer[]): void {
  const written = fs.writevSync(descriptor, parts);
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  // A full disk first shows as a short write. Writing the rest brings out the error.
  if (written < size) fs.writeFileSync(descriptor, Buffer.concat(parts).subarray(written));
}

async function retryWhileBlocked(action: () => Promise<void> | void): Promise<void> {
  for (const pause of process.platform === "win32" ? RETRY_PAUSES_MS : []) {
    try {
      await action();
      return;
    } catch (error) {
      if (!BLOCKED.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
    await sleep(pause);
  }
  await action();
}

/** Where a path leads, even if a link points at a file that is not there yet. */
function followLinks(file: string): string {
  let target = file;
  for (let hops = 0; fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
    if (hops > 40) throw Object.assign(new Error(), { code: "ELOOP" });
    target = path.resolve(fs.realpathSync(path.dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

/** A rename ignores the file's own permissions, so they are checked here, for root too. */
function requireWritable(file: string, { mode }: fs.Stats): void {
  if ((mode & 0o222) === 0) {
    throw new HighlightError("cannot-write", "the file is read-only; make it writable, or use -o", { file });
  }
  fs.accessSync(file, fs.constants.W_OK);
}

function changedMeanwhile(file: string): HighlightError {
  const reason = "another program changed the file during this run, so it was not overwritten; run again";
  return new HighlightError("changed-meanwhile", reason, { file });
}

function copyOwnership(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const own = fs.fstatSync(descriptor);
  const isForeign = own.uid !== uid || own.gid !== gid;
  // Only root may change a file's owner, but any member of its group can keep the group.
  if (isForeign) attempt(fs.fchownSync, descriptor, process.getuid?.() === 0 ? uid : -1, gid);
  if (isForeign || own.mode !== mode) attempt(fs.fchmodSync, descriptor, mode);
}

/** Some file systems, such as FAT and network shares, have no owners or modes to set. */
function attempt<A extends unknown[]>(change: (...parameters: A) => void, ...parameters: A): void {
  try {
    change(...parameters);
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes((error as NodeJS.ErrnoException).code ?? "")) {
      throw error;
    }
  }
}
