import { tagsOn } from "../appearance/built-ins.js";
import { matchRules, userRulesOf } from "../appearance/matched-rules.js";
import { TAG_PATTERN } from "../markers/tag.js";
import type { Tree, TreeElement } from "../page/tree.js";
import { readBarTag } from "../paint/value-tags.js";
import type { Cascade } from "../sheets/cascade.js";
import type { Declaration } from "../sheets/rule.js";
import { type Document, replaceNodes } from "./nodes.js";

/** What an appearance carries. */
const SHOWN =
  /^(?:--|color$|background(?:-color)?$|font-(?:weight|style)$|text-decoration(?:-line)?$|padding)/;
/** Finishing touches and behaviour on screen, which no reader of a printed page would miss. */
const TRIM = /radius|margin|shadow|transition|animation|cursor|color-adjust|decoration-break/;
const TAG_IN_RAW = new RegExp(`(?<=[{<;\\s])${TAG_PATTERN}(?![\\w-])`, "g");

/** Names what these elements have in a browser, beyond their appearance. */
export function unshownStyles(tree: Tree, cascade: Cascade, styled: ReadonlySet<TreeElement>): string[] {
  const isUnshown = ({ property, value }: Declaration): boolean =>
    SHOWN.test(property) ? /^background/.test(property) && /url\(/i.test(value) : !TRIM.test(property);
  // The `content` of a `::before` counts for its element.
  const rules = userRulesOf(cascade, isUnshown).map((rule) => ({
    ...rule,
    selectors: rule.selectors.map((selector) => ({ ...selector, pseudo: "" })),
  }));
  const matched = matchRules(tree, rules);
  return [...styled].flatMap((element) => [
    ...(tagsOn(element.written).some(readBarTag) ? ["bars"] : []),
    ...(element.name === "pre" ? ["tags on code blocks"] : []),
    ...(matched.get(element) ?? []).map(({ property }) => `the CSS property ${property}`),
  ]);
}

/** The parts of a document that are already written in the output's own language, as kableExtra's tables are. */
export function rawPartsOf(document: Document, language: RegExp): string[] {
  const parts: string[] = [];
  replaceNodes(document.blocks, (node) => {
    if ((node.t === "RawBlock" || node.t === "RawInline") && language.test(node.c[0])) parts.push(node.c[1]);
    return undefined;
  });
  return parts;
}

export function tagsInRaw(raw: string, { vocabulary }: Cascade): string[] {
  const written = raw.replace(/\\([#{}_])|\\/g, (_, sign = " ") => String(sign)).match(TAG_IN_RAW) ?? [];
  return written.filter((tag) => vocabulary.resolve(tag) !== undefined);
}
