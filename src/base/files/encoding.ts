import { isUtf8 } from "node:buffer";
import { HighlightError, type Warning } from "../diagnostics.js";
import { refuseBinary } from "./binary.js";
import { whatwg } from "./character-codec.js";
import { inFile } from "./errors.js";
import { type GuessedText, guessText } from "./guess-encoding.js";

/** The text of a stylesheet, config file or Markdown source, which is only read. */
export function decodeTextFile(
  bytes: Buffer,
  file: string,
  label?: string,
  onDoubt?: (doubt: Warning) => void,
): string {
  try {
    const encoding = chooseEncoding(bytes, label, () => undefined);
    const isGuess = encoding === "windows-1252" && label === undefined;
    const { text, doubt }: GuessedText =
      isGuess || (encoding === "utf-8" && !isUtf8(bytes))
        ? guessText(bytes, !isGuess)
        : {
            text:
              encoding === "utf-8" ? bytes.toString() : new (whatwg().TextDecoder)(encoding).decode(bytes),
          };
    if (doubt) onDoubt?.({ ...doubt, file });
    return text.replace(/^\uFEFF/, "");
  } catch (error) {
    throw inFile(error, file);
  }
}

/** The standard name for the label that the user gave. */
export function requireEncoding(label: string): string {
  const encoding = encodingOfLabel(label);
  if (encoding) return encoding;
  const reason = `unknown encoding "${label}"; use a label such as utf-8, windows-1252, shift_jis or gbk`;
  throw new HighlightError("invalid-option", reason);
}

export function chooseEncoding(
  bytes: Buffer,
  label: string | undefined,
  declared: () => string | undefined,
): string {
  const head = bytes.toString("latin1", 0, 1024);
  const encoding =
    evidentEncoding(head) ??
    (label === undefined ? declared() : requireEncoding(label)) ??
    (isUtf8(bytes) ? "utf-8" : "windows-1252");
  refuseBinary(head, encoding.startsWith("utf-16"));
  return encoding;
}

/** By the byte order mark, or by the zero bytes of UTF-16 saved without one. */
function evidentEncoding(head: string): string | undefined {
  if (head.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (/^(?:\xff\xfe|(?:[\s -~]\0){4})/.test(head)) return "utf-16le";
  return /^(?:\xfe\xff|(?:\0[\s -~]){4})/.test(head) ? "utf-16be" : undefined;
}

export function encodingOfLabel(label: string): string | undefined {
  if (/^utf-?8$/i.test(label)) return "utf-8";
  const encoding = whatwg().normalizeEncoding(
    label.replace(/^cp932$/i, "shift_jis").replace(/^latin-1$/i, "latin1"),
  );
  return encoding === null || encoding === "replacement" ? undefined : encoding;
}
