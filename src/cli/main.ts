import { parseArguments } from "./program.js";
import { EXIT, printError } from "./reporter.js";
import { run } from "./run-command.js";
import { resolveSettings } from "./settings.js";
import { endQuietlyOnClosedPipe } from "./terminal.js";

/** Runs the command line and returns its exit code. */
export async function main(words: readonly string[]): Promise<number> {
  endQuietlyOnClosedPipe();
  try {
    const invocation = parseArguments(words.length === 0 && process.stdin.isTTY ? ["--help"] : words);
    if (!invocation) return EXIT.done;
    const { command, operands, strings } = invocation;
    const settings = await resolveSettings(invocation);
    if (command === "color")
      return (await import("./color-command.js")).showColors(operands, settings.options);
    if (strings !== undefined)
      return await (await import("./strings-command.js")).writeStrings(strings, settings);
    if (command === "extract") return await (await import("./extract-command.js")).extract(settings);
    if (settings.options.playground) return await (await import("./playground-command.js")).play(settings);
    if (settings.options.watch) return await (await import("./watch.js")).watch(invocation, settings);
    return await run(settings);
  } catch (error) {
    printError(error);
    return EXIT.error;
  }
}
