/* The captions of a figure. Each is described as a table without rows, so that it is read and spliced like a table's. */

import { commandOf, TexCursor, type TexNode, UnreadableTex } from "./tex-nodes.js";
import { captionOf, type TexTable } from "./tex-table.js";
import { readTexProse } from "./tex-text.js";

/** Signatures of `TexCursor.take`. `o` and `t` are captions: a short one for the list of figures, then the long one. */
const CAPTIONS = new Map([
  ["caption", "sot"],
  ["subcaption", "sot"],
  ["subcaptionbox", "sot"],
  ["subfloat", "oo"],
]);
/** A table within a figure keeps its own caption. */
const TABLE = /table|tabu|tblr/;
/** bookdown ends a subfigure's caption with its label, which bookdown must find again as it was. */
const BOOKDOWN_LABEL = /\(\\#fig:[^()]*\)$/;

export function readFigureCaptions(nodes: readonly TexNode[], source: string): TexTable[] {
  return argumentsWithin(nodes).flatMap((argument) => {
    if (!argument) return [];
    const { start, end, children } = argument;
    const labelAt = start + (BOOKDOWN_LABEL.exec(source.slice(start, end - 1))?.index ?? Infinity);
    const caption = captionOf(
      children.filter((node) => node.start < labelAt),
      readTexProse,
    );
    return caption ? [{ isFigure: true, caption, rows: [], headerRows: 0, copies: [], start }] : [];
  });
}

function argumentsWithin(nodes: readonly TexNode[]): (TexNode | undefined)[] {
  return nodes.flatMap((node, at) => {
    const signature = CAPTIONS.get(commandOf(node));
    if (signature === undefined) return TABLE.test(node.name) ? [] : argumentsWithin(node.children);
    try {
      return new TexCursor(nodes.slice(at + 1)).take(signature);
    } catch (error) {
      if (error instanceof UnreadableTex) return [];
      throw error;
    }
  });
}
