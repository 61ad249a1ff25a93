import { isUtf8 } from "node:buffer";
import { HighlightError, type Warning } from "../base/diagnostics.js";
import { memoize } from "../base/lazy.js";
import { attributeOf } from "../page/element.js";
import { scan } from "../page/scan.js";
import { refuseBinary } from "./binary.js";
import { decodeByCharacter, type Decoded, whatwg } from "./character-codec.js";
import { inFile } from "./errors.js";
import { type GuessedText, guessText } from "./guess-encoding.js";
import { decodeUtf8, encodeUtf8 } from "./utf8.js";

/** Browsers look at 1,024 bytes first, but start over for a later declaration. */
const DECLARATION_REACH = 64 * 1024;
const REMEMBERED_HEADS = 20;
const META_WITH_CHARSET = /<meta\s[^<>]*charset[^<>]*>/gi;

/** A page's text. The byte order mark, if any, stays in it. */
export function decodePage(bytes: Buffer, label?: string): Decoded {
  const encoding = chooseEncoding(
    bytes,
    label,
    () => declaredEncoding(bytes, 1024) ?? declaredEncoding(bytes, DECLARATION_REACH),
  );
  const text = encoding === "utf-8" ? decodeUtf8(bytes) : undefined;
  if (text !== undefined) return { text, encode: encodeUtf8 };
  if (encoding.startsWith("utf-16")) return decodeUtf16(bytes, encoding === "utf-16be");
  if (encoding === "iso-2022-jp") {
    throw new HighlightError(
      "unsupported-encoding",
      "ISO-2022-JP cannot be edited safely; save the page as UTF-8",
    );
  }
  return decodeByCharacter(bytes, encoding);
}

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

function chooseEncoding(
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

function encodingOfLabel(label: string): string | undefined {
  if (/^utf-?8$/i.test(label)) return "utf-8";
  const encoding = whatwg().normalizeEncoding(
    label.replace(/^cp932$/i, "shift_jis").replace(/^latin-1$/i, "latin1"),
  );
  return encoding === null || encoding === "replacement" ? undefined : encoding;
}

function declaredEncoding(bytes: Buffer, reach: number): string | undefined {
  const head = bytes.toString("latin1", 0, reach);
  let metasEnd = 0;
  for (META_WITH_CHARSET.lastIndex = 0; META_WITH_CHARSET.test(head);) metasEnd = META_WITH_CHARSET.lastIndex;
  const xmlLabel = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  const encoding = [...labelsIn(head.slice(0, metasEnd)), xmlLabel]
    .map((label) => label && encodingOfLabel(label))
    .find(Boolean);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return encoding?.startsWith("utf-16") ? "utf-8" : encoding;
}

/** The pages of a site mostly start alike. */
const labelsIn = memoize((head) => {
  const labels: (string | undefined)[] = [];
  scan(
    { text: head, isXml: false },
    {
      open(element) {
        if (element.kind.name !== "meta") return;
        const isPragma = attributeOf(element, "http-equiv")?.toLowerCase() === "content-type";
        const pragma = isPragma
          ? /charset\s*=\s*["']?([^\s"';]+)/i.exec(attributeOf(element, "content") ?? "")
          : null;
        labels.push(attributeOf(element, "charset") ?? pragma?.[1]);
      },
    },
  );
  return labels;
}, REMEMBERED_HEADS);

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): Decoded {
  const evenLength = bytes.length - (bytes.length % 2);
  const ordered = (units: Buffer): Buffer => (isBigEndian ? Buffer.from(units).swap16() : units);
  return {
    text: ordered(bytes.subarray(0, evenLength)).toString("utf16le"),
    encode: (text) => ordered(Buffer.from(text, "utf16le")),
    tail: bytes.subarray(evenLength),
  };
}
