import { memoize } from "../../../base/lazy.js";
import type { Cell, Row } from "./grid.js";
import { headerKey } from "./row-shapes.js";
import type { Table } from "./table.js";

/* Under a model's coefficients stand its N, R² and AIC, in the same columns. The patterns here are for `lettersOf`. */

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().split(/\s+/).join("|")})$`, "u");

/** As the packages for models write it, and no other table does. */
const MODELS_COUNT = anyOf("(?:num|no|n)obs");
const COUNT = anyOf(`n obs (?:num|no|n|number)?(?:of)?(?:obs|observations) samplesize
  beobachtungen fallzahl observaciones observações osservazioni`);
const FIT =
  anyOf(String.raw`\p{L}{0,20}r(?:2|sq|squared?)(?:adj|adjusted|within|pseudo|marg|cond|tjur|nagelkerke|mcfadden|r2).{0,30}
  (?:adj|adjusted|pseudo|within|overall|between|multiple|marginal|conditional|mcfaddens?|nagelkerkes?)?r(?:2|sq|squared?)
  aicc? bic dic waic looic elpd icc rmse rootmse (?:akaike|bayesian)inf.{0,20} 2?log(?:pseudo)?lik(?:elihood)?
  (?:null|residual)deviance residual(?:stderror|standarderror|se|df) fstat(?:istic)? (?:wald|lr|score|logrank)(?:test|chi2)
  (?:num|no|number)(?:of)?(?:groups|events|clusters).{0,40}`);
/** These could also name a variable, so they count only next to the labels above. */
const MAYBE_FIT = anyOf("f r df p pvalue statistic sigma σ2? τ00.* deviance ll chi2 χ2 events");
const INTERCEPT = anyOf("intercept constant cons const konstante constante");
const ESTIMATE = anyOf(
  String.raw`estimates? coef(?:ficients?)? beta β (?:log)?(?:or|hr|irr) (?:odds|hazard)ratios? expbeta`,
);

/** A row's number or a part's name may come before its label. */
const LABEL_COLUMNS = 3;
/** A table is read in full only if one of its last rows has a label of fit. */
const LAST_ROWS = 30;

interface Entry {
  row: Row;
  key: string;
  kind: "count" | "fit" | "maybe" | "other";
  /** The row's numbers. */
  figures: Cell[];
  /** A standard error or the like stands under a number, or in brackets behind it. */
  spread: "below" | "behind" | undefined;
}

const namesFit = memoize((label) => {
  const key = lettersOf(label);
  return COUNT.test(key) || FIT.test(key);
});

/** The rows of a model's table that describe the model and are no coefficients. Any other table has none. */
export function fitRowsOf(table: Table): Set<Row> {
  const { rows } = table;
  if (!rows.slice(-LAST_ROWS).some((row) => namesFit(labelOf(table, row)))) return new Set();
  const entries = withoutNamesakes(entriesOf(table), table);
  const fit = new Set(findFit(entries));
  const estimates = entries.filter((entry) => !fit.has(entry) && entry.figures.length > 0);
  if (!isModel(table, estimates, [...fit])) return new Set();
  return new Set([...fit].map(({ row }) => row));
}

/** A table of metrics may have an AIC, and one of elements an N. Only a model has coefficients beside these. */
function isModel(table: Table, estimates: readonly Entry[], fit: readonly Entry[]): boolean {
  const hasStars = (cell: Cell): boolean => /[.,]\d+\)? ?\*/.test(table.contentOf(cell).fullText);
  const isOfModel = ({ key, spread, figures }: Entry): boolean =>
    INTERCEPT.test(key) || spread === "below" || figures.some(hasStars);
  const isModelsHeader = (text: string): boolean => text === "(1)" || ESTIMATE.test(lettersOf(text));
  const hasBoth = fit.some(({ kind }) => kind === "count") && fit.some(({ kind }) => kind === "fit");
  return (
    estimates.length > 0 &&
    (estimates.some(isOfModel) ||
      fit.some(({ key }) => MODELS_COUNT.test(key)) ||
      table.labels.allTexts().some(isModelsHeader) ||
      (hasBoth && estimates.some(({ spread }) => spread === "behind")))
  );
}

/** Authors add rows of their own, such as `Mean of y`, so a block of fit runs until the next panel's coefficients. */
function findFit(entries: readonly Entry[]): Entry[] {
  const fit: Entry[] = [];
  const isCertain = ({ kind, spread }: Entry): boolean => (kind === "count" || kind === "fit") && !spread;
  const startsPanel = (entry: Entry, index: number): boolean =>
    entry.kind === "other" &&
    entry.key !== "" &&
    (entry.spread !== undefined ||
      INTERCEPT.test(entry.key) ||
      // Without spreads, only a heading shows a new panel, and it ends in fit rows of the same names.
      (entry.row.index > (entries[index - 1]?.row.index ?? 0) + 1 &&
        entries.slice(index, index + LAST_ROWS).some((later) => isCertain(later) && seen.has(later.key))));
  const seen = new Set<string>();
  let above: Entry[] = [];
  let isInBlock = false;
  entries.forEach((entry, index) => {
    if (isInBlock && startsPanel(entry, index)) isInBlock = false;
    if (!isInBlock && isCertain(entry) && above.some(({ figures }) => figures.length > 0)) {
      for (const each of leadIn(above)) fit.push(each);
      [isInBlock, above] = [true, []];
    }
    if (isInBlock || (isCertain(entry) && above.length === 0)) fit.push(entry);
    else above.push(entry);
    if (isInBlock) seen.add(entry.key);
  });
  return fit;
}

/** The rows before a block's first certain label that belong to it, such as `Controls | Yes`. */
function leadIn(above: readonly Entry[]): Entry[] {
  const hasSpreads = above.some(({ spread }) => spread === "below");
  const last = above.findLastIndex(
    ({ kind, key, spread }) =>
      spread !== undefined || INTERCEPT.test(key) || (!hasSpreads && kind !== "maybe"),
  );
  return last < 0 ? [] : above.slice(last + 1).filter(({ key }) => key !== "");
}

/** Some variables are only named like fit: R2 among R1 and R3, one in a correlation matrix, or N before P and K. */
function withoutNamesakes(entries: readonly Entry[], table: Table): Entry[] {
  const headers = new Set(table.labels.allTexts().map(lettersOf));
  const isMatrix = entries.filter(({ key }) => headers.has(key)).length > entries.length / 2;
  const isNumbered = entries.some(({ key }) => key === "r1" || key === "r3");
  const hasSpreads = entries.some(({ spread }) => spread === "below");
  return entries.map((entry, index) => {
    const { key, row } = entry;
    const next = entries[index + 1];
    const isAmongVariables =
      !hasSpreads && (next?.kind === "other" || next?.key === "p") && next.row.index === row.index + 1;
    const isVariable =
      (isMatrix && headers.has(key)) || (key === "r2" && isNumbered) || (key === "n" && isAmongVariables);
    return isVariable ? { ...entry, kind: "other" } : entry;
  });
}

function entriesOf(table: Table): Entry[] {
  return table.rows.map((row, index): Entry => {
    const key = lettersOf(labelOf(table, row));
    const figures = row.own.filter((cell) => cell.column > 0 && table.valueOf(cell).kind === "number");
    const texts = figures.map((cell) => table.contentOf(cell).text);
    const hasSpreadBelow = ({ column }: Cell): boolean => {
      const below = table.rows[index + 1]?.slots[column];
      return below !== undefined && table.column(below.column).isSpread(below);
    };
    const isBehind = texts.some((text) => /\d[ *]*(?:[([][-−\d.]|±)/.test(text));
    const spread = figures.some(hasSpreadBelow) ? "below" : isBehind ? "behind" : undefined;
    // A coefficient called N has decimals.
    const isCount =
      COUNT.test(key) && (key !== "n" || texts.every((text) => /^[1-9]\d*(?:\D\d{3})*$/.test(text)));
    const kind = isCount ? "count" : FIT.test(key) ? "fit" : MAYBE_FIT.test(key) ? "maybe" : "other";
    return { row, key, kind, figures, spread };
  });
}

function labelOf(table: Table, { own }: Row): string {
  const cell = own.find((each, index) => {
    const text = each.column < LABEL_COLUMNS ? table.contentOf(each).text : "";
    return /\p{L}/u.test(text) && (index === 0 || !/[=\d]/.test(text));
  });
  const label = cell ? table.contentOf(cell).fullText : "";
  return label.length < 80 ? label : "";
}

/** Only the letters and digits: `Num. obs.` is `numobs`. */
function lettersOf(text: string): string {
  return headerKey(text).replace(/[^\p{L}\p{N}]/gu, "");
}
