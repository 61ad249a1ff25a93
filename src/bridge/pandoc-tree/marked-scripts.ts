// A sub- or superscript holds no space, so Pandoc misses one with a marker in it:
// https://pandoc.org/MANUAL.html#superscripts-and-subscripts

import { type Inline, isSpace } from "./pandoc-nodes.js";

const KINDS = { "~": "Subscript", "^": "Superscript" } as const;
/** Stands for a node that is neither a word nor a space. */
const OBJECT = "\uFFFC";

/** The length of the script with a marker whose first sign is at `start`, or else 0. */
type ScriptMeasure = (text: string, start: number) => number;

/** Makes a script of `CO~{#bgred 2}~`, in place. */
export function restoreScripts(list: Inline[], measure: ScriptMeasure): void {
  if (!list.some((node) => node.t === "Str" && /[~^]/.test(node.c))) return;
  const text = list.map(spellingOf).join("");
  const restored: Inline[] = [];
  let end = 0;
  for (const { 0: sign, index } of text.matchAll(/[~^]/g)) {
    const length = index < end ? 0 : measure(text, index);
    if (length === 0) continue;
    const script: Inline = { t: KINDS[sign as "~" | "^"], c: sliceOf(list, index + 1, index + length - 1) };
    restored.push(...sliceOf(list, end, index), script);
    end = index + length;
  }
  if (end > 0) list.splice(0, list.length, ...restored, ...sliceOf(list, end, text.length));
}

function spellingOf(node: Inline): string {
  return node.t === "Str" ? node.c : isSpace(node) ? " " : OBJECT;
}

/** The nodes between two offsets in the list's spelling. */
function sliceOf(list: readonly Inline[], from: number, to: number): Inline[] {
  let end = 0;
  return list.flatMap((node): Inline[] => {
    const start = end;
    end += spellingOf(node).length;
    if (end <= from || start >= to || from === to) return [];
    return [node.t === "Str" ? { t: "Str", c: node.c.slice(Math.max(0, from - start), to - start) } : node];
  });
}
