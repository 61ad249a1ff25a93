import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { HighlightError, type Warning } from "../base/diagnostics.js";
import { blameTemporaryFolder, requireTemporaryFolder } from "../base/files/temporary-folder.js";
import { MAX_WARNINGS } from "../base/limits.js";
import { packagePath } from "../base/package.js";

/* Runs the user's own renderers, R and Pandoc, and reads their logs. */

const LOG_KEPT = 1_000_000;
const LOG_TAIL = 4000;

/** A warning as Pandoc and `r/render.R` print it. Its further lines are indented. */
const WARNING = /^\[WARNING\] (.*(?:\n {2}.*)*)/gm;
/** Warnings of no use to the author: rmarkdown's outdated Pandoc options, and a file without a final line end. */
const HARMLESS = /^Deprecated: |incomplete final line/;

interface Ending {
  status: number | null;
  /** Standard error. */
  log: string;
}

const running = new Set<ChildProcess>();

/** Gives `undefined` if the program cannot be started. */
export async function runProgram(
  program: string,
  args: readonly string[],
  options: Pick<SpawnOptions, "cwd" | "env"> = {},
): Promise<Ending | undefined> {
  const child = spawn(program, args, { ...options, stdio: ["ignore", "ignore", "pipe"] });
  running.add(child.once("close", () => running.delete(child)));
  let log = "";
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => (log = (log + chunk).slice(-LOG_KEPT)));
  const ended = (await once(child, "close").catch(() => undefined)) as [number | null] | undefined;
  return ended && { status: ended[0], log: log.replaceAll("\r", "") };
}

/** Interrupts the running programs as Ctrl-C would, so that they remove their own files, and waits for their end. */
export async function interruptPrograms(): Promise<void> {
  await Promise.allSettled(
    [...running].map((child) => (child.kill("SIGINT") ? once(child, "close") : Promise.resolve())),
  );
}

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  requireTemporaryFolder();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "highlight-html-"));
  try {
    const result = await work(folder);
    // R and Lua carry on after a write that failed, so the result may be cut short.
    requireTemporaryFolder();
    return result;
  } catch (error) {
    if (!(error instanceof HighlightError) || error.code.endsWith("-failed")) blameTemporaryFolder(error);
    throw error;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Writes a file for a program to read, and gives its path. */
export function writeIn(scratch: string, name: string, content: string): string {
  const file = path.join(scratch, name);
  fs.writeFileSync(file, content);
  return file;
}

export function warningsIn(log: string, file: string): Warning[] {
  const messages = Array.from(log.matchAll(WARNING), ([, message = ""]) =>
    message.replace(/\s+/g, " ").trim(),
  );
  return [...new Set(messages)]
    .filter((message) => !HARMLESS.test(message))
    .slice(0, MAX_WARNINGS)
    .map((message) => ({ code: "renderer-warning", message, file, line: 1, column: 1 }));
}

/** The end of a failed program's log, indented to stand under our own message. */
export function tailOf(log: string): string {
  return log
    .slice(-LOG_TAIL)
    .split("\n")
    .filter((line) => line.trim() !== "" && !/^(?:Calls: |Execution halted)/.test(line))
    .map((line) => `  ${line}`)
    .join("\n");
}

/** How R and the filters in lua/ find this Node and this package. */
export function installVariables(): NodeJS.ProcessEnv {
  return { HIGHLIGHT_HTML_NODE: process.execPath, HIGHLIGHT_HTML_HOME: path.resolve(packagePath(".")) };
}
