import { attributeOf, closest, findAttribute } from "../../page/element.js";
import { kindOfLabel, type Paragraph, pieceOf, textOfToken, type WordToken } from "./paragraph.js";

/** What may stand between a word such as "Figures" and one of its numbers. */
const IN_LIST = /^(?:[.,(–-]|and|or|to|und|et|[A-Z]?\d[\d.]*[a-z]?)$/;
const LONGEST_LIST = 12;

/** The new numbers of sections, figures and tables, by which a reference that has only followed them is known. */
export class Renumbering {
  private readonly moves = new Set<string>();

  note({ label: old }: Paragraph, { label: now }: Paragraph): void {
    if (old && now) this.moves.add(`${now.kind} ${old.number} ${now.number}`);
  }

  /** Whether `old` and the new text's token at `at` are numbers that refer to the same thing. */
  follows(old: WordToken, tokens: readonly WordToken[], at: number): boolean {
    const now = tokens[at];
    // Only one of the two versions may have taken the number for a label.
    if (now && textOfToken(now) === textOfToken(old) && /^\d/.test(textOfToken(now))) return true;
    const numbersOf = (token?: WordToken): RegExpExecArray | null =>
      /^([A-Z]?\.?\d[\d.-]*)([a-z]?)$/i.exec(token?.key ?? "");
    const [from, to] = [numbersOf(old), numbersOf(now)];
    if (!now || !from || !to || from[2] !== to[2]) return false;
    const target = targetOfToken(now);
    if (target !== undefined && target === targetOfToken(old)) return true;
    let word = at - 1;
    while (word > at - LONGEST_LIST && IN_LIST.test(tokens[word]?.key ?? "")) word--;
    return this.moves.has(`${kindOfLabel(tokens[word]?.key ?? "")} ${from[1] ?? ""} ${to[1] ?? ""}`);
  }
}

/** Whether the numbers that headings start with mostly count up, as "1", "1.1" and "2" do, and "10 mg" and "20 mg" do not. */
export function areSectionNumbers(numbers: readonly string[]): boolean {
  const levels = numbers.map((number) => number.match(/\d+/g)?.map(Number) ?? []);
  const steps = levels.slice(1).filter((own, at) => {
    const before = levels[at] ?? [];
    const level = own.findIndex((count, index) => count !== before[index]);
    return own[level] === (before[level] ?? 0) + 1 && own.slice(level + 1).every((count) => count <= 1);
  });
  return steps.length > 0 && 2 * steps.length >= numbers.length - 1;
}

/** The works that a citation names, or the part of the document that a short link points to. */
function targetOfToken(token: WordToken): string | undefined {
  const around = pieceOf(token)?.element;
  const link = closest(around, ({ kind }) => kind.name === "a");
  const address = link && attributeOf(link, "href");
  if (
    link &&
    address?.includes("#") &&
    !address.includes("//") &&
    link.contentEnd - link.contentStart < 120
  ) {
    return address;
  }
  const citation = closest(around, (element) => findAttribute(element, "data-cites") !== undefined);
  // A citation with words in it may have a year or a page that has really changed.
  const isNumeric =
    /^\d{1,3}$/.test(token.key) &&
    !/\p{L}\.\s?$/u.test(token.paragraph.block.text.slice(Math.max(0, token.start - 3), token.start));
  return citation && isNumeric ? attributeOf(citation, "data-cites") : undefined;
}
