import { endianness } from "node:os";
import { lazy, load } from "../lazy.js";

/** Text, and the way to write an edited copy of it back with every untouched byte as it was. */
export interface Decoded {
  text: string;
  encode: (text: string) => Buffer;
  /** Bytes after the last character: the odd byte that `echo >>` leaves on UTF-16. */
  tail?: Buffer;
}

/** The decoders of https://encoding.spec.whatwg.org/. Node's own differ in windows-1252 and East Asian encodings. */
export const whatwg = lazy(
  () => load("@exodus/bytes/encoding.js") as typeof import("@exodus/bytes/encoding.js"),
);

/** An invalid byte is held as this lone surrogate plus its value. No decoder produces lone surrogates. */
const RAW_BYTE = 0xdc00;
const LONGEST_CHARACTER = 4;

interface Character {
  text: string;
  byteLength: number;
}

/**
 * Decodes any ASCII-compatible encoding without loss. An ordinary encoder could not undo the decoding:
 * invalid bytes have no character, and Shift_JIS and Big5 spell some characters in two ways. So this
 * notes how the file itself spells each character, and keeps as raw bytes whatever would not come back.
 */
export function decodeByCharacter(bytes: Buffer, encoding: string): Decoded {
  const spellings = new Map<string, string>();
  /** Keyed by the bytes, read as one number. Null where the bytes are only the start of a character. */
  const characters = new Map<number, Character | null>();

  const identify = (sequence: Buffer, isLast: boolean): Character | null => {
    const text = new (whatwg().TextDecoder)(encoding, { ignoreBOM: true }).decode(sequence, {
      stream: !isLast,
    });
    if (text === "") return null;
    const isSingle = Array.from(text).length === 1;
    if (isSingle && text !== "\uFFFD" && !spellings.has(text)) {
      spellings.set(text, sequence.toString("latin1"));
      return { text, byteLength: sequence.length };
    }
    // After a bad first byte, a decoder reads the following ones again.
    const raw = text.startsWith("\uFFFD") && !isSingle ? sequence.subarray(0, 1) : sequence;
    return {
      text: String.fromCharCode(...Array.from(raw, (byte) => RAW_BYTE + byte)),
      byteLength: raw.length,
    };
  };

  const characterAt = (start: number): Character => {
    for (let length = 1, key = 0; ; length++) {
      key = key * 256 + (bytes[start + length - 1] ?? 0);
      let character = characters.get(key);
      if (character === undefined) {
        character = identify(bytes.subarray(start, start + length), length === LONGEST_CHARACTER);
        characters.set(key, character);
      }
      if (character) return character;
      if (start + length >= bytes.length) {
        return { text: String.fromCharCode(RAW_BYTE + (bytes[start] ?? 0)), byteLength: 1 };
      }
    }
  };

  // No byte becomes more than one UTF-16 unit.
  const units = new Uint16Array(bytes.length);
  let size = 0;
  for (let index = 0; index < bytes.length;) {
    const byte = bytes[index] ?? 0;
    if (byte < 0x80) {
      units[size++] = byte;
      index++;
      continue;
    }
    const { text, byteLength } = characterAt(index);
    for (let unit = 0; unit < text.length; unit++) units[size++] = text.charCodeAt(unit);
    index += byteLength;
  }
  const inMemoryOrder = Buffer.from(units.buffer, 0, size * 2);
  const text = (endianness() === "LE" ? inMemoryOrder : inMemoryOrder.swap16()).toString("utf16le");
  return { text, encode: (edited) => encode(edited, spellings) };
}

function encode(text: string, spellings: ReadonlyMap<string, string>): Buffer {
  const spell = (character: string): string => {
    const code = character.codePointAt(0) ?? 0;
    if (code >= RAW_BYTE && code < RAW_BYTE + 256) return String.fromCharCode(code - RAW_BYTE);
    // A character that the file never had can only be in new text or attributes, where a reference is safe.
    return spellings.get(character) ?? `&#${code};`;
  };
  const parts: Buffer[] = [];
  for (let start = 0; start < text.length;) {
    let end = start + (1 << 20);
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    parts.push(Buffer.from(text.slice(start, end).replace(/[^\0-\x7f]/gu, spell), "latin1"));
    start = end;
  }
  return Buffer.concat(parts);
}
