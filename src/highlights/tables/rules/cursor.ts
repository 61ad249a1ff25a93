import { excerpt } from "../../../base/diagnostics.js";
import { formOf, quantityOf } from "../reading/values.js";
import { RULE, ruleError } from "./rule-syntax.js";

const WORD = /[^\s,()<>=!≤≥≠"'`“”‘’]+/y;
const GROUPED_NUMBER = /[-−+]?\p{Sc}?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?[%\p{Sc}]?(?![\w.])/uy;
/** Word processors turn straight quotes into curly ones. */
const QUOTED = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|`([^`]*)`|“([^”]*)”|‘([^’]*)’/sy;

/** Reads a rule from left to right. Each `take` skips white space, and moves on only after a match. */
export class RuleCursor {
  private position = 0;

  constructor(
    readonly source: string,
    private readonly grammar = RULE,
  ) {}

  /** Where the next token starts. */
  get offset(): number {
    while (/\s/.test(this.source.charAt(this.position))) this.position++;
    return this.position;
  }

  get isAtEnd(): boolean {
    return this.offset === this.source.length;
  }

  /** `pattern` must be sticky. */
  peek(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.source) ?? undefined;
  }

  take(pattern: RegExp): string | undefined {
    const text = this.peek(pattern)?.[0];
    this.position += text?.length ?? 0;
    return text;
  }

  takeSign(sign: string): boolean {
    const isNext = this.source.startsWith(sign, this.offset);
    if (isNext) this.position += sign.length;
    return isNext;
  }

  peekWord(): string | undefined {
    return this.peek(WORD)?.[0];
  }

  takeWord(): string | undefined {
    return this.take(WORD);
  }

  /** A word, or a number with commas between its thousands. Not for lists, where a comma separates. */
  takeValue(): string | undefined {
    return this.take(GROUPED_NUMBER) ?? this.takeWord();
  }

  takeKeyword(keyword: string): boolean {
    return this.peekWord()?.toLowerCase() === keyword && this.takeWord() !== undefined;
  }

  takeQuoted(): string | undefined {
    const quoted = this.take(QUOTED);
    if (quoted === undefined && this.peek(/["'`“‘]/y)) this.fail("this quote is not closed");
    return quoted?.slice(1, -1).replace(/\\(["'\\])/g, "$1");
  }

  /** What `read` gives. If that is nothing, the cursor goes back to where it was. */
  attempt<T>(read: () => T | undefined): T | undefined {
    const { position } = this;
    const result = read();
    if (result === undefined) this.position = position;
    return result;
  }

  /** Whether `test` holds after this keyword. The cursor does not move. */
  hasAfter(keyword: string, test: () => boolean): boolean {
    const { position } = this;
    const holds = this.takeKeyword(keyword) && test();
    this.position = position;
    return holds;
  }

  requireCount(example: string): number {
    return Number(this.take(/[1-9]\d*(?![\w.%])/y) ?? this.expected("a whole number from 1 up", example));
  }

  /** Also takes a date, as milliseconds, or a duration, as seconds. */
  requireNumber(example: string): number {
    const read = (): number | undefined =>
      quantityOf(formOf(this.takeQuoted() ?? this.takeValue() ?? ""))?.amount;
    return this.attempt(read) ?? this.expected("a number", example);
  }

  expected(what: string, example?: string): never {
    const next = this.peekWord() ?? this.peek(/[<>=!]+|./suy)?.[0];
    const found = next === undefined ? "it ends" : `found "${excerpt(next)}"`;
    return this.fail(`expected ${what}, but ${found}`, example);
  }

  fail(reason: string, example?: string, offset = this.offset): never {
    throw ruleError(this.source, offset, reason, { ...this.grammar, ...(example && { example }) });
  }
}
