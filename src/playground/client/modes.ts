import { switchToDark } from "../../outputs/browser/in-page/dark-switch.js";
import { emulateMedia, type PreviewMode } from "./media.js";

const PLAIN_DARK = { "color-scheme": "dark", background: "#1b1b1f", color: "#dfdfd6" };
/** Roughly what browsers make of light text whose background they leave out. */
const DARKENED_TEXT = "#666";

const COLORED_BY_HAND = 'body :is([class*="hh-"], [style*="color"], [style*="background"], [bgcolor], font)';
/** The style block repeats the colours of the user's rules in these. */
const USERS_COLORS = ["--hh-color", "--hh-fill"];
const SAVES_INK = "data-saves-ink";

type View = typeof window;

/** Shows a freshly loaded page in a mode. Gives a note on how that was done, where the user should know. */
export function applyMode(view: View, mode: PreviewMode): string {
  emulateMedia(view.document, mode);
  if (mode === "dark") return turnDark(view);
  if (mode === "light") return "";
  saveInk(view);
  return "With the print rules on, and background graphics off.";
}

/** By the page's own media rules, else by its theme's switch, else as a dark host page would show it. */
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

/** Those whose colours are the theme's: no tag, user's rule or attribute has a say in them. */
function themedElements(view: View): { element: HTMLElement; color: string; backgroundColor: string }[] {
  return Array.from(view.document.querySelectorAll<HTMLElement>("body *")).flatMap((element) => {
    const computed = view.getComputedStyle(element);
    const isUsers = USERS_COLORS.some((name) => computed.getPropertyValue(name) !== "");
    if (isUsers || !("style" in element) || element.closest(COLORED_BY_HAND)) return [];
    return { element, color: computed.color, backgroundColor: computed.backgroundColor };
  });
}

/** As a print dialog does by default: only the backgrounds that are marked as exact stay. */
function saveInk(view: View): void {
  // All is read first, since each change would make the browser work out the styles again.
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
    // Not `color`, from which the tags inside tell their ground.
    element.style.setProperty(
      "-webkit-text-fill-color",
      !isExact && isLight(color) ? DARKENED_TEXT : "currentcolor",
    );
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
    const [red = 0, green = 0, blue = 0] = Array.from(canvas.getImageData(0, 0, 1, 1).data);
    lightColors.set(color, 0.3 * red + 0.59 * green + 0.11 * blue > 160);
  }
  return lightColors.get(color) ?? false;
}
