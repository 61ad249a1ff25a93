import { switchToDark } from "../../outputs/browser/in-page/dark-switch.js";

export type PreviewMode = "light" | "dark" | "print";

const [ALWAYS, NEVER] = ["(min-width: 0px)", "(max-width: 0px)"];
const PLAIN_DARK = { "color-scheme": "dark", background: "#1b1b1f", color: "#dfdfd6" };
/** Roughly the colour that browsers give light text when they print it without its background. */
const DARKENED_TEXT = "#666";

const COLORED_BY_HAND = 'body :is([class*="hh-"], [style*="color"], [style*="background"], [bgcolor], font)';
/** The custom properties into which the style block copies the colours of the user's rules. */
const USERS_COLORS = ["--hh-color", "--hh-fill"];
const SAVES_INK = "data-saves-ink";

type View = typeof window;

/** Shows a freshly loaded page in a mode. Gives a note for the user where the mode is only imitated. */
export function applyMode(view: View, mode: PreviewMode): string {
  emulateMedia(view.document, mode);
  if (mode === "dark") return turnDark(view);
  if (mode === "light") return "";
  saveInk(view);
  return "With the print rules on, and background graphics off.";
}

/** Tries the page's own media rules, then its theme's switch, and last a plain dark theme. */
function turnDark(view: View): string {
  const roots = Array.from(view.document.querySelectorAll<HTMLElement>("html, body"));
  const isDark = (): boolean => roots.some((root) => isLight(view.getComputedStyle(root).color));
  if (isDark() || (switchToDark(view) && isDark())) return "";
  for (const { style } of roots) {
    for (const [name, value] of Object.entries(PLAIN_DARK)) style.setProperty(name, value, "important");
  }
  for (const { element, color, backgroundColor } of themedElements(view)) {
    if (!isLight(color)) element.style.setProperty("color", "inherit");
    if (isLight(backgroundColor)) element.style.setProperty("background-color", "transparent");
  }
  return "This page has no dark theme, so it is shown in a plain one.";
}

/** The elements whose colours come from the theme alone, not from a tag, a user's rule or an attribute. */
function themedElements(view: View): { element: HTMLElement; color: string; backgroundColor: string }[] {
  return Array.from(view.document.querySelectorAll<HTMLElement>("body *")).flatMap((element) => {
    const computed = view.getComputedStyle(element);
    const isUsers = USERS_COLORS.some((name) => computed.getPropertyValue(name) !== "");
    if (isUsers || !("style" in element) || element.closest(COLORED_BY_HAND)) return [];
    return { element, color: computed.color, backgroundColor: computed.backgroundColor };
  });
}

/** Removes backgrounds as a print dialog does by default, except those with `print-color-adjust: exact`. */
function saveInk(view: View): void {
  // All styles are read first, since each change would make the browser compute them again.
  const looks = Array.from(view.document.querySelectorAll<HTMLElement>("html, body, body *"), (element) => {
    const computed = view.getComputedStyle(element);
    const adjust = computed.printColorAdjust || computed.getPropertyValue("-webkit-print-color-adjust");
    return { element, isExact: adjust === "exact", color: computed.color };
  });
  const generated = new view.CSSStyleSheet();
  generated.replaceSync(`[${SAVES_INK}]::before, [${SAVES_INK}]::after { background: none !important }`);
  view.document.adoptedStyleSheets = [generated];
  for (const { element, isExact, color } of looks) {
    if (!("style" in element)) continue;
    if (!isExact) element.style.setProperty("background", "none", "important");
    element.toggleAttribute(SAVES_INK, !isExact);
    // `color` must stay: the tags inside tell a light ground from a dark one by it.
    const ink = !isExact && isLight(color) ? DARKENED_TEXT : "currentcolor";
    element.style.setProperty("-webkit-text-fill-color", ink);
  }
}

const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
const lightColors = new Map<string, boolean>();

/** A computed colour may be in any space, so it is painted and read back. */
function isLight(color: string): boolean {
  if (canvas && !lightColors.has(color)) {
    canvas.reset();
    canvas.fillStyle = color;
    canvas.fillRect(0, 0, 1, 1);
    const [red = 0, green = 0, blue = 0] = canvas.getImageData(0, 0, 1, 1).data;
    // The weights are those of luma in ITU-R BT.601.
    lightColors.set(color, 0.3 * red + 0.59 * green + 0.11 * blue > 160);
  }
  return lightColors.get(color) ?? false;
}

/** A page cannot ask the browser to emulate print or a colour scheme, so its media queries are rewritten. */
function emulateMedia(page: Document, mode: PreviewMode): void {
  const scheme = mode === "dark" ? "dark" : "light";
  const rewrite = (query: string): string =>
    query
      .replace(/\(\s*prefers-color-scheme\s*:\s*(\w+)\s*\)/gi, (_, asked: string) =>
        asked.toLowerCase() === scheme ? ALWAYS : NEVER,
      )
      // The two media types are swapped, so that `not` and `only` keep their meaning.
      .replace(/\b(?:print|screen)\b/g, (type) =>
        mode !== "print" ? type : type === "print" ? "screen" : "print",
      );

  const visit = (holder: CSSStyleSheet | CSSRule): void => {
    // `instanceof` cannot tell sheets and rules apart here: the frame has its own constructors.
    const { media, styleSheet } = holder as Partial<CSSImportRule>;
    if (media && rewrite(media.mediaText) !== media.mediaText) media.mediaText = rewrite(media.mediaText);
    if (styleSheet) visit(styleSheet);
    rulesOf(holder).forEach(visit);
  };
  Array.from(page.styleSheets).forEach(visit);
  for (const source of page.querySelectorAll("source")) source.media = rewrite(source.media);
}

function rulesOf(holder: CSSStyleSheet | CSSRule): CSSRule[] {
  try {
    return Array.from((holder as Partial<CSSGroupingRule>).cssRules ?? []);
  } catch {
    // A stylesheet from the web was blocked, and cannot be read.
    return [];
  }
}
