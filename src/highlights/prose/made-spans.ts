import { concatenate } from "../../base/collections.js";
import type { PageText } from "../../page/draft.js";
import { type Edit, removal } from "../../page/edits.js";
import { findAttribute, type PageElement } from "../../page/element.js";
import { scan } from "../../page/scan.js";
import { CLASS_PREFIX, typedClassesOf } from "../../styling/tags/tag.js";
import { withoutRuleResult } from "../existing-tags.js";
import type { MarkedPage } from "../highlights.js";
import { signsOfSlides } from "./markdown-signs.js";

/* Spans that nobody typed. Each has an attribute that names its maker, by which a later run takes it back. */

/** The edits that remove the elements with this attribute. A span leaves its content, and any other does not. */
export function removeMade(page: PageText, attribute: string): Edit[] {
  const edits: Edit[] = [];
  if (!page.text.includes(attribute)) return edits;
  scan(page, {
    close(element) {
      if (!findAttribute(element, attribute)) return;
      if (element.kind.name === "span") edits.push(removal(element.startTag), removal(element.endTag));
      else {
        while ((edits.at(-1)?.end ?? 0) > element.start) edits.pop();
        edits.push(removal(element));
      }
    },
  });
  return edits;
}

/** The edits that change what a page's text says: markers' signs go, and numbers are rounded. In order. */
export function editsOfText({ draft, markers, found }: MarkedPage): Edit[] {
  return concatenate(found.map(({ edits }) => edits.filter(({ start, end }) => end > start)))
    .concat(signsOfSlides(draft.text, markers.removals))
    .sort((a, b) => a.start - b.start);
}

/** A test for the spans and cells that the author has tagged, whether an earlier run converted them or this one will. */
export function typedElementTest({ markers, typedEarlier }: MarkedPage): (element: PageElement) => boolean {
  const retagged = new Set(
    markers.taggings.filter(({ origin }) => origin !== "marker").map(({ start }) => start),
  );
  const isTag = (name: string): boolean =>
    name.startsWith(CLASS_PREFIX) ||
    markers.vocabulary.defined.has(`.${name}`) ||
    typedEarlier.includes(name);
  const typedNow = new Set(typedClassesOf(markers.taggings));
  return (element) => {
    if (element.kind.name !== "span" && !element.kind.isCell) return false;
    if (retagged.has(element.start)) return true;
    if (element.attributes.length === 0 || element.isProtected) {
      return false;
    }
    return withoutRuleResult(element).classes.some((name) => isTag(name) || typedNow.has(name));
  };
}
