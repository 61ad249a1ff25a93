import { isUtf8 } from "node:buffer";
import { countOf, type Warning } from "../diagnostics.js";
import { createLocator } from "../positions.js";
import { whatwg } from "./character-codec.js";

/** A character of two to four bytes, or else one byte that is not UTF-8. */
const NON_ASCII =
  /([\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|\xed[\x80-\x9f][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;
/** Western words have an accent here and there. Other scripts give whole runs, and Shift_JIS gives pairs. */
const OTHER_SCRIPT = /([\x80-\xff])(?!\1{3})[\x80-\xff]{3,}|(?:[\x81-\x9f][@-~]){3,}/g;
const OTHER_SCRIPT_SHARE = 0.2;

export interface GuessedText {
  text: string;
  doubt?: Warning;
}

/** Reads a text that is taken for UTF-8 but is not all valid. Whatever is not UTF-8 is read as windows-1252. */
export function guessText(bytes: Buffer, mustBeUtf8: boolean): GuessedText {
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
  return {
    text: western.decode(bytes),
    doubt: isOtherScript ? doubtAt(runs[0]?.index ?? 0, message) : undefined,
  };
}
