import path from "node:path";
import { PIPE } from "../base/files/paths.js";
import type { RunOptions } from "../base/options/options.js";
import type { Site } from "../outputs/browser/viewer.js";
import { mirrorOf } from "../run/jobs.js";
import { withQuartoRoot } from "./quarto.js";

/** The folders that an audit serves as sites. */
export function sitesOf({ audit, quarto, output }: RunOptions, listed: readonly string[]): Site[] {
  if (!audit) return [];
  const roots = quarto ? withQuartoRoot(listed) : listed;
  const outputOf = output === undefined || output === PIPE ? (file: string) => file : mirrorOf(roots, output);
  return roots.map((root) => ({
    source: path.resolve(root),
    output: path.resolve(path.dirname(outputOf(path.join(root, "index.html")))),
  }));
}
