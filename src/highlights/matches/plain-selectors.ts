import { attributeOf, closest, hasClass, type PageElement } from "../../page/element.js";

export type ElementTest = (element: PageElement) => boolean;

/** An element's name, classes and id, as in `pre.r`. */
const COMPOUND = /^([a-z][a-z\d-]*)?((?:[.#][A-Za-z_][\w-]*)*)$/;

/**
 * A test for a selector that names only elements and their ancestors, as `pre, .cell code` does. Those are most
 * selectors, and need no tree. Nothing for any other.
 */
export function plainTestOf(selector: string): ElementTest | undefined {
  const chains = selector.split(",").map((chain) => chain.trim().split(/\s+/).reverse());
  if (!chains.flat().every((compound) => compound !== "" && COMPOUND.test(compound))) return undefined;
  const tests = chains.map((chain) => chain.map(compoundTest));
  return (element) => tests.some((chain) => chain[0]?.(element) === true && hasAncestors(element, chain));
}

function compoundTest(compound: string): ElementTest {
  const [, name, rest = ""] = COMPOUND.exec(compound) ?? [];
  const parts = rest.match(/[.#][^.#]+/g) ?? [];
  const has = (element: PageElement, part: string): boolean =>
    part.startsWith(".") ? hasClass(element, part.slice(1)) : attributeOf(element, "id") === part.slice(1);
  return (element) =>
    (name === undefined || element.kind.name === name) && parts.every((part) => has(element, part));
}

/** `chain` starts with the element's own test, and goes outwards. */
function hasAncestors(element: PageElement, chain: readonly ElementTest[]): boolean {
  let reached: PageElement | undefined = element;
  return chain.slice(1).every((test) => (reached = closest(reached?.parent, test)) !== undefined);
}
