import { decodeHTML } from "entities/decode";
import { createLocator, lastAtOrBefore, type Locate } from "../../base/positions.js";
import type { NumberedHast } from "../../bridge/hast/write-hast.js";

/** From an offset in the HTML that the core reads to a place in the author's file. */
export function locatorOf({ html, offsets, nodes }: NumberedHast, source: string): Locate {
  const locateInSource = createLocator(source);
  return (offset) => {
    const index = lastAtOrBefore(offsets, offset);
    const node = nodes[index];
    const { start, end } = node?.position ?? {};
    if (node?.type === "text" && start?.offset !== undefined) {
      const before = decodeHTML(html.slice(offsets[index], offset));
      const sign = node.value?.charAt(before.length) ?? "";
      // Escapes, indents and smart punctuation shift a text against its source, but keep the order of its signs.
      const found = offsetOfSign(source.slice(start.offset, end?.offset), sign, before.split(sign).length);
      if (found !== undefined) return locateInSource(start.offset + found);
    }
    const nearest = nodes.findLast(({ position }, each) => each <= index && position)?.position?.start;
    return { line: nearest?.line ?? 1, column: nearest?.column ?? 1 };
  };
}

/** Where a sign stands for the `count`th time, typed as it is or as a character reference. */
function offsetOfSign(typed: string, sign: string, count: number): number | undefined {
  let left = count;
  for (const { 0: spelling, index } of typed.matchAll(/&#?\w+;|[^]/g)) {
    if (decodeHTML(spelling) === sign && --left === 0) return index;
  }
  return undefined;
}
