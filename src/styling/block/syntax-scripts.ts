import type { Draft } from "../../page/draft.js";
import { attributeOf, closest, type PageElement } from "../../page/element.js";

/** The scripts that draw a block of code again from its bare text. highlight.js kept the markup up to version 10. */
const REDRAWING: [name: string, sign: RegExp, draws: (classes: string) => boolean][] = [
  [
    "highlight.js",
    /<script\b[^<>]*highlight\.?js[\w/-]*[/@]1[1-9]\.|<script\b[^<>]*>\s*hljs\.highlightAll\(/i,
    (classes) => !/\bno-?highlight\b/.test(classes),
  ],
  ["Prism", /<script\b[^<>]*\bprism(?:-core)?(?:\.min)?\.js/i, (classes) => /\blang(?:uage)?-/.test(classes)],
];
/** The plugins with which those scripts keep markup. */
const KEEPS_MARKUP = /<script\b[^<>]*(?:keep-markup|merge-?html)/i;

/** Warns once if a script will drop the spans that go into these elements. */
export function warnOfRedrawnCode({ text, warn }: Draft, parents: readonly PageElement[]): void {
  const blocks = parents.flatMap(
    (parent) =>
      closest(parent, (each) => each.kind.name === "code" && each.parent?.kind.name === "pre") ?? [],
  );
  if (blocks.length === 0 || KEEPS_MARKUP.test(text)) return;
  const classesOf = (code: PageElement): string =>
    [code, code.parent].map((each) => (each && attributeOf(each, "class")) ?? "").join(" ");
  for (const [name, sign, draws] of REDRAWING) {
    const block = sign.test(text) ? blocks.find((code) => draws(classesOf(code))) : undefined;
    if (!block) continue;
    const problem = `${name} draws this code again in the browser, and drops the matches in it`;
    warn("undone-tag", block.start, () => `${problem}; colour the syntax when the page is built`);
  }
}
