import { memoize } from "../../../base/lazy.js";

const OTHER_DIGIT = /(?![0-9])\p{Nd}/gu;
const ARABIC_SIGNS: Record<string, string> = { "٫": "·", "٬": ",", "٪": "%" };

/** The code point of 0 in a digit's script. Unicode keeps each script's digits together, from 0 to 9. */
export const zeroOf = memoize((digit): number => {
  const code = digit.codePointAt(0) ?? 0;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
  return code - ((code - first) % 10);
});

/** The text with any script's digits as 0 to 9. A sign that can only be a decimal mark becomes `·`. */
export function withAsciiDigits(text: string): string {
  return text
    .replace(OTHER_DIGIT, (digit) => String((digit.codePointAt(0) ?? 0) - zeroOf(digit)))
    .replace(/[٪٫٬]/g, (sign) => ARABIC_SIGNS[sign] ?? sign);
}
