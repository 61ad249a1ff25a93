/** CSS takes these for letters of a name: https://www.w3.org/TR/css-syntax-3/#whitespace */
const ODD_SPACE = /[^\S \t\n\r\f]|[\u200B\u2060]/g;
const ZERO_WIDTH = /[\u200B\u2060\uFEFF]/;
const COMMENT = String.raw`/\*[^]*?(?:\*/|$)|//.*`;
const STRING = String.raw`"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'`;
const BARE_URL = String.raw`url\([^"'()\n]*\)`;
/** A Japanese font name may have an ideographic space, and needs no quotes. */
const WITHIN_NAME = String.raw`(?<=[^\0-\x7F\s])\u3000(?=[^\0-\x7F\s])`;
/** A comment is matched so that an apostrophe in it starts no string. */
const PART = new RegExp(
  String.raw`(${STRING}|${BARE_URL}|${WITHIN_NAME}|\\.)|${COMMENT}|${ODD_SPACE.source}`,
  "gi",
);

/** Styles that are pasted from the web often have no-break spaces. Strings and addresses keep theirs. */
export function withPlainSpaces(styles: string): string {
  if (styles.search(ODD_SPACE) < 0) return styles;
  const plain = (space: string): string => (ZERO_WIDTH.test(space) ? "" : " ");
  return styles.replace(PART, (part, kept: string | undefined) => kept ?? part.replace(ODD_SPACE, plain));
}
