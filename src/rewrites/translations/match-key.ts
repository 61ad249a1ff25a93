/** The key by which a text finds its row. It ignores the invisible changes that spreadsheets and editors make. */
export function matchKey(text: string): string {
  return text
    .replace(/[\u00AD\u200B\uFEFF]/g, "")
    .replace(/\p{Cs}/gu, "\uFFFD")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .normalize();
}
