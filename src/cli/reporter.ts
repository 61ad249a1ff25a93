import { firstTimes } from "../base/collections.js";
import {
  countOf,
  formatPlace,
  HighlightError,
  messageOf,
  type Place,
  printable,
  printableLine,
  type Warning,
  withCommas,
} from "../base/diagnostics.js";
import { displayPath, PIPE } from "../base/files/paths.js";
import type { RunOptions } from "../base/options/options.js";
import { type Counts, NO_COUNTS } from "../pipeline.js";
import type { Prepared } from "../run/prepared.js";
import type { Job } from "../sources/job.js";
import { asJson, styled, writeText } from "./terminal.js";

export const EXIT = { done: 0, found: 1, error: 2 } as const;

const PROGRAM = "highlight-html";
const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

interface Problem extends Partial<Place> {
  code: string;
  message: string;
}

interface FileReport {
  input: string;
  output: string;
  changed: boolean;
  tagged: number;
  /** Only with `--since`. */
  new?: boolean;
  addedWords?: number;
  deletedWords?: number;
  warnings: Problem[];
  error: Problem | null;
}

function printProblem(level: "error" | "warning", problem: Problem): void {
  const place = printableLine(formatPlace(problem)) || PROGRAM;
  process.stderr.write(`${place}: ${styled(level)}: ${printable(problem.message)}\n`);
}

export function printError(error: unknown): void {
  printProblem("error", problemOf(error));
}

export function printWarning(warning: Warning, source: string): void {
  printProblem("warning", problemOfWarning(warning, source));
}

export function printNote(note: string): void {
  process.stderr.write(`${PROGRAM}: ${printableLine(note)}\n`);
}

function problemOfWarning(warning: Warning, source: string): Problem {
  return { ...warning, file: displayPath(warning.file ?? source) };
}

function problemOf(error: unknown, source?: string): Problem {
  if (!(error instanceof HighlightError)) {
    const message = `unexpected failure, which is a bug in ${PROGRAM}: ${messageOf(error)}`;
    return { code: "internal-error", message, file: source && displayPath(source) };
  }
  const { code, reason, file, line, column } = error;
  return { code, message: reason, file: file && displayPath(file), line, column };
}

/** Tells the user what a run does, and works out its exit code. */
export class Reporter {
  private readonly totals = {
    files: 0,
    changed: 0,
    unchanged: 0,
    failed: 0,
    tagged: 0,
    warnings: 0,
    errors: 0,
  };
  private readonly counts = { ...NO_COUNTS };
  private readonly markedIndexes: string[] = [];
  private readonly files: FileReport[] = [];
  private readonly general = { warnings: [] as Problem[], errors: [] as Problem[] };
  /** A fault in shared styles or rules comes with every page, but is told once. */
  private readonly isUntold = firstTimes();
  private last: FileReport | undefined;
  private nextProgressAt = Date.now() + PROGRESS_AFTER_MS;
  private showsProgress = false;

  constructor(private readonly options: RunOptions) {}

  done(job: Job, { changed, counts, warnings, isNew = false }: Prepared): void {
    const { tagged, addedWords, deletedWords } = counts;
    const [source] = job.sources;
    const isFirst = ({ file, line, column, message }: Warning): boolean =>
      file === undefined || this.isUntold(`${file}:${line}:${column} ${message}`);
    const problems = warnings.filter(isFirst).map((warning) => problemOfWarning(warning, source));
    for (const problem of problems) this.tell("warning", problem);
    const compared = this.options.since !== undefined && { new: isNew, addedWords, deletedWords };
    const report = this.record(job, { changed, tagged, ...compared, warnings: problems, error: null });
    if (isNew && !this.options.quiet && !this.options.json) {
      this.clearProgress();
      process.stderr.write(`${printableLine(report.output)}: new, so nothing in it is marked\n`);
    }
    this.totals[changed ? "changed" : "unchanged"]++;
    this.totals.tagged += tagged;
    for (const key of Object.keys(counts) as (keyof Counts)[]) this.counts[key] += counts[key];
    if (changed && this.options.check && !this.options.quiet && !this.options.json) {
      this.clearProgress();
      const name = job.output === PIPE ? report.input : report.output;
      process.stderr.write(`${printableLine(name)}: would change\n`);
    }
  }

  failed(job: Job, error: unknown): void {
    const problem = problemOf(error, job.sources[0]);
    if (this.isUntold(JSON.stringify(problem))) this.tell("error", problem);
    this.record(job, { changed: false, tagged: 0, warnings: [], error: problem });
    this.totals.failed++;
  }

  /** A warning about the whole run. If it names no file and the run has one input, it is reported at that input. */
  warn(warning: Warning): void {
    const { code, message } = warning;
    const only = this.totals.files === 1 ? this.last : undefined;
    const file = warning.file === undefined ? only?.input : displayPath(warning.file);
    const problem = file === undefined ? { code, message } : { ...warning, file };
    (only ?? this.general).warnings.push(problem);
    this.tell("warning", problem);
  }

  /** Has the summary name a search index or a feed that still holds markers. */
  mentionIndex(file: string): void {
    this.markedIndexes.push(displayPath(file));
  }

  error(error: unknown): void {
    const problem = problemOf(error);
    this.general.errors.push(problem);
    this.tell("error", problem);
  }

  progress(total: number): void {
    if (Date.now() < this.nextProgressAt || !process.stderr.isTTY || this.options.quiet) return;
    this.nextProgressAt = Date.now() + PROGRESS_EVERY_MS;
    this.showsProgress = true;
    const count = `${withCommas(this.totals.files)} of ${countOf(total, "file")}`;
    process.stderr.write(`${CLEAR_LINE}${PROGRAM}: ${count}`);
  }

  async finish(isSilent = false): Promise<number> {
    const { totals, options } = this;
    this.clearProgress();
    const { addedWords, deletedWords } = this.counts;
    const summary = options.since === undefined ? totals : { ...totals, addedWords, deletedWords };
    if (options.json) await writeText(asJson({ files: this.files, ...this.general, summary }));
    const isAllSaid = totals.errors > 0 && totals.files <= 1 && totals.files === totals.failed;
    if (!options.quiet && !isSilent && !isAllSaid) printNote(this.summary() + this.hintAtIndexes());
    if (totals.errors > 0) return EXIT.error;
    const hasFound = (options.check && totals.changed > 0) || (options.strict && totals.warnings > 0);
    return hasFound ? EXIT.found : EXIT.done;
  }

  private summary(): string {
    const { files, changed, unchanged, failed, tagged, warnings } = this.totals;
    const { rounded, removedParts, removedWords, addedWords, deletedWords } = this.counts;
    const { check, since } = this.options;
    const details = [
      changed > 0 && tagged > 0 && countOf(tagged, "tag"),
      changed > 0 && rounded > 0 && `${countOf(rounded, "cell")} rounded`,
      removedParts > 0 && `${countOf(removedParts, "part")} with ${countOf(removedWords, "word")} removed`,
      since !== undefined && `${countOf(addedWords, "word")} added, ${withCommas(deletedWords)} removed`,
      warnings > 0 && countOf(warnings, "warning"),
    ].filter(Boolean);
    const suffix = details.length > 0 ? ` (${details.join(", ")})` : "";
    if (files === 1 && this.last && !check) {
      const { input, output } = this.last;
      if (output === PIPE) return `wrote ${input} to standard output${suffix}`;
      if (changed === 0) return `${output} is up to date${suffix}`;
      return `${input === output ? "updated" : "wrote"} ${output}${suffix}`;
    }
    const failures = failed > 0 ? `, ${withCommas(failed)} failed` : "";
    const changes = `${countOf(changed, "file")} ${check ? "would change" : "updated"}`;
    return `${changes}, ${withCommas(unchanged)} up to date${failures}${suffix}`;
  }

  private hintAtIndexes(): string {
    const [first, ...others] = this.markedIndexes;
    if (first === undefined) return "";
    const more = others.length > 0 ? ` and ${countOf(others.length, "other file")}` : "";
    return `; markers are left in ${first}${more}, which --indexes cleans`;
  }

  private record({ sources, output }: Job, result: Omit<FileReport, "input" | "output">): FileReport {
    this.last = {
      input: displayPath(sources[0]),
      output: output === PIPE ? PIPE : displayPath(output),
      ...result,
    };
    this.totals.files++;
    if (this.options.json) this.files.push(this.last);
    return this.last;
  }

  private tell(level: "error" | "warning", problem: Problem): void {
    this.totals[`${level}s`]++;
    this.clearProgress();
    printProblem(level, problem);
  }

  private clearProgress(): void {
    if (this.showsProgress) process.stderr.write(CLEAR_LINE);
    this.showsProgress = false;
  }
}
