import { HighlightError } from "../diagnostics.js";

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

/** `head` is the file's first bytes, one character each. */
export function refuseBinary(head: string, isUtf16: boolean): void {
  const hasNul = !isUtf16 && head.includes("\0") && !/^(?:\xef\xbb\xbf)?\s*<[^\0]/.test(head);
  const kind =
    SIGNATURES.find(([start]) => head.startsWith(start))?.[1] ?? (hasNul ? "a binary file" : undefined);
  if (kind) {
    throw new HighlightError(
      "binary-input",
      `this is ${kind}; give the HTML, Markdown or styles as plain text`,
    );
  }
}
