/** The element that the page is known to have. */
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

/** An element with no text is hidden by the styles. Unchanged text is left, so that it is not announced again. */
export function setText(selector: string, text: string, root?: ParentNode): void {
  const element = find(selector, HTMLElement, root);
  if (element.textContent !== text) element.textContent = text;
}

/** The value of the chosen radio button in a group. */
export function chosen(name: string): string {
  return find(`[name="${name}"]:checked`, HTMLInputElement).value;
}
