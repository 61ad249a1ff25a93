export type PreviewMode = "light" | "dark" | "print";

const [ALWAYS, NEVER] = ["(min-width: 0px)", "(max-width: 0px)"];

/** A page cannot ask the browser to emulate print or a colour scheme, so its media queries are rewritten. */
export function emulateMedia(page: Document, mode: PreviewMode): void {
  const scheme = mode === "dark" ? "dark" : "light";
  const rewrite = (query: string): string =>
    query
      .replace(/\(\s*prefers-color-scheme\s*:\s*(\w+)\s*\)/gi, (_, asked: string) =>
        asked.toLowerCase() === scheme ? ALWAYS : NEVER,
      )
      // Swapped, so that `not` and `only` keep their meaning.
      .replace(/\b(?:print|screen)\b/g, (type) =>
        mode !== "print" ? type : type === "print" ? "screen" : "print",
      );

  const visit = (holder: CSSStyleSheet | CSSRule): void => {
    // The frame has classes of its own, so `instanceof` cannot tell these apart.
    const { media, styleSheet } = holder as Partial<CSSImportRule>;
    if (media && rewrite(media.mediaText) !== media.mediaText) media.mediaText = rewrite(media.mediaText);
    if (styleSheet) visit(styleSheet);
    rulesOf(holder).forEach(visit);
  };
  Array.from(page.styleSheets).forEach(visit);
  for (const source of Array.from(page.querySelectorAll("source"))) source.media = rewrite(source.media);
}

function rulesOf(holder: CSSStyleSheet | CSSRule): CSSRule[] {
  try {
    return Array.from((holder as Partial<CSSGroupingRule>).cssRules ?? []);
  } catch {
    // A stylesheet from the web was blocked, and cannot be read.
    return [];
  }
}
