import type { AnyNode } from "domhandler";
import { isPageName } from "../../base/files/paths.js";
import type { Gone } from "../../page/gone.js";
import { relativePathOf } from "../../page/links.js";
import { plainText } from "../../page/plain-text.js";
import { HEADING, select } from "../../page/select.js";
import { isElement, isText, type Tree, type TreeElement, walk } from "../../page/tree.js";
import type { Tag } from "../../styling/tags/tag.js";
import { isEmbeddedSource } from "./dependants.js";
import { Secrets } from "./secrets.js";
import { titleOf, wordsIn } from "./words.js";

/** What an edition must not give away: the text and headings that are gone, and the files that only gone parts name. */
export function secretsOf(tree: Tree, gone: Gone, tags: ReadonlySet<Tag>): Secrets {
  const filesOf = ({ attribs }: TreeElement): string[] =>
    [attribs.src, attribs.href, attribs.data].flatMap((url) => relativePathOf(url) ?? []);
  const lostFiles = gone.lostAmong(select(tree, "[src], [href], [data]"), filesOf);
  const files = [...lostFiles].filter((file) => !isPageName(file));

  const titles = { removed: new Set<string>(), kept: new Set<string>() };
  for (const heading of select(tree, HEADING)) {
    const title = titleOf(plainText(heading));
    const rest = gone.has(heading) ? "" : titleOf(plainText(heading, gone.has));
    titles.kept.add(rest);
    if (rest !== title) titles.removed.add(title);
  }
  return new Secrets(stretchesOf(tree, gone), new Set([...tags].flatMap(wordsIn)), files, titles);
}

/** A page's text in order, cut where gone elements begin and end. */
function stretchesOf(tree: Tree, gone: Gone): { text: string; isRemoved: boolean }[] {
  const stretches = [{ text: "", isRemoved: false }];
  const roots = new Set(gone.outermost());
  const add = (text: string): void => {
    const last = stretches.at(-1);
    if (last) last.text += text;
  };
  const passEdge = (element: TreeElement, isStart = false): void => {
    if (roots.has(element)) stretches.push({ text: "", isRemoved: isStart });
    else if (element.scanned.kind.isBlock || element.name === "br") add(" ");
  };
  const enter = (node: AnyNode): boolean => {
    if (isText(node)) add(node.data);
    if (!isElement(node) || node.scanned.kind.isHidden || isEmbeddedSource(node)) return false;
    passEdge(node, true);
    return true;
  };
  walk(tree.root, enter, passEdge);
  return stretches;
}
