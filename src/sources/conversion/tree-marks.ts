import type { Token } from "markdown-it";
import { getOrAdd } from "../../base/collections.js";
import { type Inline, isSpace, nodesWithin } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { ParsedSource } from "./dialect.js";

/* `==text==` in Pandoc's tree. Pandoc 2 has no such syntax. */

const SIGN = /(?<!=)(==)(?!=)/;
const PAIR = /(?<!=)==(?![\s=])(.+?)(?<![\s=])==(?!=)/gs;

const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");

/** Returns a function that turns each mark in a list of inlines into a span. */
export function marksReaderFor(sources: readonly ParsedSource[]): (inlines: Inline[]) => Inline[] {
  const verdicts = verdictsIn(sources.flatMap(({ tokens }) => tokens));
  const isMark = (content: Inline[]): boolean => {
    const text = nodesWithin(content).map((node) => (node.t === "Str" ? node.c : ""));
    return content.length > 0 && (verdicts.get(lettersOf(text.join("")))?.shift() ?? true);
  };
  return (inlines) => {
    const pieces = inlines.flatMap((node): Inline[] =>
      node.t === "Str" ? node.c.split(SIGN).flatMap((c) => (c === "" ? [] : { t: "Str", c })) : [node],
    );
    const result: Inline[] = [];
    const openers: number[] = [];
    let hasMarks = false;
    pieces.forEach((piece, index) => {
      const isSign = piece.t === "Str" && piece.c === "==";
      const start = isSign && !isSpace(pieces[index - 1]) ? openers.pop() : undefined;
      if (start !== undefined && isMark(result.slice(start + 1))) {
        const [, ...content] = result.splice(start);
        result.push({ t: "Span", c: [["", ["mark"], []], content] });
        hasMarks = true;
        return;
      }
      if (isSign && start === undefined && !isSpace(pieces[index + 1])) openers.push(result.length);
      result.push(piece);
    });
    return (hasMarks as boolean) ? result : inlines;
  };
}

/**
 * For the letters between each two signs, in order: whether a page has a mark there.
 * Pandoc's tree cannot tell a mark from `\==escaped==` or from `a==1 and b==2`.
 */
function verdictsIn(tokens: readonly Token[]): Map<string, boolean[]> {
  const verdicts = new Map<string, boolean[]>();
  for (const { children } of tokens) {
    const openers = new Set<number>();
    let text = "";
    for (const { type, content } of children ?? []) {
      if (type === "mark_open") openers.add(text.length);
      text += type.startsWith("mark_") ? "==" : type === "text" ? content : "·";
    }
    for (const { 1: content = "", index } of text.matchAll(PAIR)) {
      getOrAdd(verdicts, lettersOf(content), () => []).push(openers.has(index));
    }
  }
  return verdicts;
}
