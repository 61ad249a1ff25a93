const DATES = /\/(?:Creation|Mod)Date ?\(D:[^)]*\)/g;

/** Two printings of one page, or two drawings of one figure, differ only in their dates. */
export function withoutPdfDates(pdf: Buffer): Buffer {
  return Buffer.from(pdf.toString("latin1").replace(DATES, ""), "latin1");
}
