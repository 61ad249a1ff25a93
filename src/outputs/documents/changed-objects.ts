/* A picture hides the fill behind it, and some formulas take none. So a changed one gets a frame, or a bar beside it. */

import { slotOf } from "../../bridge/numbered-html.js";
import { RAW_FORMULA, RAW_PICTURE } from "../../bridge/pandoc-tree/compared-raw.js";
import {
  type Attr,
  type Block,
  type Document,
  type Inline,
  inlineListsOf,
  isPandoc2Figure,
  isRaw,
  isSpace,
  type Node,
  nodesWithin,
  replaceNodes,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { DocumentAnswer } from "../../bridge/pandoc-tree/read-document.js";
import { isChangedPassage } from "../../bridge/pandoc-tree/removed-parts.js";
import { lineage } from "../../page/tree.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import { BLACK, type Rgba } from "../../styling/color/rgba.js";
import { isBoxableDisplay, texOf } from "../latex/boxable.js";
import { command, latexInline } from "../latex/commands.js";
import { isDisplayMaths } from "../word/display-maths.js";
import type { NodeLooks } from "./node-looks.js";

/** In no-break spaces. */
const BAR_WIDTHS = { inLine: 2, alone: 12 };

/** Call it before `restoreShapes`, which moves the mark on a figure to its caption. */
export function markChangedObjects(document: Document, looks: NodeLooks, isLatex: boolean): void {
  const figures = new Set<Node>();
  const captioned = new Map<Node, Node>();
  const beforeFigures = new Map<Node, Block>();
  for (const node of nodesWithin(document.blocks)) {
    if (node.t === "Figure") for (const part of node.c[2]) captioned.set(part, node);
  }
  // A picture is a figure only while it is alone in its paragraph, and a wide one leaves no room for words.
  replaceNodes(document.blocks, (node) => {
    if (node.t !== "Para" && node.t !== "Plain") return undefined;
    const isRemoved = (part: Inline): boolean => part.t === "Span" && looks.removals.has(part.c[0]);
    const [only, ...others] = node.c.filter((part) => !isRemoved(part) && !isSpace(part));
    const image = others.length === 0 ? imageIn(only) : undefined;
    if (!only || !image) return undefined;
    if (captioned.has(node) || isPandoc2Figure(image)) figures.add(only);
    const removed = node.c.filter(isRemoved);
    if (removed.length === 0) return undefined;
    node.c = [only];
    const paragraph: Block = { t: "Para", c: removed };
    const figure = captioned.get(node);
    if (!figure) return [paragraph, node];
    beforeFigures.set(figure, paragraph);
    return undefined;
  });
  replaceNodes(document.blocks, (node) => {
    const paragraph = beforeFigures.get(node);
    return paragraph && [paragraph, node];
  });

  const marked = (node: Node, look: Appearance): Inline[] | undefined => {
    const bar = (width: number): Inline[] =>
      looks.spanWith({ fill: signColorOf(look) }, [{ t: "Str", c: "\u00A0".repeat(width) }]);
    if (node.t === "Image") {
      const [open, close] = frameIn(look);
      return isLatex ? [latexInline(open), node, latexInline(close)] : [node, ...bar(BAR_WIDTHS.inLine)];
    }
    if (node.t === "RawInline") {
      return RAW_FORMULA.test(texOf(node) ?? "") ? [...bar(BAR_WIDTHS.alone), node] : undefined;
    }
    if (node.t !== "Math") return undefined;
    if (!isDisplayMaths(node)) {
      return isLatex ? undefined : [...bar(BAR_WIDTHS.inLine), node, ...bar(BAR_WIDTHS.inLine)];
    }
    return isLatex && isBoxableDisplay(node.c[1]) ? undefined : [...bar(BAR_WIDTHS.alone), node];
  };
  /** The look goes around the text between the objects, which may lie within emphasis or a link. */
  const divided = (attr: Attr, content: Inline[], look: Appearance): Inline[] => {
    const parts: Inline[] = [];
    let text: Inline[] | undefined;
    for (const node of content) {
      const holdsObject = nodesWithin(inlineListsOf(node)).some((inner) => marked(inner, look));
      const object = marked(node, look);
      for (const list of holdsObject && !object ? inlineListsOf(node) : []) {
        list.push(...divided(attr, list.splice(0), look));
      }
      if (object ?? holdsObject) {
        parts.push(...(object ?? [node]));
        text = undefined;
      } else if (text) text.push(node);
      else parts.push({ t: "Span", c: [attr, (text = [node])] });
    }
    return parts;
  };
  for (const node of nodesWithin(document.blocks)) {
    if (node.t === "Figure") markCaption(node.c[1][1], node.c[2], looks);
  }
  replaceNodes(document, (node) => {
    const look = node.t === "Span" && looks.changes.has(node.c[0]) && looks.byAttr.get(node.c[0]);
    return look && !figures.has(node) ? divided(...node.c, look) : undefined;
  });
}

/** Frames the changed pictures in raw LaTeX, as knitr writes a figure with a size. Returns whether there are any. */
export function frameRawPictures(
  { blocks }: Document,
  { tree, slots }: DocumentAnswer,
  looks: NodeLooks,
): boolean {
  const changed = new Map<string | undefined, Appearance>();
  for (const element of tree.elements) {
    const isStandIn = element.name === "img" && slotOf(element, slots)?.isScaffold;
    const passage = isStandIn ? lineage(element).find(isChangedPassage) : undefined;
    if (passage) changed.set(element.attribs.src, looks.shownLookOf([passage]) ?? {});
  }
  for (const node of changed.size > 0 ? nodesWithin(blocks) : []) {
    if (!isRaw(node)) continue;
    node.c[1] = node.c[1].replace(RAW_PICTURE, (picture, address: string) => {
      const look = changed.get(address);
      return look ? frameIn(look).join(picture) : picture;
    });
  }
  return changed.size > 0;
}

function imageIn(node: Inline | undefined): Extract<Inline, { t: "Link" | "Image" }> | undefined {
  if (node?.t === "Span") return node.c[1].length === 1 ? imageIn(node.c[1][0]) : undefined;
  return node?.t === "Image" ? node : undefined;
}

/** Pandoc 3 keeps a figure's caption apart from its picture. */
function markCaption(caption: Block[], content: Block[], looks: NodeLooks): void {
  const passage = nodesWithin(content).find(
    (node) => node.t === "Span" && looks.changes.has(node.c[0]) && imageIn(node),
  );
  const look = passage?.t === "Span" && looks.byAttr.get(passage.c[0]);
  if (look) {
    for (const list of caption.flatMap(inlineListsOf)) list.push(...looks.spanWith(look, list.splice(0)));
  }
}

function signColorOf({ fill, color }: Appearance): Rgba {
  return fill ?? color ?? BLACK;
}

/** The frame reaches into the margins, so that a picture as wide as the text still fits. */
function frameIn(look: Appearance): [open: string, close: string] {
  const color = command("Color", signColorOf(look));
  return [`{\\leavevmode\\kern-3pt\\fboxrule=3pt\\fboxsep=0pt${color}\\fbox{\\normalcolor`, "}\\kern-3pt}"];
}
