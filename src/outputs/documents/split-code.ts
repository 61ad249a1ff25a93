import { type CodeHit, hasLanguage, isCode } from "../../bridge/pandoc-tree/code-hits.js";
import {
  type Block,
  type CodeNode,
  type Document,
  type Inline,
  noAttr,
  type Node,
  replaceNodes,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { isChangedPassage, removedText } from "../../bridge/pandoc-tree/removed-parts.js";
import { isDeletion } from "../../page/element.js";
import type { NodeLooks } from "./node-looks.js";

/**
 * Shows matches in LaTeX and Word, by dividing code into pieces that a span can hold. Code with a language stays
 * whole, since Pandoc would colour each piece by itself, unless it has changes: those matter more than its
 * syntax colours. Returns whether every hit is shown.
 */
export function splitCode(
  document: Document,
  format: string,
  hitsByNode: ReadonlyMap<Node, CodeHit[]>,
  looks: NodeLooks,
): boolean {
  let isAllShown = true;
  replaceNodes(document, (node) => {
    const hits = hitsByNode.get(node);
    if (!hits || !isCode(node)) return undefined;
    if (hasLanguage(node) && !hits.some(({ span }) => isChangedPassage(span) || isDeletion(span.scanned))) {
      isAllShown = false;
      return undefined;
    }
    const [id] = node.c[0];
    const lines = linesOf(node, hits, looks, format !== "docx");
    if (node.t === "Code") return id === "" ? lines.flat() : [{ t: "Span", c: [[id, [], []], lines.flat()] }];
    return [format === "docx" ? wordBlock(id, lines) : verbatimBlock(id, lines)];
  });
  return isAllShown;
}

function linesOf(
  { c: [, text] }: CodeNode,
  hits: readonly CodeHit[],
  looks: NodeLooks,
  isLatex: boolean,
): Inline[][] {
  const piece = (part: string): Inline[] => (part === "" ? [] : [{ t: "Code", c: [noAttr(), part] }]);
  const lines: Inline[][] = [[]];
  let reached = 0;
  const addUpTo = (end: number): void => {
    const [first = "", ...others] = text.slice(reached, end).split("\n");
    lines.at(-1)?.push(...piece(first));
    for (const line of others) lines.push(piece(line));
  };
  for (const { start, end, span } of hits) {
    addUpTo(start);
    for (const [at, hit] of (isDeletion(span.scanned) ? removedText(span) : text.slice(start, end))
      .split("\n")
      .entries()) {
      if (at > 0) lines.push([]);
      lines.at(-1)?.push(...looks.inCode(span, piece(isLatex ? withFixedSpaces(hit) : hit)));
    }
    reached = end;
  }
  addUpTo(text.length);
  return lines;
}

/** Where TeX may break filled code, it evens out the spaces. That must not happen to those that align columns. */
function withFixedSpaces(code: string): string {
  return /^ | $| {2}/.test(code) ? code.replaceAll(" ", "\u00A0") : code;
}

/** The paragraph that Pandoc makes of a code block. */
function wordBlock(id: string, lines: Inline[][]): Block {
  const content = lines.flatMap((line, at): Inline[] => (at > 0 ? [{ t: "LineBreak" }, ...line] : line));
  return { t: "Div", c: [[id, [], [["custom-style", "Source Code"]]], [{ t: "Para", c: content }]] };
}

/** No macro works in `verbatim`. This has its spacing, and like it never breaks a line. */
function verbatimBlock(id: string, lines: Inline[][]): Block {
  const tex = (text: string): Inline => ({ t: "RawInline", c: ["latex", text] });
  const content = [
    tex("\\begin{flushleft}\\frenchspacing\n"),
    ...lines.flatMap((line, at) => [tex(`${at > 0 ? "\\\\\n" : ""}\\mbox{`), ...line, tex("}")]),
    tex("\n\\end{flushleft}"),
  ];
  return { t: "Div", c: [[id, [], []], [{ t: "Para", c: content }]] };
}
