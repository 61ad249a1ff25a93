import { proseOf, type ProseStretch, wouldBeAttributes } from "./prose.js";

/** The signs of emphasis, strike and `==marks==`. */
const SIGN = /[*_~=]/;
const LETTER = /[\p{L}\p{M}\p{N}]/u;
/** In Markdown, a tag alone on its line starts a block of HTML, which a marker before it would end. */
const LONE_TAGS = /^(?:<[^<>]*>[ \t]*(?:\n\s*|$))+/;

const TAGS_WITHOUT_TEXT = /<\/?[a-z][\w-]*(?:[\s/][^<>]*)?>/gi;

/** Text to put in place of a stretch, and what to select afterwards. */
export interface Marking extends ProseStretch {
  marked: string;
  selection: ProseStretch;
}

/** Puts markers with this tag around the selected words, or gives the reason why that is not possible. */
export function markSelection(
  text: string,
  selection: ProseStretch,
  tag: string,
  isMarkdown: boolean,
): Marking | string {
  const passages = passagesIn(text, selection, isMarkdown);
  if (typeof passages === "string") return passages;
  // No id has a second #, so a marker with a hex colour is never taken for attributes.
  if (isMarkdown && !tag.includes(":#") && passages.some((passage) => wouldBeAttributes(text, passage))) {
    return "Markdown would take that marker for attributes. Give the colour in hex.";
  }
  const opening = `{${tag} `;
  const start = passages[0]?.start ?? 0;
  let [marked, end] = ["", start];
  for (const passage of passages) {
    marked += `${text.slice(end, passage.start)}${opening}${text.slice(passage.start, passage.end)}}`;
    end = passage.end;
  }
  // The selection must hold whole markers only, or it could not be marked again.
  const [before, after] = passages.length === 1 ? [opening.length, 1] : [0, 0];
  return { start, end, marked, selection: { start: start + before, end: start + marked.length - after } };
}

/** Cuts a selection into passages that markers can enclose without breaking the text's structure. */
function passagesIn(text: string, selection: ProseStretch, isMarkdown: boolean): ProseStretch[] | string {
  const { start, end } = selection.start === selection.end ? wordAt(text, selection.start) : selection;
  const { runs, wholes } = proseOf(text, isMarkdown);
  const passages = runs
    .filter((run) => run.start < end && run.end > start)
    .map((run) => {
      const near = wholes.filter((whole) => whole.start < run.end && whole.end > run.start);
      const around = (offset: number): ProseStretch | undefined =>
        near.find((whole) => whole.start < offset && offset < whole.end);
      const narrowed = ({ start, end }: ProseStretch): ProseStretch =>
        trimmed(text, around(start)?.end ?? start, around(end)?.start ?? end);
      let part = narrowed(trimmed(text, Math.max(run.start, start), Math.min(run.end, end)));
      if (isMarkdown && part.start < part.end) part = narrowed(besideSigns(text, run, part));
      return { ...part, near };
    })
    .filter((part) => /\S/.test(text.slice(part.start, part.end).replace(TAGS_WITHOUT_TEXT, "")));
  if (passages.length === 0) {
    return wholes.some((whole) => whole.start < end && start < whole.end)
      ? "A marker cannot stand inside a tag, an address, code or a formula."
      : "Select some words first. Front matter and code cannot be marked here.";
  }
  const isPaired = passages.every((passage) => hasPairedBraces(text, passage, passage.near));
  return isPaired ? passages : "A marker cannot hold a lone brace.";
}

/**
 * A brace beside `*` or `_` can change what the sign does, so a passage ends on the side where it does not.
 * https://spec.commonmark.org/0.31.2/#left-flanking-delimiter-run
 */
function besideSigns(text: string, run: ProseStretch, part: ProseStretch): ProseStretch {
  const at = (index: number): string => (index < run.start || index >= run.end ? " " : text.charAt(index));
  const settle = (offset: number, isStart: boolean): number => {
    let [from, to] = [offset, offset];
    while (SIGN.test(at(from - 1))) from--;
    while (SIGN.test(at(to))) to++;
    const [signs, before, after] = [text.slice(from, to), at(from - 1), at(to)];
    const [isAfterSpace, isBeforeSpace] = [/\s/.test(before), /\s/.test(after)];
    if (signs === "" || signs === "=") return offset;
    const outward = isStart ? from : to;
    // A brace would turn signs that stand alone into emphasis, unless a space follows the brace.
    if (isAfterSpace && isBeforeSpace) return from;
    if (/^_+$/.test(signs) && LETTER.test(before) && LETTER.test(after)) {
      const word = wordAt(text, offset);
      return isStart ? word.start : word.end;
    }
    const isFirstOfPair = text.slice(run.start, from).split(signs).length % 2 === 1;
    const opens = isAfterSpace || (!isBeforeSpace && isFirstOfPair);
    if (opens !== isStart) return isStart ? to : from;
    const isClear = isStart ? isAfterSpace && offset === to : isBeforeSpace && offset === from;
    return isClear ? offset : outward;
  };
  const lone = LONE_TAGS.exec(text.slice(part.start, part.end))?.[0].length ?? 0;
  const end = part.end - (text[part.end - 1] === "\\" && text[part.end] === "\n" ? 1 : 0);
  return { start: settle(part.start + lone, true), end: settle(end, false) };
}

function wordAt(text: string, offset: number): ProseStretch {
  const isInWord = (index: number): boolean =>
    LETTER.test(text.charAt(index)) ||
    (index > 0 &&
      /^(?:\d[.,]\d|\p{L}['’]\p{L}|[\p{L}\p{N}_]_[\p{L}\p{N}_])$/u.test(text.slice(index - 1, index + 2)));
  let [start, end] = [offset, offset];
  while (isInWord(start - 1)) start--;
  while (isInWord(end)) end++;
  return { start, end };
}

/** Without the white space at its ends. A stretch that ends before it starts stays so. */
function trimmed(text: string, start: number, end: number): ProseStretch {
  while (start < end && /\s/.test(text.charAt(start))) start++;
  while (start < end && /\s/.test(text.charAt(end - 1))) end--;
  return { start, end };
}

/** Braces in code, a formula or a tag do not end a marker. An escaped one does, once it is rendered. */
function hasPairedBraces(
  text: string,
  { start, end }: ProseStretch,
  wholes: readonly ProseStretch[],
): boolean {
  const literals = wholes.filter((whole) =>
    /^(?:[`$]|<[a-z])/i.test(text.slice(whole.start, whole.start + 2)),
  );
  let depth = 0;
  for (const { 0: brace, index } of text.slice(start, end).matchAll(/[{}]/g)) {
    if (literals.some((whole) => whole.start <= start + index && start + index < whole.end)) continue;
    if ((depth += brace === "{" ? 1 : -1) < 0) return false;
  }
  return depth === 0;
}
