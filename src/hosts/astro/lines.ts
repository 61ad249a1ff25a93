import fs from "node:fs";
import type { Warning } from "../../base/diagnostics.js";
import { statOf } from "../../base/files/read.js";
import { type SourceFile, sourceOf } from "../../bridge/hast/hast-nodes.js";

const linesIn = (text: string): number => text.split("\n").length;

/** Astro cuts the front matter off a `.md` file before it is parsed, so its lines are counted back in. */
export function withLinesOfFile(warnings: Warning[], file: SourceFile): Warning[] {
  if (warnings.length === 0 || file.path === undefined || !statOf(file.path)) return warnings;
  const whole = fs.readFileSync(file.path, "utf8");
  const missing = Math.max(0, linesIn(whole.trimEnd()) - linesIn(sourceOf(file).trimEnd()));
  return warnings.map((warning) => (warning.file ? warning : { ...warning, line: warning.line + missing }));
}
