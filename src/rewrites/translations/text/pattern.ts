import type { AnyNode } from "domhandler";
import type { Range } from "../../../base/positions.js";
import { plainText } from "../../../page/plain-text.js";
import { DecodedText, escapeHtml } from "../../../page/text.js";
import { isElement, isText, rangeOfNode, type TreeElement } from "../../../page/tree.js";
import { isOrnament } from "./elements.js";
import type { RunFinder } from "./text-runs.js";

/** `<1>`, `</1>` or `<1/>`. */
export const PLACEHOLDER = /<(\/?)(\d+) ?(\/?)>/g;
/** Comments that may be moved. A server or an old browser acts on `<!--#` and `<!--[` where they stand. */
const PLAIN_COMMENTS = /^(?:<!--(?![#[])(?:(?!-->)[^])*-->)+$/;

/** The markup that a placeholder stands for. */
export interface PatternMarkup {
  open: string;
  /** Missing where the placeholder stands alone, as `<1/>`. */
  close?: string;
  /** For a placeholder that stands alone: the text that a reader sees in its place. */
  shown?: string;
  isLink?: boolean;
}

/** A text as the table has it, and what is needed to write a translation of it back. */
export interface Pattern {
  text: string;
  /** The text without placeholders, as a reader sees it. */
  plain: string;
  markup: ReadonlyMap<number, PatternMarkup>;
  /** The numbers of what only looks like a placeholder in the source. They stay text, and no markup gets them. */
  literals: ReadonlySet<number>;
  /** The HTML comments between the words. They are put after the translation. */
  comments: string;
}

export function patternOfText(text: string): Pattern {
  const plain = collapse(text);
  return { text: plain, plain, markup: new Map(), literals: literalsIn(plain), comments: "" };
}

export function patternOfNodes(
  nodes: readonly AnyNode[],
  source: string,
  { isOpaque, splitTex }: Pick<RunFinder, "isOpaque" | "splitTex">,
): Pattern {
  const literals = literalsIn(collapse(nodes.map(allText).join("")));
  const markup = new Map<number, PatternMarkup>();
  let [text, plain, comments, lastNumber] = ["", "", "", 0];
  const register = (piece: PatternMarkup): number => {
    do lastNumber++;
    while (literals.has(lastNumber));
    markup.set(lastNumber, piece);
    return lastNumber;
  };
  const addAlone = (open: string, shown: string): void => {
    text += `<${register({ open, shown })}/>`;
    plain += shown;
  };
  const addText = (part: string, index: number): void => {
    if (index % 2 === 1) addAlone(escapeHtml(part), part);
    else [text, plain] = [text + part, plain + part];
  };
  // The tree has no nodes for comments and stray tags.
  const addGap = (start: number, end: number): void => {
    const gap = source.slice(start, end);
    if (PLAIN_COMMENTS.test(gap)) comments += gap;
    else if (gap !== "") addAlone(gap, "");
  };
  const addElement = (element: TreeElement): void => {
    const { name, scanned, children } = element;
    if (isOpaque(element)) {
      const shown = name === "br" ? " " : isOrnament(element) ? "" : plainText(element);
      addAlone(source.slice(scanned.start, scanned.contentEnd) + endTagOf(element, source), shown);
      return;
    }
    const open = source.slice(scanned.start, scanned.contentStart);
    const number = register({ open, close: endTagOf(element, source), isLink: name === "a" });
    text += `<${number}>`;
    addNodes(children, scanned.content);
    text += `</${number}>`;
  };
  const addNodes = (siblings: readonly AnyNode[], within: Range): void => {
    let reached = within.start;
    for (const node of siblings) {
      const { start, end } = rangeOfNode(node);
      addGap(reached, start);
      reached = end;
      if (isElement(node)) addElement(node);
      else if (isText(node)) splitTex(node.data).forEach(addText);
    }
    addGap(reached, within.end);
  };
  addNodes(nodes, spanOf(nodes));
  return { text: collapse(text), plain: collapse(plain), markup, literals, comments };
}

/** Where nodes are written, without the white space at either end. */
export function trimmedSpanOf(nodes: readonly AnyNode[], source: string): Range {
  const { start, end } = spanOf(nodes);
  const decoded = new DecodedText(source, start, end);
  const { text } = decoded;
  return {
    start: decoded.offsetOf(text.length - text.trimStart().length),
    end: decoded.offsetOf(text.trimEnd().length),
  };
}

function spanOf(nodes: readonly AnyNode[]): Range {
  const [first, last] = [nodes[0], nodes.at(-1)];
  return { start: first ? rangeOfNode(first).start : 0, end: last ? rangeOfNode(last).end : 0 };
}

/** An end tag that the source omits is supplied, since a translation may put the element before other words. */
function endTagOf({ name, scanned, children }: TreeElement, source: string): string {
  if (scanned.hasEndTag) return source.slice(scanned.contentEnd, scanned.end);
  const isWhole =
    scanned.kind.isVoid || (children.length === 0 && source.endsWith("/>", scanned.contentStart));
  return isWhole ? "" : `</${name}>`;
}

function allText(node: AnyNode): string {
  return isElement(node) ? node.children.map(allText).join("") : isText(node) ? node.data : "";
}

function literalsIn(text: string): Set<number> {
  return new Set(Array.from(text.matchAll(PLACEHOLDER), (match) => Number(match[2])));
}

function collapse(text: string): string {
  return text
    .replace(/[ \t\n\r\f]+/g, " ")
    .trim()
    .normalize();
}
