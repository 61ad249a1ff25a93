/** Runs what the R package or the Quarto extension needs once its renderer has written the pages. */
export async function main([renderer]: readonly string[]): Promise<number> {
  const request = process.env.HIGHLIGHT_HTML_KNIT;
  if (renderer === "knit" && request) return (await import("./knit.js")).finishKnit(request);
  if (renderer === "quarto") return (await import("./quarto/quarto-site.js")).finishQuartoSite();
  process.stderr.write("highlight-html: error: only the R package and the Quarto extension run this file\n");
  return 2;
}
