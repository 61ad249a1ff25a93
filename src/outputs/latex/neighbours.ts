// A citation or a TeX command may act on the space and the punctuation beside it, which our groups would hide.

import { type Inline, isSpace } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { isBoxableTex, texOf } from "./boxable.js";
import { command, group, latexInline } from "./commands.js";
import { breaksWithin } from "./writing-systems.js";

/** In French, babel replaces the space before these signs. */
const HIGH_PUNCTUATION = /^[:;!?»]+[.,)]*$/;
/** \xspace adds no space before these. */
const CLOSE_PUNCTUATION = /^[,.'’/?;:!)\u00a0–—-]/;
const OPEN_COMMAND = /\\[a-z]+\s+$/i;
const CITATION = /^\\[a-z]*cite[a-z]*\b[^]*\}$/i;
const MOVABLE = /^[.,;:]/;

/** Whether a node may act on its neighbours. */
export function isTouchy(node: Inline | undefined): boolean {
  if (node?.t === "Str") return HIGH_PUNCTUATION.test(node.c);
  const tex = texOf(node);
  return tex === undefined ? node?.t === "Cite" : isBoxableTex(tex) && !tex.startsWith("\\url");
}

function isShortWord(node: Inline | undefined): boolean {
  return node?.t === "Str" && !breaksWithin(node.c);
}

/** Groups each touchy node with the letters that it touches and the space before, in place. Returns the groups. */
export function joinTouchy(list: Inline[]): Inline[] {
  const groups: Inline[] = [];
  for (let at = 0; at < list.length; at++) {
    if (!isTouchy(list[at])) continue;
    let [start, end] = [at, at + 1];
    if (isShortWord(list[start - 1]) || isSpace(list[start - 1])) start--;
    while (isTouchy(list[end]) || isShortWord(list[end])) end++;
    const run = list.slice(start, end);
    if (needsEnd(list[end - 1], list[end])) run.push(latexInline("\\relax "));
    const joined = group(run);
    list.splice(start, end - start, joined);
    groups.push(joined);
    at = start;
  }
  return groups;
}

/** \xspace adds no space before a brace. So \relax follows a command wherever one of our groups comes next. */
export function endCommands(list: Inline[], getsGroup: (node: Inline) => boolean): void {
  for (let at = list.length - 1; at > 0; at--) {
    const [node, next] = [list[at - 1], list[at]];
    if (next && needsEnd(node, next) && getsGroup(next)) list.splice(at, 0, latexInline("\\relax "));
  }
}

/** Lets a \cite at the end of a passage see the punctuation after the passage, in place. */
export function lendPunctuation(list: Inline[], isPassage: (node: Inline) => boolean): void {
  for (let at = list.length - 1; at > 0; at--) {
    const [passage, next] = [list[at - 1], list[at]];
    if (passage?.t !== "Span" || !isPassage(passage) || next?.t !== "Str" || !MOVABLE.test(next.c)) continue;
    const [content, sign, rest] = [passage.c[1], next.c.charAt(0), next.c.slice(1)];
    if (!CITATION.test(texOf(content.at(-1)) ?? "")) continue;
    content.splice(-1, 0, latexInline(`${command("Cite")}{${sign}}`));
    content.push(latexInline(command("Cited")));
    const unmoved = group([latexInline(command("Unmoved")), group([{ t: "Str", c: sign }])]);
    list.splice(at, 1, unmoved, ...(rest === "" ? [] : [{ t: "Str", c: rest } as const]));
  }
}

function needsEnd(node: Inline | undefined, next: Inline | undefined): boolean {
  if (!next || !OPEN_COMMAND.test(texOf(node) ?? "")) return false;
  const first = next.t === "Span" ? next.c[1][0] : next;
  return first?.t === "Str" ? !CLOSE_PUNCTUATION.test(first.c) : first?.t !== "Note" && !isSpace(first);
}
