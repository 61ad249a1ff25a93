import { nearMiss } from "../../../base/nearest.js";

/* Other spellings of a column's name. All names here have been through `headerKey`. */

const P_VALUE = /^(?:p[-‐–._]?(?:val(?:ue)?s?|wert)|(?:pr|prob|p)\(?>.{1,12})[*†‡]*$/;
/** SPSS's name. Other tables keep their stars under it, so it is the last choice. */
const SIGNIFICANCE = /^(?:asymp\.|exact)?sig\.?(?:\(.*\))?$/;
const ADJUSTED_P = /^(?:adj(?:usted)?p(?:val(?:ue)?)?|p(?:val(?:ue)?)?adj(?:usted)?)$/;
/** Shorter names that differ by a letter are mostly different words. */
const SHORTEST_SLIP = 6;

/** What `p` finds in a table that has no column of that name, best first. */
export const P_SPELLINGS = [P_VALUE, SIGNIFICANCE];

export function spellsP(key: string): boolean {
  return key === "p" || P_SPELLINGS.some((pattern) => pattern.test(key));
}

/** Whether a header probably means the same: but for punctuation, a unit in brackets, a plural or a typing slip. */
export function isNearName(name: string, header: string): boolean {
  const stemOf = (key: string): string =>
    key
      .replace(/(?<=.)[([].*$/, "")
      .replace(/[\p{P}†‡]/gu, (sign) => (sign === "%" ? sign : ""))
      .replace(/(?<=\p{L}{3})s$/u, "");
  const [a, b] = [stemOf(name), stemOf(header)];
  if (spellsP(name) && (spellsP(header) || ADJUSTED_P.test(b))) return true;
  // `2023` and `2024`, `1.5` and `15`, or `dose (1 mg)` and `dose (2 mg)` differ on purpose.
  if (name.match(/\d+/g)?.join() !== header.match(/\d+/g)?.join() || !/\p{L}/u.test(a)) return false;
  if (a === b) return !(/.[([]/.test(name) && /.[([]/.test(header));
  // A changed letter makes another word, as in `weight` and `height`; so does one at an end, as in `groupb`.
  const isSwap = a.split("").sort().join("") === b.split("").sort().join("");
  const isInside = a.length !== b.length && a[0] === b[0] && a.at(-1) === b.at(-1);
  const isOneSlip = Math.abs(a.length - b.length) <= 1 && nearMiss(a, [b]) !== undefined;
  return a.length >= SHORTEST_SLIP && (isSwap || isInside) && isOneSlip;
}
