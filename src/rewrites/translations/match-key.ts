/** Equal for texts that differ only in what spreadsheets and editors change unseen. */
export function matchKey(text: string): string {
  return text
    .replace(/[\u00AD\u200B\uFEFF]/g, "")
    .replace(/\p{Cs}/gu, "\uFFFD")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .normalize();
}
