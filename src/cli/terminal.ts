import { printable } from "../base/diagnostics.js";
import { fileError } from "../base/files/errors.js";

const STYLES = { error: "1;31", warning: "1;33" };

/** Node's `hasColors` honours `NO_COLOR` and `TERM=dumb`. */
export function hasColors(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && stream.hasColors();
}

export function styled(word: keyof typeof STYLES): string {
  return hasColors(process.stderr) ? `\x1b[${STYLES[word]}m${word}\x1b[0m` : word;
}

/** A reader that closes the pipe early, as `head` does, is no error. `writeOutput` reports other failures. */
export function endQuietlyOnClosedPipe(): void {
  process.stdout.on("error", () => undefined);
  process.stderr.on("error", () => undefined);
}

/** Resolves to false if the reader has closed the pipe. */
export function writeOutput(content: string | Buffer): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(content, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === "EPIPE" || error.code === "ECONNRESET") resolve(!error);
      else reject(fileError(error, "write", "standard output"));
    });
  });
}

/** For all output but a page. Control characters become escapes, which are valid in JSON too. */
export function writeText(text: string): Promise<boolean> {
  return writeOutput(printable(text));
}

export function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
