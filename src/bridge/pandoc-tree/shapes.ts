import { type Document, type Inline, isPandoc2Figure, nodesWithin } from "./pandoc-nodes.js";

/**
 * Pandoc knows a figure, a slide's pause and a task by the exact content of a paragraph. So a passage's span must
 * not wrap such content: the span moves into a figure's caption, is removed from a pause, and starts after a box.
 */
export function restoreShapes(document: Document): void {
  for (const node of nodesWithin(document.blocks)) {
    if (node.t === "Para") node.c = unwrapped(node.c, false);
    if (node.t === "Para" || node.t === "Plain") node.c.unshift(...takeCheckbox(node.c));
    for (const part of node.t === "Figure" ? node.c[2] : []) {
      if (part.t === "Plain") part.c = unwrapped(part.c, true);
    }
  }
}

function unwrapped(content: Inline[], isInFigure: boolean): Inline[] {
  const [span] = content;
  if (span?.t !== "Span" || content.length > 1) return content;
  const inner = unwrapped(span.c[1], isInFigure);
  const [image] = inner;
  if (image?.t !== "Image" || inner.length > 1) return isPause(inner) ? inner : content;
  if (isInFigure) return inner;
  if (!isPandoc2Figure(image)) return content;
  image.c[1] = [{ t: "Span", c: [span.c[0], image.c[1]] }];
  return inner;
}

/** Removes a task's box, and the space after it, from the spans that start the content. */
function takeCheckbox([span]: readonly Inline[]): Inline[] {
  if (span?.t !== "Span") return [];
  const [box, space] = span.c[1];
  const isTask = box?.t === "Str" && /^[☐☒]$/.test(box.c) && space?.t === "Space";
  return isTask ? span.c[1].splice(0, 2) : takeCheckbox(span.c[1]);
}

function isPause(content: readonly Inline[]): boolean {
  return content.map((node) => (node.t === "Str" ? node.c : node.t)).join() === ".,Space,.,Space,.";
}
