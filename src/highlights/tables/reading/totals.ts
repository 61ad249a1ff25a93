import { lazy, memoize } from "../../../base/lazy.js";

/* A total is known by its label, together with its place or with figures that add up. A firm may be called Total. */

const WORDS =
  `total totals totale totali totales totais totaal totalt totaux sum sums somme summe summa suma soma
  all overall gesamt insgesamt zusammen alle ensemble tous toutes todos todas tutti yhteensä razem ogółem celkem spolu
  összesen toplam jumlah итого всего усього разом всього σύνολο المجموع الإجمالي مجموع סה"כ कुल σ ∑
  合计 合計 总计 總計 总数 総計 計 全体 계 합계 총계 전체`.split(/\s+/);
const PHRASES = ["i alt", "tổng", "tổng cộng", "row total", "column total"];
const EXACT = new Set([...WORDS, ...PHRASES]);
/** Labels that mean a total wherever they stand. */
const CERTAIN =
  /^(?:sub-? ?tota(?:le?|al)s?|grand[- ]?total|sous-total|total g[eé]n[eé]ral|zwischensumme|gesamtsumme|gesamtergebnis|小计|小計|소계)$/;
const STATISTIC = /^(?:mean|count|size|min|max|median|std)$/;
/** Rounding may put a sum off by this share at most. */
const TOLERANCE = 0.01;

/** A row or a column. */
export interface Line {
  /** The texts that could name the line. */
  labels: string[];
  /** Set for the first and the last line of a table or group. */
  edge: "first" | "last" | undefined;
  /** A subtotal includes no line before this one. */
  startsGroup: boolean;
}

/** A figure, and how far rounding may have moved it. */
export interface Addend {
  amount: number;
  error: number;
}

type Naming = "certain" | "exact" | "partly";

/** The lines that are totals. `figuresOf` gives one line's figures, in order along the line. */
export function findTotals(
  lines: readonly Line[],
  figuresOf: (line: number) => (Addend | undefined)[],
): Set<number> {
  const named = lines.flatMap(({ labels }, index) => {
    const [match] = labels.flatMap((label) => namingOf(label) ?? []);
    return match ? { index, ...match } : [];
  });
  const isCandidate = new Set(named.map(({ index }) => index));
  const addsUp = lazy(() => sumsAmong(lines, isCandidate, figuresOf));
  // Beside `mean` or `count`, a `sum` is one more statistic.
  const isAggregation = lazy(() => lines.some(({ labels }) => labels.some((label) => STATISTIC.test(label))));
  const isGreatest = (index: number): boolean => {
    const own = figuresOf(index);
    const isBelow = (figure: Addend | undefined, place: number): boolean =>
      !figure || figure.amount <= (own[place]?.amount ?? Infinity);
    return lines.every((_, other) => isCandidate.has(other) || figuresOf(other).every(isBelow));
  };
  const hasPlace = ({ index, naming, label }: (typeof named)[number]): boolean => {
    const edge = lines[index]?.edge;
    if (naming === "exact") return edge !== undefined && !(label === "sum" && isAggregation());
    // In the first line, `World total` is a total, but `Total cholesterol` is a measurement.
    const isOuter = index === 0 || index === lines.length - 1;
    return isOuter && (edge === "last" ? /^total | total$/ : / total$/).test(label) && isGreatest(index);
  };
  const confirmed = named.filter(
    (line) => line.naming === "certain" || hasPlace(line) || addsUp().has(line.index),
  );
  // One label means one thing throughout a table.
  const labels = new Set(confirmed.map(({ label }) => label));
  return new Set(named.filter(({ label }) => labels.has(label)).map(({ index }) => index));
}

export function namesTotal(label: string): boolean {
  return namingOf(label) !== undefined;
}

const namingOf = memoize((text): { label: string; naming: Naming } | undefined => {
  if (text.length > 80) return undefined;
  const label = text
    .toLowerCase()
    .replace(/^\((.*)\)$/, "$1")
    .replace(/\(.*|,? n ?=.*|[\s:.*†]+$/g, "")
    .trim();
  if (CERTAIN.test(label)) return { label, naming: "certain" };
  if (EXACT.has(label)) return { label, naming: "exact" };
  const hasTotalWord = label.split(/[\s,:_]+/).some((word) => EXACT.has(word) || CERTAIN.test(word));
  return hasTotalWord ? { label, naming: "partly" } : undefined;
});

/** The candidates that equal the sum of the other lines before or after them, in their group or in the whole table. */
function sumsAmong(
  lines: readonly Line[],
  candidates: ReadonlySet<number>,
  figuresOf: (line: number) => (Addend | undefined)[],
): Set<number> {
  const found = new Set<number>();
  for (const step of [1, -1]) {
    const sums = { sinceTotal: new Sums(), sinceGroup: new Sums(), all: new Sums() };
    for (let index = step > 0 ? 0 : lines.length - 1; index >= 0 && index < lines.length; index += step) {
      const figures = figuresOf(index);
      if (lines[step > 0 ? index : index + 1]?.startsGroup || !figures.some(Boolean)) {
        sums.sinceGroup = new Sums();
      }
      if (!candidates.has(index)) {
        for (const sum of Object.values(sums)) sum.add(figures);
        continue;
      }
      if (Object.values(sums).some((sum) => sum.matches(figures))) found.add(index);
      sums.sinceTotal = new Sums();
    }
  }
  return found;
}

class Sums {
  private readonly sums: ((Addend & { count: number }) | undefined)[] = [];

  add(figures: readonly (Addend | undefined)[]): void {
    figures.forEach((figure, place) => {
      if (!figure) return;
      const sum = (this.sums[place] ??= { amount: 0, error: 0, count: 0 });
      sum.amount += figure.amount;
      sum.error += figure.error;
      sum.count++;
    });
  }

  /** A quarter of the figures must match: the others may be means or rates, but one match among many may be chance. */
  matches(figures: readonly (Addend | undefined)[]): boolean {
    const verdicts = figures.flatMap((figure, place) => {
      const sum = this.sums[place];
      if (!figure || !sum || sum.count < 2 || figure.amount === 0) return [];
      const allowed = Math.min(sum.error + figure.error, Math.abs(figure.amount) * TOLERANCE);
      return Math.abs(sum.amount - figure.amount) <= allowed;
    });
    return verdicts.includes(true) && verdicts.filter(Boolean).length * 4 >= verdicts.length;
  }
}
