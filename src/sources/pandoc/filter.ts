import fs from "node:fs";
import path from "node:path";
import { HighlightError } from "../../base/diagnostics.js";
import { packagePath } from "../../base/package.js";
import { statOf } from "../../files/read.js";
import { PAGE_OPTIONS } from "../../options/catalog.js";
import type { Options } from "../../options/options.js";
import { resolvePaths } from "../../options/paths.js";
import { type Handover, HANDOVER_VARIABLE, type Report } from "./handover.js";

const REPORT = "report.json";
/** These shape a page. Pandoc makes the contents itself. */
const FOR_PAGES_ONLY = ["theme", "toc", "inline", "fresh"];

/** The options that the filter needs, with paths that hold from any folder. */
export function filterOptionsOf(options: Options): Options {
  const kept = Object.entries(options).filter(
    ([key]) => key in PAGE_OPTIONS && !FOR_PAGES_ONLY.includes(key),
  );
  return resolvePaths(Object.fromEntries(kept), process.cwd());
}

/**
 * Writes the handover, and a Lua filter that starts ours. Given to `--filter`, our script would be run by
 * whichever `node` is on PATH, if any.
 */
export function setUpFilter(
  scratch: string,
  handover: Omit<Handover, "report">,
): { filter: string; variables: NodeJS.ProcessEnv } {
  const [filter, handoverFile] = [path.join(scratch, "start.lua"), path.join(scratch, "handover.json")];
  const [node, script] = [
    luaString(process.execPath),
    luaString(packagePath("bin/highlight-html-pandoc.js")),
  ];
  fs.writeFileSync(
    filter,
    `function Pandoc(document)\n  return pandoc.utils.run_json_filter(document, ${node}, { ${script}, FORMAT })\nend\n`,
  );
  fs.writeFileSync(handoverFile, JSON.stringify({ ...handover, report: path.join(scratch, REPORT) }));
  return { filter, variables: { [HANDOVER_VARIABLE]: handoverFile } };
}

/** Throws the filter's error. Gives `undefined` if the filter has not run. */
export function readReport(scratch: string): Exclude<Report, { error: unknown }> | undefined {
  const file = path.join(scratch, REPORT);
  if (!statOf(file)?.size) return undefined;
  const report = JSON.parse(fs.readFileSync(file, "utf8")) as Report;
  if ("error" in report) throw new HighlightError(report.error.code, report.error.reason, report.error.place);
  return report;
}

/** Byte by byte, so that no character of a path means anything to Lua. */
function luaString(text: string): string {
  return `"${Array.from(Buffer.from(text), (byte) => `\\${byte}`).join("")}"`;
}
