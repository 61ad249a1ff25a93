import { usageError } from "../base/diagnostics.js";
import { keysWithin } from "../base/options/catalog.js";
import { refuseComparison } from "../base/options/check.js";
import { Playground } from "../playground/playground.js";
import { EXIT, printError, printNote } from "./reporter.js";
import type { Settings } from "./settings.js";

/** `--playground`. The server runs until a signal ends the process, and holds nothing that needs cleaning up. */
export async function play({ names, options, flags, config }: Settings): Promise<number> {
  // Options for writing files are a mistake as flags, but a config file may hold them for other runs.
  const misplaced = keysWithin("run").find((key) => key in flags && !keysWithin("source").includes(key));
  if (misplaced) {
    throw usageError(
      `--${misplaced} cannot be used with --playground, which only shows a page and writes nothing`,
    );
  }
  refuseComparison(flags, config);
  if (names.length > 1) throw usageError(`--playground takes one file, not ${names.length}`);

  const address = await Playground.start(names[0], { flags, config });
  process.stdout.write(`${address}\n`);
  if (!options.quiet) printNote("the playground is at this address; Ctrl-C ends it");
  // A failure is not fatal: the printed address can still be opened by hand.
  if (options.open) await (await import("./open.js")).openInBrowser(address).catch(printError);
  return EXIT.done;
}
