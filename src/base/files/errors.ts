import { HighlightError, messageOf } from "../diagnostics.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is a file, not a folder",
  EEXIST: "a part of its path is a file, not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than this system allows",
  EROFS: "the file system is read-only",
  EBUSY: "another program is using it",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
};

/** A failed system call, in plain words. */
export function fileError(error: unknown, action: "read" | "write", file: string): HighlightError {
  if (error instanceof HighlightError) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new HighlightError(`cannot-${action}`, `cannot ${action}: ${cause}`, { file });
}

/** Names the file in an error that came from its text. */
export function inFile(error: unknown, file: string): unknown {
  if (!(error instanceof HighlightError) || error.file !== undefined) return error;
  return new HighlightError(error.code, error.reason, { file, line: error.line, column: error.column });
}
