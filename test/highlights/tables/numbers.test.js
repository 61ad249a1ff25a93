import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evidentMark, markOfLanguage } from "../../../src/highlights/tables/reading/decimal-marks.ts";
import { amountOf, parseNumeral, unitOf } from "../../../src/highlights/tables/reading/numbers.ts";
import { roundAsR } from "../../../src/highlights/tables/applying/rounding.ts";
import { project, tools } from "../../support/project.js";

function parseNumber(text, mark) {
  const numeral = parseNumeral(text);
  return numeral && unitOf(numeral) === undefined ? amountOf(numeral, mark) : undefined;
}

it.each([
  ["1,234.5", 1234.5],
  ["12,34,567", 1234567],
  ["1'234.5", 1234.5],
  ["1 200", 1200],
  [".5", 0.5],
  ["+3", 3],
  ["−3", -3],
  ["–3", -3],
  ["(1,234)", -1234],
  ["($6,234.50)", -6234.5],
  ["$(5)", -5],
  ["(12%)", -12],
  ["-$5", -5],
  ["$-5", -5],
  ["US$ 5", 5],
  ["5 €", 5],
  ["CHF 5", 5],
  ["12%", 12],
  ["1e-3", 0.001],
  ["1.5E+03", 1500],
  ["1.2 × 10^−3", 0.0012],
  ["1.2×10⁻³", 0.0012],
  ["10^3", 1000],
  ["\\(-1.2 \\times 10^{-3}\\)", -0.0012],
  ["0.03***", 0.03],
  ["0.06 .", 0.06],
  ["5†", 5],
  ["5²", 5],
  ["5[1]", 5],
  ["1.1 (0.7)", 1.1],
  ["1.1** (0.7)", 1.1],
  ["12 (34%)", 12],
  ["2 [1.5, 3]", 2],
  ["1.1 ± 0.2", 1.1],
  ["≤5", 5],
  ["-Inf", -Infinity],
  ["１２", 12],
  ["۱۲۳", 123],
  ["১২৪", 124],
  ["١٬٢٣٤٫٥", 1234.5],
  ["𝟏𝟐", 12],
  ["1.2M", 1_200_000],
  ["34K", 34_000],
  ["$1.1B", 1_100_000_000],
  ["£5m", 5_000_000],
  ["2.5 million", 2_500_000],
  ["5 k€", 5000],
  ["7.", 7],
  ["21st", 21],
  ["#3", 3],
  ["0 (NA%)", 0],
  ["p = 0.011", 0.011],
  ["0·03", 0.03],
  ["1.2·10^3", 1200],
  ["▲ 3.2%", 3.2],
  ["▼ 3.2%", -3.2],
  ["▼ -3.2%", -3.2],
  ["3.2% ▼", -3.2],
  ["5.2 ↓", 5.2],
  ["Rp 500", 500],
  ["R 1 200", 1200],
  ["TRY 5", 5],
  ["5 руб.", 5],
  ["500円", 500],
  ["2^10", 1024],
  ["2¹⁰", 1024],
])("reads %s as %d", (text, value) => {
  expect(parseNumber(text, "point")).toBe(value);
});

it.each(["1.234,5", "1 234,5", "1'234,5", "1234,5 €"])("reads %s with a decimal comma", (text) => {
  expect(parseNumber(text, "comma")).toBe(1234.5);
});

it.each([
  "",
  "abc",
  "2024-01-31",
  "31.01.2024",
  "1/2",
  "01/02/2024",
  "12:30",
  "1-2",
  "1.2.3",
  "1,5",
  "1,23,4",
  "1 2",
  "5 kg",
  "R2",
  "ABC 5",
  "10.30 am",
  "0x10",
  "1e",
  "(5",
  "(-3)",
  "--3",
  "Q1",
  "1 (a)",
  "555 1234",
])("does not take %j for a number", (text) => {
  expect(parseNumber(text, "point")).toBeUndefined();
});

it("puts a bound just beyond its number", () => {
  expect(parseNumber("<0.001", "point")).toSatisfy((value) => value < 0.001 && value > 0.000999);
  expect(parseNumber("> 99", "point")).toSatisfy((value) => value > 99 && value < 99.0001);
  expect(parseNumber("<0", "point")).toBeLessThan(0);
});

it("tells which decimal mark digits must have", () => {
  expect(["1,5", "0,123", "1.234.567", "1234,567"].map(evidentMark)).toEqual([
    "comma",
    "comma",
    "comma",
    "comma",
  ]);
  expect(["1.5", "1,234,567", "1,234.567"].map(evidentMark)).toEqual(["point", "point", "point"]);
  expect(["1,234", "1.234", "12", "1 234"].map(evidentMark)).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});

describe.each([
  "en-US",
  "en-IN",
  "de-DE",
  "de-CH",
  "fr-FR",
  "es-ES",
  "pt-BR",
  "sv-SE",
  "nl-NL",
  "pl-PL",
  "tr-TR",
  "ja-JP",
])("what Intl prints in %s", (locale) => {
  const formats = [
    [{ maximumFractionDigits: 2 }, 1],
    [{ minimumFractionDigits: 3 }, 1],
    [{ style: "currency", currency: "EUR" }, 1],
    [{ style: "currency", currency: "USD", currencySign: "accounting" }, 1],
    [{ style: "percent", maximumFractionDigits: 2 }, 100],
    [{ notation: "scientific", maximumFractionDigits: 12 }, 1],
  ].map(([options, divisor]) => [new Intl.NumberFormat(locale, options), divisor]);

  it("is read back", () => {
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(...formats), (cents, [format, divisor]) => {
        const text = format.format(cents / 100 / divisor).replace(/\s/g, " ");
        const mark = evidentMark(parseNumeral(text)?.digits ?? "") ?? markOfLanguage(locale);
        expect(parseNumber(text, mark), text).toBe(cents / 100);
      }),
    );
  });
});

it.skipIf(!tools.rmarkdown)("rounds as the real R does", () => {
  const cases = fc
    .sample(fc.tuple(fc.nat(9999), fc.nat(3)), 2000)
    .map(([count, digits]) => [`${count}5e-${digits + 1}`, digits]);
  const script = 'x <- read.csv("cases.csv", header = FALSE); cat(sprintf("%.4f", round(x$V1, x$V2)))';
  const { stdout } = project({ "cases.csv": `${cases.join("\n")}\n` }).exec(tools.rmarkdown, ["-e", script]);
  expect(cases.map(([value, digits]) => roundAsR(Number(value), digits).toFixed(4))).toEqual(
    stdout.split(" "),
  );
});
