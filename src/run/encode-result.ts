import type { Draft } from "../page/draft.js";
import type { LoadedPage } from "../sources/job.js";

/**
 * A processed page's bytes, in pieces. Most pages of a site change only in their head, and then the rest is the
 * file's own bytes. Chunks end at edits, so none cuts a character in two.
 */
export function encodeResult(
  result: Draft,
  { page: { text }, codec: { encode, tail }, original }: LoadedPage,
): Buffer[] {
  const kept = original && result.untouchedLength > text.length / 2 ? result.untouchedLength : 0;
  const parts: Buffer[] = [];
  result.forEachChunk((chunk) => parts.push(encode(chunk)), kept);
  const rest = kept > 0 ? original?.bytes.subarray(encode(text.slice(0, -kept)).length) : tail;
  return rest ? [...parts, rest] : parts;
}
