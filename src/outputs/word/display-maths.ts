/* Pandoc gives display maths a paragraph of its own, but only where no other node holds the maths. */

import { type Attr, type Inline, isSpace } from "../../bridge/pandoc-tree/pandoc-nodes.js";

export function isDisplayMaths(node: Inline | undefined): boolean {
  return node?.t === "Math" && node.c[0].t === "DisplayMath";
}

/** Applies `change` to each stretch of text between display maths. The spaces beside the maths are left to Pandoc. */
export function besideDisplayMaths(content: Inline[], change: (text: Inline[]) => Inline[]): Inline[] {
  if (!content.some(isDisplayMaths)) return change(content);
  const parts: Inline[][] = [];
  let text: Inline[] = [];
  for (const [at, node] of content.entries()) {
    const isBeside = isSpace(node) && (isDisplayMaths(content[at - 1]) || isDisplayMaths(content[at + 1]));
    if (isBeside || isDisplayMaths(node)) {
      parts.push(text.length > 0 ? change(text) : [], [node]);
      text = [];
    } else text.push(node);
  }
  return [...parts.flat(), ...(text.length > 0 ? change(text) : [])];
}

/** Divides spans at their display maths. `divides` is asked for each span that holds some. */
export function liftDisplayMaths(content: Inline[], divides: (attr: Attr) => boolean): Inline[] {
  return content.flatMap((node) => {
    if (node.t !== "Span") return [node];
    const [attr] = node.c;
    const inner = liftDisplayMaths(node.c[1], divides);
    // Word sets a formula that is alone in its paragraph as a display, unless Pandoc sees it and prevents that.
    if (content.length === 1 && inner.length === 1 && inner[0]?.t === "Math" && divides(attr)) return inner;
    if (!inner.some(isDisplayMaths) || !divides(attr)) return [node];
    return besideDisplayMaths(inner, (text) => [{ t: "Span", c: [attr, text] }]);
  });
}
