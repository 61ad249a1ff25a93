import type { Warning } from "../base/diagnostics.js";
import { readFile, statOf } from "../base/files/read.js";
import { createFile, writeFileSafely } from "../base/files/write.js";
import type { Counts } from "../pipeline.js";

/** A finished result that is not yet written. */
export interface Prepared {
  output: string;
  /** The output's bytes, in pieces. */
  parts: Buffer[];
  /** Whether the output, or one of its figures, differs from the file on disk. */
  changed: boolean;
  /** Set when rewriting in place: the file's state when it was read. */
  stamp?: string | undefined;
  /** Files to write beside the output: the backup of a page that it replaces, or the changed figures of a `.tex`. */
  companions?: { file: string; bytes: Buffer }[];
  /** With `--since`: the page has no earlier version, so nothing in it is marked. */
  isNew?: boolean;
  counts: Counts;
  warnings: Warning[];
}

/** The output is written last, so that a page is never replaced before its backup is flushed to the disk. */
export async function writePrepared({ output, parts, stamp, companions = [] }: Prepared): Promise<void> {
  for (const { file, bytes } of companions) await writeFileSafely(file, [bytes]);
  const isCreated = stamp === undefined && (await createFile(output, parts));
  if (!isCreated) await writeFileSafely(output, parts, stamp);
}

export function presentContent(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? readFile(file).bytes : undefined;
}
