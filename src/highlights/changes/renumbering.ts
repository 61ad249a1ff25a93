import { attributeOf, closest, findAttribute } from "../../page/element.js";
import { kindOfLabel, type Paragraph, pieceOf, textOfToken, type WordToken } from "./paragraph.js";

/** What may stand between a word such as "Figures" and one of its numbers. */
const IN_LIST = /^(?:[.,(–-]|and|or|to|und|et|[A-Z]?\d[\d.]*[a-z]?)$/;
const LONGEST_LIST = 12;
const EQUATION = "equation";
const EQUATION_KIND = /^eq[uns]?$/;

/** The new numbers of sections, figures, tables and equations, by which a reference that has only followed them is known. */
export class Renumbering {
  private readonly moves = new Set<string>();

  note(old: Paragraph, now: Paragraph): void {
    if (old.label && now.label) this.moves.add(`${now.label.kind} ${old.label.number} ${now.label.number}`);
    if (old.equationNumbers.length !== now.equationNumbers.length) return;
    for (const [at, number] of now.equationNumbers.entries()) {
      this.moves.add(`${EQUATION} ${old.equationNumbers[at] ?? ""} ${number}`);
    }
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
    const move = `${from[1] ?? ""} ${to[1] ?? ""}`;
    const kind = kindOfLabel(tokens[word]?.key ?? "");
    return (
      this.moves.has(`${kind} ${move}`) ||
      ((EQUATION_KIND.test(kind) || isBareReference(tokens, at)) && this.moves.has(`${EQUATION} ${move}`))
    );
  }
}

/** As in "by (3.1)". After a number, as in "12.5 (3.1)", it is a statistic. */
function isBareReference(tokens: readonly WordToken[], at: number): boolean {
  const [word, opener, , closer] = [-2, -1, 0, 1].map((step) => tokens[at + step]?.key ?? "");
  return opener === "(" && closer === ")" && /^\p{L}+$/u.test(word ?? "");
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
