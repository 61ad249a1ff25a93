const CONFIRMS_FOR_MS = 1500;

/** Finds an element that index.html is known to have. */
export function find<T extends Element>(selector: string, type: new () => T, root: ParentNode = document): T {
  const element = root.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page lacks ${selector}`);
}

export function create<K extends keyof HTMLElementTagNameMap>(
  name: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
): HTMLElementTagNameMap[K] {
  return Object.assign(document.createElement(name), properties);
}

/** The styles hide an empty element. Unchanged text is left alone, or a screen reader would announce it again. */
export function setText(selector: string, text: string, root?: ParentNode): void {
  const element = find(selector, HTMLElement, root);
  if (element.textContent !== text) element.textContent = text;
}

/** The value of the chosen radio button in a group. */
export function chosen(name: string): string {
  return find(`[name="${name}"]:checked`, HTMLInputElement).value;
}

export function copyOnClick(button: HTMLButtonElement, textOf: () => string): void {
  const label = button.textContent;
  const copy = async (): Promise<void> => {
    button.textContent = await navigator.clipboard.writeText(textOf()).then(
      () => "Copied",
      () => "Not allowed",
    );
    setTimeout(() => (button.textContent = label), CONFIRMS_FOR_MS);
  };
  button.addEventListener("click", () => void copy());
}
