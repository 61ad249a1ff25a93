import type { Warning } from "../base/diagnostics.js";
import { readFile, statOf } from "../base/files/read.js";
import { writeFileSafely } from "../base/files/write.js";
import type { Counts } from "../pipeline.js";
import type { Backup } from "./backup.js";

/** A finished result that is not yet written. */
export interface Prepared {
  output: string;
  /** Its bytes, in pieces. */
  parts: Buffer[];
  /** The output, or one of its figures, differs from what is there. */
  changed: boolean;
  /** Set when rewriting in place: the file's state when it was read. */
  stamp: string | undefined;
  /** Someone else's page that stands at `output`, and where to keep it. */
  backup: Backup | undefined;
  /** The new or changed files that a `.tex` includes. */
  figures?: { file: string; bytes: Buffer }[];
  counts: Counts;
  warnings: Warning[];
}

/** The output comes last, so that a failure loses nothing. */
export async function writePrepared({ output, parts, stamp, backup, figures = [] }: Prepared): Promise<void> {
  if (backup) await writeFileSafely(backup.file, [backup.bytes]);
  for (const { file, bytes } of figures) await writeFileSafely(file, [bytes]);
  await writeFileSafely(output, parts, stamp);
}

export function sizeOf(parts: readonly Buffer[]): number {
  return parts.reduce((size, { length }) => size + length, 0);
}

export function presentContent(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? readFile(file).bytes : undefined;
}
