import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { HighlightError, messageOf } from "../diagnostics.js";
import { fileError } from "./errors.js";

const MB = 1024 * 1024;
/** A program that runs out of room frees its own files as it ends, so some room may be left by then. */
const LITTLE_ROOM = 64 * MB;
const NO_ROOM = /ENOSPC|EDQUOT|No space left|not enough space|quota exceeded/i;
const REMEDY = `or set ${process.platform === "win32" ? "TEMP" : "TMPDIR"} to another folder`;

/** Throws if the temporary folder is full, missing or closed to us. Only writing shows a quota that is used up. */
export function requireTemporaryFolder(): void {
  const folder = os.tmpdir();
  let trial: string | undefined;
  try {
    trial = fs.mkdtempSync(path.join(folder, "highlight-html-"));
    fs.writeFileSync(path.join(trial, "room"), Buffer.alloc(MB / 16));
  } catch (error) {
    const cause = fileError(error, "write", folder).reason.replace("cannot write: ", "");
    const remedy = NO_ROOM.test(messageOf(error)) ? "make room there" : "mend that";
    const reason = `cannot write to the temporary folder ${folder}: ${cause}; ${remedy}, ${REMEDY}`;
    throw new HighlightError("cannot-write", reason);
  } finally {
    if (trial !== undefined) fs.rmSync(trial, { recursive: true, force: true });
  }
}

/** Call this when Pandoc, R or the browser has failed: they seldom name a lack of room as the cause. */
export function blameTemporaryFolder(failure: unknown): void {
  requireTemporaryFolder();
  const folder = os.tmpdir();
  const { bavail, bsize, blocks } = fs.statfsSync(folder);
  // Some network drives report no size at all.
  if (blocks === 0 || bavail * bsize >= LITTLE_ROOM) return;
  const room = `the temporary folder ${folder} is nearly full (${((bavail * bsize) / MB).toFixed(1)} MB free)`;
  // The failure may have another cause, such as a mistake in a chunk, so its own words follow.
  const words = failure instanceof HighlightError ? failure.reason : messageOf(failure);
  throw new HighlightError("cannot-write", `${room}; make room there, ${REMEDY}\n  ${words}`);
}
