import fc from "fast-check";
import { expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { parseRule } from "../../../src/highlights/tables/rules/parser.ts";
import { column } from "../../support/html.js";
import { runs } from "../../support/runs.js";

// | marks where the caret must stand.
it.each([
  ["v > |=> #bgred", /expected a number/],
  ["v >|> 5 => #bgred", /expected a number/],
  ["v > |process.exit(7) => #bgred", /"process.exit" is not a number/],
  ["v > 5|", /expected =>/],
  ["v > 5 =>|", /expected an effect/],
  ["v > 5 => |loud", /expected an effect/],
  ["v |= 5 => #bgred", /==/],
  ["v > 1|,5 => #bgred", /decimal point/],
  ["Unit |price > 5 => #bgred", /quotes/],
  ["v is |mising => #bgred", /missing, max or min/],
  ["v == |NA => #bgred", /is missing/],
  ['v == |"open => #bgred', /not closed/],
  ["(v > 5 |=> #bgred", /expected \)/],
  ["v > 1 and |=> #bgred", /expected a condition/],
  ["v top |0% => #bgred", /above 0%/],
  ["v > |03/04/2024 => #bgred", /day or its month/],
  ["v is max => bold per|", /column, row, table, group or a column/],
  ["v is max => bold |where w > 1", /before the =>/],
  ["v => scale(|blues, log, from 0 to 9)", /above 0/],
  ["v => bar(red, blue, |gold)", /two colours at most/],
  ["v => categories(|rde)", /did you mean "red"/],
  ["v top |0 => #bgred", /whole number/],
  ["col(|0) => #bgred", /whole number/],
  ["v => scale(|red)", /two colours/],
  ["v => scale(red, |blu)", /did you mean "blue"/],
  ["v => scale(|virdis)", /did you mean "viridis"/],
  ["v => scale(blues, |from 1 to 1)", /differ/],
  ["v => bar(|nope)", /unknown colour/],
  ["v > 1 => |#bgrde", /did you mean #bgred/],
  ["v > 1 => #bgred |.mine", /no style defines \.mine/],
  ["v > 1 => |#ff0000", /#bg:/],
])("points at the fault in %s", async (marked, message) => {
  const error = await highlight(column(1), { rules: [marked.replace("|", "")] }).catch((thrown) => thrown);
  const [reason, rule, caret, example] = error.message.split("\n");
  expect([error.code, rule.trim(), caret.indexOf("^") - 2]).toEqual([
    "invalid-rule",
    marked.replace("|", ""),
    marked.indexOf("|"),
  ]);
  expect(reason).toMatch(message);
  expect(example).toMatch(/example: .* => /);
});

it("gives a rule or a clear error for any text", () => {
  const words =
    'v w col(2) "a" ` \' ( ( ) ) , < >= == != = => => and or not in is between contains top missing max row 5 -1.5 10% #bgred .warn #bg: scale( bar( red viridis mid from to where except per table abs( mean() median() starts with duplicate bold categories( log legend 1:30 5kg 2024-01-31 \\ é';
  const nearRules = fc
    .array(fc.constantFrom(...words.split(" ")), { maxLength: 12 })
    .map((list) => list.join(" "));
  fc.assert(
    fc.property(
      fc.oneof(
        nearRules,
        nearRules.map((text) => `${text} => #bgred`),
        nearRules.map((text) => `v => ${text}`),
        fc.string({ unit: "binary" }),
      ),
      (text) => {
        let outcome;
        try {
          outcome = `${parseRule(text).effects.length} effects`;
        } catch (error) {
          outcome = `${error.code} ${error.message}`;
        }
        expect(outcome).toMatch(/^[1-9]\d* effects$|^invalid-rule in a rule, .+\n.*\n +\^\n {2}example: .+$/);
      },
    ),
    runs(3000),
  );
});

// Any of these would take hours if the time grew with the square of the length.
it.each(["a, ", "a to ", "abs(a, ", "where ", "except ", "v > 1 and ", "1", " ", '"'])(
  "ends on a long run of %j",
  (part) => {
    expect(() => parseRule(`${part.repeat(100_000)} => scale(`)).toThrow(/^in a rule/);
  },
);

it("refuses endless nesting without overflowing the stack", () => {
  expect(() => parseRule(`${"(not ".repeat(50_000)}v > 1 => #bgred`)).toThrow(/nested more than 100/);
});

it.each([
  ["red", "write #bgred for a fill, or #colred for the text"],
  ['bold, "gold" in row', "write #bggold for"],
  ["bold tomato3", "write #bgtomato3 for"],
  ["rgb(1 2 3)", "write #bg:rgb(1 2 3) for a fill, or #color:rgb(1 2 3) for"],
  ["bgred", "write #bgred"],
])("=> %s says which tag to write", (effects, advice) => {
  expect(() => parseRule(`v > 0 => ${effects}`)).toThrow(advice);
});
