import { isUtf8 } from "node:buffer";
import { countOf, HighlightError, type Warning } from "../diagnostics.js";
import { createLocator } from "../positions.js";
import { whatwg } from "./character-codec.js";
import { inFile } from "./errors.js";

const BYTE_ORDER_MARK = /^\uFEFF/;
/** How the files start that are most often mistaken for a page. */
const SIGNATURES: [start: string, kind: string][] = [
  ["%PDF-", "a PDF"],
  ["PK\x03\x04", "a zip archive, such as a docx, xlsx, odt or epub file"],
  ["\x1f\x8b", "gzip data"],
  ["\xd0\xcf\x11\xe0", "an old Office file (doc or xls)"],
  ["{\\rtf", "an RTF document"],
  ["\x89PNG", "a PNG image"],
  ["\xff\xd8\xff", "a JPEG image"],
  ["GIF87a", "a GIF image"],
  ["GIF89a", "a GIF image"],
  ["\xff\xfe\0\0", "UTF-32 text, which browsers do not read"],
  ["\0\0\xfe\xff", "UTF-32 text, which browsers do not read"],
];

/** In a browser's order: https://html.spec.whatwg.org/multipage/parsing.html#determining-the-character-encoding */
export function chooseEncoding(
  bytes: Buffer,
  label: string | undefined,
  declared?: () => string | undefined,
): string {
  const head = bytes.toString("latin1", 0, 1024);
  const encoding =
    evidentEncoding(head) ??
    (label === undefined ? declared?.() : requireEncoding(label)) ??
    (isUtf8(bytes) ? "utf-8" : "windows-1252");
  refuseBinary(head, encoding.startsWith("utf-16"));
  return encoding;
}

/** By the byte order mark (https://encoding.spec.whatwg.org/#bom-sniff), or by the zero bytes of UTF-16 without one. */
function evidentEncoding(head: string): string | undefined {
  if (head.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (/^(?:\xff\xfe|(?:[\s -~]\0){4})/.test(head)) return "utf-16le";
  return /^(?:\xfe\xff|(?:\0[\s -~]){4})/.test(head) ? "utf-16be" : undefined;
}

/** `head` is the file's first bytes, one character each. */
function refuseBinary(head: string, isUtf16: boolean): void {
  const hasNul = !isUtf16 && head.includes("\0") && !/^(?:\xef\xbb\xbf)?\s*<[^\0]/.test(head);
  const kind = SIGNATURES.find(([start]) => head.startsWith(start))?.[1];
  if (kind === undefined && !hasNul) return;
  const reason = `this is ${kind ?? "a binary file"}; give the HTML, Markdown or styles as plain text`;
  throw new HighlightError("binary-input", reason);
}

/** The standard name of the encoding that the user named. */
export function requireEncoding(label: string): string {
  const encoding = encodingOfLabel(label);
  if (encoding) return encoding;
  const reason = `unknown encoding "${label}"; use a label such as utf-8, windows-1252, shift_jis or gbk`;
  throw new HighlightError("invalid-option", reason);
}

/** https://encoding.spec.whatwg.org/#names-and-labels, with `cp932` and `latin-1` added. */
export function encodingOfLabel(label: string): string | undefined {
  if (/^utf-?8$/i.test(label)) return "utf-8";
  const encoding = whatwg().normalizeEncoding(
    label.replace(/^cp932$/i, "shift_jis").replace(/^latin-1$/i, "latin1"),
  );
  return encoding === null || encoding === "replacement" ? undefined : encoding;
}

/** The text of a stylesheet, config file or Markdown source. Unlike a page, such a file is never written back. */
export function decodeTextFile(
  bytes: Buffer,
  file: string,
  label?: string,
  onDoubt?: (doubt: Warning) => void,
): string {
  try {
    const encoding = chooseEncoding(bytes, label);
    const isGuess = encoding === "windows-1252" && label === undefined;
    if (!isGuess && encoding !== "utf-8") {
      return new (whatwg().TextDecoder)(encoding).decode(bytes).replace(BYTE_ORDER_MARK, "");
    }
    const { text, doubt } = isUtf8(bytes) ? { text: bytes.toString() } : guessText(bytes, !isGuess);
    if (doubt) onDoubt?.({ ...doubt, file });
    return text.replace(BYTE_ORDER_MARK, "");
  } catch (error) {
    throw inFile(error, file);
  }
}

/** A UTF-8 character of two to four bytes, or else one stray byte. */
const NON_ASCII =
  /([\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|\xed[\x80-\x9f][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;
/** Read as windows-1252, Western words have an accent here and there, other scripts whole runs, Shift_JIS pairs. */
const OTHER_SCRIPT = /([\x80-\xff])(?!\1{3})[\x80-\xff]{3,}|(?:[\x81-\x9f][@-~]){3,}/g;
const OTHER_SCRIPT_SHARE = 0.2;

/** Reads bytes that are not valid UTF-8: as UTF-8 with some stray bytes, or else all as windows-1252. */
function guessText(bytes: Buffer, mustBeUtf8: boolean): { text: string; doubt?: Warning } {
  const raw = bytes.toString("latin1");
  const western = new (whatwg().TextDecoder)("windows-1252");
  const units = [...raw.matchAll(NON_ASCII)];
  const strays = units.filter(([, character]) => character === undefined);
  const doubtAt = (offset: number, message: string): Warning => ({
    code: "doubtful-encoding",
    message,
    ...createLocator(raw)(offset),
  });

  const runs = [...raw.matchAll(OTHER_SCRIPT)];
  const isOtherScript = runs.reduce((sum, [run]) => sum + run.length, 0) > OTHER_SCRIPT_SHARE * units.length;
  const valid = units.length - strays.length;
  // Some byte pairs of other encodings are valid UTF-8 by chance.
  if (mustBeUtf8 || valid >= (isOtherScript ? strays.length : 1)) {
    const text = raw.replace(NON_ASCII, (unit) => {
      const unitBytes = Buffer.from(unit, "latin1");
      return isUtf8(unitBytes) ? unitBytes.toString() : western.decode(unitBytes);
    });
    const message = `this UTF-8 file has ${countOf(strays.length, "stray byte")}, read as windows-1252; check the text here and save it again`;
    return { text, doubt: doubtAt(strays[0]?.index ?? 0, message) };
  }
  const message =
    "this file is not UTF-8, and as windows-1252 it looks garbled; name its encoding, such as --encoding windows-1251, gbk, shift_jis or euc-kr";
  const doubt = isOtherScript ? doubtAt(runs[0]?.index ?? 0, message) : undefined;
  return { text: western.decode(bytes), doubt };
}
