import { HighlightError } from "../base/diagnostics.js";
import { decodeByCharacter, type Decoded } from "../base/files/character-codec.js";
import { chooseEncoding, encodingOfLabel } from "../base/files/encoding.js";
import { decodeUtf8, encodeUtf8 } from "../base/files/utf8.js";
import { memoize } from "../base/lazy.js";
import { attributeOf, type PageElement } from "./element.js";
import { scan } from "./scan.js";

/** Browsers look for the encoding in the first 1,024 bytes, but read the page again if a later `<meta>` names one. */
const DECLARATION_REACH = 64 * 1024;
const REMEMBERED_HEADS = 20;
const META_WITH_CHARSET = /<meta\s[^<>]*charset[^<>]*>/gi;

/**
 * Decodes a page as a browser would, but keeps any byte order mark in the text.
 * https://html.spec.whatwg.org/multipage/parsing.html#determining-the-character-encoding
 */
export function decodePage(bytes: Buffer, label?: string): Decoded {
  const sniff = (): string | undefined =>
    declaredEncoding(bytes, 1024) ?? declaredEncoding(bytes, DECLARATION_REACH);
  const encoding = chooseEncoding(bytes, label, sniff);
  const text = encoding === "utf-8" ? decodeUtf8(bytes) : undefined;
  if (text !== undefined) return { text, encode: encodeUtf8 };
  if (encoding.startsWith("utf-16")) return decodeUtf16(bytes, encoding === "utf-16be");
  if (encoding === "iso-2022-jp") {
    const reason = "ISO-2022-JP cannot be edited safely; save the page as UTF-8";
    throw new HighlightError("unsupported-encoding", reason);
  }
  return decodeByCharacter(bytes, encoding);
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

/** The encodings that `<meta>` tags name. The result is remembered, since the pages of a site mostly start alike. */
const labelsIn = memoize((head) => {
  const labels: (string | undefined)[] = [];
  const open = (element: PageElement): void => {
    if (element.kind.name !== "meta") return;
    const isPragma = attributeOf(element, "http-equiv")?.toLowerCase() === "content-type";
    const content = isPragma ? attributeOf(element, "content") : undefined;
    labels.push(attributeOf(element, "charset") ?? content?.match(/charset\s*=\s*["']?([^\s"';]+)/i)?.[1]);
  };
  scan({ text: head, isXml: false }, { open });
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
