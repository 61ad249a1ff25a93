import { spawnSync } from "node:child_process";
import path from "node:path";
import { findPandoc, findProgram } from "../../base/files/find-program.js";
import type { Document } from "../../bridge/pandoc-tree/pandoc-nodes.js";

/** A filter cannot call the Pandoc that started it, so this runs another. Nothing if that fails. */
export function writeHtml(document: Document, ...flags: string[]): string | undefined {
  const { status, stdout } = spawnSync(
    pandocOfQuarto() ?? findPandoc() ?? "pandoc",
    ["--from=json", "--to=html", "--wrap=none", ...flags],
    { input: JSON.stringify(document), encoding: "utf8", maxBuffer: Infinity },
  );
  return status === 0 ? stdout.replaceAll("\r\n", "\n") : undefined;
}

/** Quarto brings its own, whose tree another version may not read. */
function pandocOfQuarto(): string | undefined {
  const { QUARTO_BIN_PATH: bin, QUARTO_FILTER_PARAMS: isInQuarto } = process.env;
  if (!bin || !isInQuarto) return undefined;
  const folders = [process.arch === "arm64" ? "aarch64" : "x86_64", ""];
  return findProgram(
    "pandoc",
    folders.map((folder) => path.join(bin, "tools", folder)),
  );
}
