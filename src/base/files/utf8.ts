import { isAscii, isUtf8, transcode } from "node:buffer";

/* Quicker than `toString` and `Buffer.from`, which on a site take a fifth of the time. */

/** Up to this size. Beyond it, the copy that the quicker way needs would show in a run's memory. */
const SMALL = 256 * 1024;
let scratch: Buffer | undefined;

/** Nothing, if the bytes are not valid UTF-8. */
export function decodeUtf8(bytes: Buffer): string | undefined {
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (!isUtf8(bytes)) return undefined;
  return bytes.length > SMALL ? bytes.toString() : transcode(bytes, "utf8", "utf16le").toString("utf16le");
}

/** `Buffer.from` goes through the text twice, first to measure it. */
export function encodeUtf8(text: string): Buffer {
  if (text.length * 3 > SMALL) return Buffer.from(text);
  scratch ??= Buffer.allocUnsafe(SMALL);
  return Buffer.from(scratch.subarray(0, scratch.write(text)));
}
