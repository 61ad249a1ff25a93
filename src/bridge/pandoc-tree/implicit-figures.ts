// An image alone in its paragraph is a figure: https://pandoc.org/MANUAL.html#extension-implicit_figures

import { escapeHtml } from "../../page/text.js";
import { readWords } from "./inline-words.js";
import type { Block, Inline } from "./pandoc-nodes.js";

type Image = Extract<Inline, { t: "Link" | "Image" }>;

export function isLoneImage(content: readonly Inline[]): boolean {
  const [image] = content;
  return content.length === 1 && image?.t === "Image" && image.c[1].length > 0;
}

/** For an image between marker signs: its figure, with the signs in blocks of their own before and after. */
export function figureBetweenSigns(content: Inline[], hasFigureNode: boolean): Block[] {
  const at = content.findIndex(({ t }) => t === "Image");
  const signs = (c: Inline[]): Block[] => (c.length > 0 ? [{ t: "Plain", c }] : []);
  const figure = figureOf(content[at] as Image, hasFigureNode);
  return [...signs(content.slice(0, at)), figure, ...signs(content.slice(at + 1))];
}

function figureOf({ c: [attr, caption, [url, title]] }: Image, hasFigureNode: boolean): Block {
  if (!hasFigureNode) return { t: "Para", c: [{ t: "Image", c: [attr, caption, [url, `fig:${title}`]] }] };
  const [id, classes, pairs] = attr;
  const alt = pairs.find(([key]) => key === "alt")?.[1];
  const description = alt === undefined ? structuredClone(caption) : readWords(escapeHtml(alt));
  const placement = pairs.filter(([key]) => key === "latex-placement");
  const own = pairs.filter(([key]) => key !== "alt" && key !== "latex-placement");
  const image: Inline = { t: "Image", c: [["", classes, own], description, [url, title]] };
  return {
    t: "Figure",
    c: [[id, [], placement], [null, [{ t: "Plain", c: caption }]], [{ t: "Plain", c: [image] }]],
  };
}
