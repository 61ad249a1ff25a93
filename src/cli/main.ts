import { type Invocation, parseArguments } from "./program.js";
import { EXIT, printError } from "./reporter.js";
import { run } from "./run-command.js";
import { resolveSettings } from "./settings.js";
import { endQuietlyOnClosedPipe } from "./terminal.js";

/** Runs the command line and returns its exit code. */
export async function main(words: readonly string[]): Promise<number> {
  endQuietlyOnClosedPipe();
  try {
    const invocation = parseArguments(words.length === 0 && process.stdin.isTTY ? ["--help"] : words);
    return invocation ? await carryOut(invocation) : EXIT.done;
  } catch (error) {
    printError(error);
    return EXIT.error;
  }
}

/** Every command but the plain run is loaded only when it is asked for. */
async function carryOut(invocation: Invocation): Promise<number> {
  const { command, operands, strings } = invocation;
  const settings = await resolveSettings(invocation);
  if (command === "color") return (await import("./color-command.js")).showColors(operands, settings.options);
  if (strings !== undefined) return (await import("./strings-command.js")).writeStrings(strings, settings);
  if (command === "extract") return (await import("./extract-command.js")).extract(settings);
  if (settings.options.playground) return (await import("./playground-command.js")).play(settings);
  if (settings.options.watch) return (await import("./watch.js")).watch(invocation, settings);
  return run(settings);
}
