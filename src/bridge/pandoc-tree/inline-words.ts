import { decodeText, escapeHtml } from "../../page/text.js";
import type { Inline } from "./pandoc-nodes.js";

/** White space within a word is written as a reference, so that `readWords` does not split the word there. */
export function writeWord(word: string): string {
  return escapeHtml(word).replace(/[ \n\r]/g, (space) => `&#${space.charCodeAt(0)};`);
}

export function readWords(html: string): Inline[] {
  return Array.from(html.matchAll(/[^ \n]+|[ \n]/g), ([part]): Inline => {
    if (part === " " || part === "\n") return { t: part === " " ? "Space" : "SoftBreak" };
    return { t: "Str", c: decodeText(part) };
  });
}

export function writeFormula(tex: string): string {
  return `\\(${tex}\\)`;
}
