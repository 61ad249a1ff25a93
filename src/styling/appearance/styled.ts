import { wordsOf } from "../../page/element.js";
import { isFrame, lineage, type Tree, type TreeElement } from "../../page/tree.js";
import type { Cascade } from "../sheets/cascade.js";
import { tagsOn } from "./built-ins.js";

/** The elements that get an appearance: those with a tag, and the links inside them. */
export function styledElements(
  { elements }: Tree,
  { user, page }: Cascade,
  mayBeTagged: (element: TreeElement) => boolean = () => true,
): Set<TreeElement> {
  const defined = new Set([...user, ...page].flatMap(({ tags }) => tags));
  const isTagged = (element: TreeElement): boolean => {
    const { scanned, attribs } = element;
    if (scanned.isForeign || isFrame(element) || !mayBeTagged(element)) return false;
    return (
      tagsOn(scanned).length > 0 ||
      defined.has(`#${attribs.id ?? ""}`) ||
      wordsOf(scanned, "class").some((name) => defined.has(`.${name}`))
    );
  };
  return new Set(
    elements.filter(
      (element) =>
        isTagged(element) ||
        (element.name === "a" && "href" in element.attribs && lineage(element).some(isTagged)),
    ),
  );
}
