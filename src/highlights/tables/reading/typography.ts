const FORMS: Record<string, string> = {
  "‘": "'",
  "’": "'",
  "“": '"',
  "”": '"',
  "---": "—",
  "--": "–",
  "...": "…",
};

/** One form for a text as it is typed and as Pandoc sets it: https://pandoc.org/MANUAL.html#extension-smart */
export function foldTypography(text: string): string {
  return text.replace(/[‘’“”]|---?|\.{3}/g, (sign) => FORMS[sign] ?? sign);
}
