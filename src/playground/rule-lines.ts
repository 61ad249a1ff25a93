import { HighlightError } from "../base/diagnostics.js";
import { RUN_OPTIONS } from "../base/options/catalog.js";
import type { TableRule } from "../base/options/options.js";

/** Stands for the rules editor where a place names a file. */
export const RULES_FILE = "--rule";

export const MATCHES_FILE = "--match";

export interface RuleLine {
  entry: string | TableRule;
  /** The rule without its table. */
  source: string;
  line: number;
  /** Where `source` starts in the line, or 1 where JSON's escapes hide it. */
  column: number;
}

/** A rule for some tables only is written as in a JSON config file. */
export function writeRuleLines(rules: readonly (string | TableRule)[]): string {
  const lineOf = (rule: string | TableRule): string =>
    typeof rule === "string" ? rule.trim().replace(/[\r\n]+/g, " ") : JSON.stringify(rule);
  return rules.map((rule) => `${lineOf(rule)}\n`).join("");
}

export function readRuleLines(text: string): RuleLine[] {
  return text.split("\n").flatMap((lineText, index) => {
    const [rule, line] = [lineText.trim(), index + 1];
    if (rule === "") return [];
    const entry = rule.startsWith("{") ? readTableRule(rule, line) : rule;
    const source = typeof entry === "string" ? entry : entry.rule;
    return { entry, source, line, column: Math.max(0, lineText.indexOf(source)) + 1 };
  });
}

export function readMatchLines(text: string): RuleLine[] {
  return text.split("\n").flatMap((lineText, index) => {
    const source = lineText.trim();
    return source === ""
      ? []
      : { entry: source, source, line: index + 1, column: lineText.indexOf(source) + 1 };
  });
}

function readTableRule(json: string, line: number): TableRule {
  try {
    const entry: unknown = JSON.parse(json);
    if (RUN_OPTIONS.rules.type.accepts(entry)) return entry as TableRule;
  } catch {
    // The example below helps more than the parser's message.
  }
  const reason = 'a rule for some tables is written {"table": "#sales", "rule": "n > 3 => #bgred"}';
  throw new HighlightError("invalid-rule", reason, { file: RULES_FILE, line, column: 1 });
}
