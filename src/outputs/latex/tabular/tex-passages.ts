/* The edits within a cell's text: what the core removed or rounded, and the looks of passages. */

import { escapeTex } from "../../../base/escape-tex.js";
import type { Range } from "../../../base/positions.js";
import { type Edit, insertion, replacement } from "../../../page/edits.js";
import type { Appearance } from "../../../styling/appearance/appearance.js";
import type { Stretch } from "../../documents/table-adapter.js";
import { command } from "../commands.js";
import { bandCommand, fontCommands, hasBand, inkOf, paddingOf, penWithin } from "../pen.js";
import type { TexPiece } from "./tex-text.js";

export interface AnsweredPiece {
  piece: TexPiece;
  text: string;
  look: Appearance | undefined;
}

interface Word extends Range {
  isSpace: boolean;
}

/** The order of insertions at one offset. */
export const RANKS = { passageEnd: 0, cellStart: 1, removed: 2, passageStart: 3, cellEnd: 4 };
/** TeX's own no-break spaces. */
const SPACES: Record<string, string | undefined> = { "\u00A0": "~", "\u202F": "\\," };
const ENDS_IN_COMMAND = /\\[a-z]+$/i;
/** After `\\` or a rule, TeX would take these for the start of an argument. */
const STARTS_ARGUMENT = /^\s*[[*]/;
const NEAR = 40;

export function textEdits(answered: readonly AnsweredPiece[], source: string): Edit[] {
  const edits: (Edit & { isInMath: boolean })[] = [];
  for (const { piece, text } of answered) {
    if (piece.isLayout || (text === piece.text && !piece.isBareHash)) continue;
    const isInMath = piece.isInMath === true;
    const escaped = asTex(text);
    const spelt = isInMath ? escaped.replace(/(?<!\\),/g, "{,}") : escaped;
    const last = edits.at(-1);
    if (last?.end === piece.start) Object.assign(last, { end: piece.end, text: last.text + spelt });
    else edits.push({ ...replacement(piece, spelt), isInMath });
  }
  return edits.map(({ start, end, text, isInMath }) => {
    const [before, after] = [source.slice(Math.max(0, start - NEAR), start), source.slice(end, end + NEAR)];
    const runsOn = ENDS_IN_COMMAND.test(before) && /^[a-z ]/i.test(text + after);
    const mustPart = runsOn || (text === "" && (isInMath || STARTS_ARGUMENT.test(after)));
    return replacement({ start, end }, mustPart ? `{}${text}` : text);
  });
}

/** Words of the earlier version, beside the piece, or beside the formula that holds it. */
export function removedEdit(piece: TexPiece, { start, text }: Stretch, look: Appearance): Edit {
  const pen = penWithin({}, look);
  const color = look.color && !inkOf(pen) ? command("Color", look.color) : "";
  const words = (text.match(/[ \n]+|[^ \n]+/g) ?? []).map((word) => {
    if (!hasBand(pen)) return asTex(word);
    return /^[ \n]/.test(word) ? `{${command("Space")}{} }` : `{${command("Word")}{}${asTex(word)}}`;
  });
  const tex = `{{${color}${bandCommand(pen)}${rawFontCommands(look)}{}${words.join("")}}}`;
  return insertion((piece.atom ?? piece)[start === 0 ? "start" : "end"], tex, RANKS.removed);
}

function asTex(text: string): string {
  return escapeTex(text, "<>|").replace(/[\u00A0\u202F]/g, (space) => SPACES[space] ?? space);
}

/** A passage is wrapped in stretches that no brace or command of the table's interrupts. */
export function passageEdits(answered: readonly AnsweredPiece[], changes: readonly Edit[]): Edit[] {
  const runs: { look: Appearance; words: Word[] }[] = [];
  let reached = 0;
  for (const { piece, text, look } of answered) {
    if (!look || text === "" || piece.isLayout) continue;
    const { start, end } =
      piece.atom ?? changes.find((edit) => edit.start <= piece.start && piece.start < edit.end) ?? piece;
    if (start < reached) continue;
    const isSpace = !piece.atom && text === " ";
    const run = runs.at(-1);
    const word = run?.look === look && start === reached ? run.words.at(-1) : undefined;
    if (!word) runs.push({ look, words: [{ start, end, isSpace }] });
    else if (word.isSpace === isSpace) word.end = end;
    else run?.words.push({ start, end, isSpace });
    reached = end;
  }
  return runs.flatMap(({ look, words }) => {
    const pen = penWithin({}, look);
    const color = look.color && !inkOf(pen) ? command("Color", look.color) : "";
    const [, right, , left] = paddingOf(look);
    const pad = (width: number | undefined): string =>
      width ? `{${command("Word")}${command("Pad", width)}}` : "";
    return words.flatMap(({ start, end, isSpace }, at) => {
      const [open, close] = hasBand(pen)
        ? [isSpace ? `{${command("Space")}{}` : `{${command("Word")}`, "}"]
        : ["", ""];
      // tabularray strips one pair of braces from a cell. The last pair keeps a space from following a command's name.
      const first = at === 0 ? `{{${color}${bandCommand(pen)}${rawFontCommands(look)}${pad(left)}{}` : "";
      const last = at === words.length - 1 ? `${pad(right)}}}` : "";
      return [
        insertion(start, first + open, RANKS.passageStart),
        insertion(end, close + last, RANKS.passageEnd),
      ];
    });
  });
}

/** Packages set numbers as formulas or with siunitx, and neither follows the text's font unless told. */
export function rawFontCommands(look: Appearance): string {
  const fonts = fontCommands(look);
  return fonts && fonts + command("Numbers", Number(fonts.includes("\\bfseries")));
}
