/** Turns the page dark as its theme's own toggle would. Tells whether the theme has such a switch. */
export function switchToDark(view: typeof window = window): boolean {
  const { document } = view;
  const SWITCHES = [
    ["html", "data-bs-theme", "dark"],
    ["html", "data-theme", "dark"],
    ["html", "class", "dark"],
    ["body", "data-md-color-scheme", "slate"],
    ["body", "data-theme", "dark"],
    ["body", "class", "dark"],
  ] as const;
  const { quartoToggleColorScheme } = view as { quartoToggleColorScheme?: () => void };
  if (quartoToggleColorScheme && !document.querySelector("body.quarto-dark")) {
    quartoToggleColorScheme();
    return true;
  }

  const colorsNow = (): string => {
    for (const animation of document.getAnimations()) {
      if (animation instanceof view.CSSTransition) animation.finish();
    }
    return Array.from(document.querySelectorAll("html, body, body > *, main, article"), (element) => {
      const { color, backgroundColor } = view.getComputedStyle(element);
      return color + backgroundColor;
    }).join();
  };
  const light = colorsNow();
  return SWITCHES.some(([selector, name, value]) => {
    const element = document.querySelector(selector);
    if (!element) return false;
    const before = element.getAttribute(name);
    element.setAttribute(name, name === "class" ? `${before ?? ""} ${value}` : value);
    if (colorsNow() !== light) return true;
    if (before === null) element.removeAttribute(name);
    else element.setAttribute(name, before);
    return false;
  });
}
