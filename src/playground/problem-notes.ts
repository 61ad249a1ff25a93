import {
  excerpt,
  formatPlace,
  HighlightError,
  messageOf,
  type Place,
  type Warning,
} from "../base/diagnostics.js";
import { displayPath } from "../base/files/paths.js";
import { createLocator } from "../base/positions.js";
import { nameOf } from "../highlights/tables/applying/problems.js";
import { parseRule } from "../highlights/tables/rules/parser.js";
import { RuleError } from "../highlights/tables/rules/rule-syntax.js";
import type { EditorId, Problem } from "./protocol.js";
import { MATCHES_FILE, type RuleLine, RULES_FILE } from "./rule-lines.js";
import type { EditedStyle } from "./styles.js";

/** Finds the editor and the line for what the pipeline reports. */
export class ProblemPlacer {
  private readonly editors = new Map<string, EditorId>();

  constructor(
    private readonly file: string,
    private readonly text: string,
    styles: readonly EditedStyle[],
    private readonly rules: readonly RuleLine[],
    private readonly matches: readonly RuleLine[],
  ) {
    this.editors.set(file, "text").set(RULES_FILE, "rules").set(MATCHES_FILE, "matches");
    for (const { editor, source } of styles) this.editors.set(source.origin.file ?? "", `styles-${editor}`);
  }

  warning({ message, ...place }: Warning): Problem {
    return this.placed("warning", message, place);
  }

  /** The pipeline gives no place for a missing column, table or text, so the line that names it is looked up. */
  unmatched({ message }: Warning): Problem {
    const match = this.placeOfMatchIn(message);
    if (match) return this.placed("warning", message, match);
    const rule = this.rules.find(
      ({ entry, source }) =>
        parseRule(source).names.some((name) => message.includes(`the column ${nameOf(name)}`)) ||
        (typeof entry !== "string" && message.includes(`matches "${entry.table ?? ""}"`)),
    );
    return this.placed("warning", message, rule ? { ...rule, file: RULES_FILE } : {});
  }

  error(error: unknown): Problem {
    if (error instanceof RuleError) return this.placed("error", error.reason, this.placeOfRule(error));
    if (error instanceof HighlightError) {
      const match = error.code === "runaway-match" ? this.placeOfMatchIn(error.reason) : undefined;
      if (match) return this.placed("error", error.reason.replace("stopped here", "stopped"), match);
      return this.placed("error", error.reason, error);
    }
    return { level: "error", message: `this could not be rendered: ${messageOf(error)}` };
  }

  private placeOfMatchIn(message: string): Place | undefined {
    const match = this.matches.find(({ source }) => message.includes(` ${excerpt(source)} `));
    return match && { file: MATCHES_FILE, line: match.line, column: match.column };
  }

  private placeOfRule({ source, offset }: RuleError): Partial<Place> {
    const rule = this.rules.find((candidate) => candidate.source === source);
    if (rule) return { file: RULES_FILE, line: rule.line, column: rule.column + offset };
    const match = this.matches.find((candidate) => candidate.source === source);
    if (match) return { file: MATCHES_FILE, line: match.line, column: match.column + offset };
    const inFrontMatter = this.text.indexOf(source);
    return inFrontMatter < 0 ? {} : createLocator(this.text)(inFrontMatter + offset);
  }

  private placed(level: Problem["level"], message: string, { file, line, column }: Partial<Place>): Problem {
    const editor = this.editors.get(file ?? this.file);
    if (editor && line !== undefined) return { level, message, at: { editor, line, column: column ?? 1 } };
    const place = formatPlace({ file: file && displayPath(file), line, column });
    return { level, message: place ? `${place}: ${message}` : message };
  }
}
