import { isPageName } from "../../base/files/paths.js";
import type { Gone } from "../../page/gone.js";
import { relativePathOf } from "../../page/links.js";
import { plainText } from "../../page/plain-text.js";
import { isElement, isText, type Tree, type TreeElement, walk } from "../../page/tree.js";
import type { Tag } from "../../styling/tags/tag.js";
import { EMBEDDED_SOURCES } from "./dependants.js";
import { Secrets } from "./secrets.js";
import { titleOf, wordsIn } from "./words.js";

/** A page's text in order, parted where removed elements begin and end, and the files that only those name. */
export function secretsOf({ root, elements }: Tree, gone: Gone, tags: ReadonlySet<Tag>): Secrets {
  const stretches = [{ text: "", isRemoved: false }];
  const roots = new Set(gone.outermost());
  const add = (text: string): void => {
    const last = stretches.at(-1);
    if (last) last.text += text;
  };
  const part = (element: TreeElement, isStart: boolean): void => {
    if (roots.has(element)) stretches.push({ text: "", isRemoved: isStart });
    else if (element.scanned.kind.isBlock || element.name === "br") add(" ");
  };
  walk(
    root,
    (node) => {
      if (isText(node)) add(node.data);
      if (!isElement(node) || node.scanned.kind.isHidden || EMBEDDED_SOURCES.has(node.attribs.id ?? "")) {
        return false;
      }
      part(node, true);
      return true;
    },
    (element) => {
      part(element, false);
    },
  );
  const filesOf = ({ attribs }: TreeElement): string[] =>
    [attribs.src, attribs.href, attribs.data].flatMap((url) => relativePathOf(url) ?? []);
  const keptFiles = new Set(elements.filter((element) => !gone.has(element)).flatMap(filesOf));
  const files = new Set(elements.filter(gone.has).flatMap(filesOf));
  const titles = { removed: new Set<string>(), kept: new Set<string>() };
  for (const heading of elements.filter(({ scanned: written }) => written.kind.isHeading)) {
    const title = titleOf(plainText(heading));
    const rest = gone.has(heading) ? "" : titleOf(plainText(heading, gone.has));
    titles.kept.add(rest);
    if (rest !== title) titles.removed.add(title);
  }
  return new Secrets(
    stretches,
    new Set([...tags].flatMap(wordsIn)),
    [...files].filter((file) => !keptFiles.has(file) && !isPageName(file)),
    titles,
  );
}
