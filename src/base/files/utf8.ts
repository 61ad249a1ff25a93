import { isAscii, isUtf8, transcode } from "node:buffer";

/* UTF-8 conversions that are quicker than `toString` and `Buffer.from`, which take a fifth of the time on a site. */

/** Larger texts go the usual way: the quicker one needs a copy, which would raise peak memory. */
const SMALL = 256 * 1024;
let scratch: Buffer | undefined;

/** Gives `undefined` if the bytes are not valid UTF-8. */
export function decodeUtf8(bytes: Buffer): string | undefined {
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (!isUtf8(bytes)) return undefined;
  return bytes.length > SMALL ? bytes.toString() : transcode(bytes, "utf8", "utf16le").toString("utf16le");
}

/** Writes into a scratch buffer, because `Buffer.from` reads the text twice, first to measure it. */
export function encodeUtf8(text: string): Buffer {
  if (text.length * 3 > SMALL) return Buffer.from(text);
  scratch ??= Buffer.allocUnsafe(SMALL);
  return Buffer.from(scratch.subarray(0, scratch.write(text)));
}
