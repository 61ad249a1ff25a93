import fs from "node:fs";
import path from "node:path";
import { HighlightError, type Warning } from "../diagnostics.js";
import { MAX_FILE_BYTES } from "../limits.js";
import { decodeTextFile } from "./encoding.js";
import { fileError } from "./errors.js";
import { PIPE } from "./paths.js";

export interface FileContent {
  bytes: Buffer;
  /** Changes whenever the file does. Missing for a pipe. */
  stamp?: string;
}

function stampOf({ ino, size, mtimeMs, ctimeMs }: fs.Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

/** A path's status, following links, or `undefined` if it leads nowhere. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether a path leads anywhere. Quicker than `statOf`, which builds a status. */
export function leadsSomewhere(file: string): boolean {
  return fs.existsSync(file);
}

export function currentStamp(file: string): string | undefined {
  const stats = statOf(file);
  return stats && stampOf(stats);
}

export function readFile(file: string, known?: fs.Stats): FileContent {
  try {
    // The stamp is taken before the content, so that an edit between the two shows as a change.
    const stats = known ?? fs.statSync(file);
    checkSize(stats.size, file);
    return { bytes: fs.readFileSync(file), stamp: stampOf(stats) };
  } catch (error) {
    throw fileError(error, "read", file);
  }
}

export function readTextFile(file: string, encoding?: string, onDoubt?: (doubt: Warning) => void): string {
  return decodeTextFile(readFile(file).bytes, file, encoding, onDoubt);
}

/** Whether this is standard input, a named pipe or a device. */
export function isStream(file: string): boolean {
  if (file === PIPE) return true;
  const stats = statOf(file);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Reads a file, standard input or a named pipe. */
export async function readSource(file: string): Promise<FileContent> {
  const stats = file === PIPE ? undefined : statOf(file);
  if (stats?.isFile() || !isStream(file)) return readFile(file, stats);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stream: AsyncIterable<Buffer> = file === PIPE ? process.stdin : fs.createReadStream(file);
    for await (const chunk of stream) {
      checkSize((size += chunk.length), file);
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError(error, "read", file);
  }
  return { bytes: Buffer.concat(chunks) };
}

function checkSize(size: number, file: string): void {
  if (size <= MAX_FILE_BYTES) return;
  const reason = `larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MB; split it, or link its images instead of embedding them`;
  throw new HighlightError("too-large", reason, { file });
}

/** A name that is the same for every path that leads to one file. */
export function identityOf(file: string): string {
  if (file === PIPE) return file;
  try {
    // For a missing file, realpath would ask about every folder on the way, and then throw.
    return leadsSomewhere(file) ? fs.realpathSync.native(file) : path.resolve(file);
  } catch {
    return path.resolve(file);
  }
}

/** Whether writing `output` would replace `source`. The two identities are only sought where they may be equal. */
export function leadsTo(output: string, source: string): boolean {
  const present = statOf(output);
  // `new/../a.html` leads nowhere only until its folder is made.
  if (!present && !output.includes("..")) return false;
  const original = statOf(source);
  // Some network disks number a file by its path, so the sizes must differ too.
  if (present && original && present.ino !== original.ino && present.size !== original.size) return false;
  return identityOf(output) === identityOf(source);
}
