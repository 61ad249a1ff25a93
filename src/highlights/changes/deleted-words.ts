import { attributeOf } from "../../page/element.js";
import { decodeText } from "../../page/text.js";
import { NOTE_MARK, OBJECT } from "../prose/text-blocks.js";
import { pieceOf, textOfToken, type WordToken } from "./paragraph.js";
import { signOfBox } from "./version.js";

/* What the tokens that are gone say, as plain text. */

export function deletedTextOf(tokens: readonly WordToken[], oldSource: string): string {
  return tokens.map((token, at) => spaceBetween(tokens[at - 1], token) + wordsFor(token, oldSource)).join("");
}

/** A formula is shown by its source, and a picture by its description. */
function wordsFor(token: WordToken, oldSource: string): string {
  const text = textOfToken(token);
  if (text === NOTE_MARK) return "";
  const piece = text === OBJECT ? pieceOf(token) : undefined;
  const element = piece?.element;
  if (!element) return text;
  const { start, end } = piece.kind === "element" ? element.content : piece;
  const content = oldSource.slice(start, end);
  const tex =
    /<annotation[^>]*>([^<]*)/.exec(content)?.[1] ??
    (element.kind.name === "svg" ? "" : content.replace(/<[^>]*>/g, ""));
  // Without its delimiters, no script on the page takes the source for a formula.
  const shown = decodeText(tex)
    .trim()
    .replace(/^(?:\\[([]|\$+)|(?:\\[)\]]|\$+)$/g, "")
    .replace(/\s+/g, " ");
  return shown || (signOfBox(element) ?? `[${attributeOf(element, "alt") || "picture"}]`);
}

/** A note's mark has no words, and the description of a redrawn picture has not been removed. */
export function needsNoWords(removed: readonly WordToken[], added: readonly WordToken[]): boolean {
  const descriptionOf = (token: WordToken | undefined): string | undefined => {
    const element = token && pieceOf(token)?.element;
    return element?.kind.name === "img" ? (attributeOf(element, "alt") ?? "") : undefined;
  };
  return removed.every((token, at) => {
    const description = descriptionOf(token);
    return (
      textOfToken(token) === NOTE_MARK ||
      (description !== undefined && description === descriptionOf(added[at]))
    );
  });
}

export function spaceBetween(before: WordToken | undefined, after: WordToken | undefined): string {
  if (!before || !after) return "";
  if (before.paragraph !== after.paragraph) return " ";
  const between = before.paragraph.block.text.slice(before.end, after.start);
  // Words that must not be shown may lie between the two.
  return /\S/.test(between) ? " " : between;
}
