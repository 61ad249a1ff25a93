const hexEscape = (character: string): string => `\\${(character.codePointAt(0) ?? 0).toString(16)} `;

/**
 * CSS that means the same but is safe in a page: pure ASCII, so the page's encoding cannot garble it,
 * and without `</` or `]]>`, which would end the style element or its CDATA section.
 */
export function escapeForPage(css: string): string {
  // An escaped backslash is matched too, so that it is not taken to escape what follows.
  return css
    .replace(/\\\\|\\?([^\t\n\r\x20-\x7e])/gu, (match, character?: string) =>
      character === undefined ? match : character === "\f" ? "\n" : hexEscape(character),
    )
    .replace(/<\/(?!\*)/g, "<\\/")
    .replaceAll("]]>", "]]\\3e ");
}

export function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})[ \t\n]?|(.))/gis, (_, hex?: string, character?: string) =>
    hex === undefined ? (character ?? "") : String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)),
  );
}

/** The name must start with a letter, since a leading digit is not escaped. */
export function escapeIdentifier(name: string): string {
  return name.replace(/[^\w-]/gu, (character) =>
    /[!-~]/.test(character) ? `\\${character}` : hexEscape(character),
  );
}

export function quoteString(text: string): string {
  // The HTML parser has turned every line end into a line feed before a selector sees the value.
  return `"${text.replace(/\r\n?/g, "\n").replace(/["\\<&\n\f]/g, hexEscape)}"`;
}
