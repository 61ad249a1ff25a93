import fs from "node:fs";
import path from "node:path";
import { HighlightError } from "../../base/diagnostics.js";
import { statOf } from "../../base/files/read.js";
import { optionsWithin } from "../../base/options/catalog.js";
import { resolvePaths } from "../../base/options/option-paths.js";
import type { Options } from "../../base/options/options.js";
import { packagePath } from "../../base/package.js";
import { writeIn } from "../programs.js";
import type { PandocRun } from "./conversion.js";
import { type FilterReport, type Handover, HANDOVER_VARIABLE } from "./handover.js";
import { luaString } from "./lua.js";

const REPORT = "report.json";

/** The options that the filter needs, with paths that hold from any folder. */
export function filterOptionsOf(options: Options): Options {
  return resolvePaths(optionsWithin("document", options), process.cwd());
}

const START = `
function Pandoc(document)
  return run(document, FORMAT)
end`;

/** A trial run shows which works an edition still cites. The others would give it away in the bibliography. */
const FORGET_REMOVED_CITATIONS = `
function Pandoc(document)
  local kept = {}
  local trial = run(document, "json")
  pandoc.walk_block(pandoc.Div(trial.blocks), {
    Cite = function(cite)
      for _, citation in ipairs(cite.citations) do kept[citation.id] = true end
    end,
  })
  local body = pandoc.walk_block(pandoc.Div(document.blocks), {
    Cite = function(cite)
      for _, citation in ipairs(cite.citations) do
        if not kept[citation.id] then return cite.content end
      end
    end,
  })
  return pandoc.Pandoc(body.content, document.meta)
end`;

/**
 * Writes the handover, and the Lua filters that start ours. Given to `--filter`, our script would be run by
 * whichever `node` is on PATH, if any.
 */
export function setUpFilter(
  scratch: string,
  handover: Omit<Handover, "report">,
): Pick<PandocRun, "filter" | "citationFilter"> & { variables: NodeJS.ProcessEnv } {
  const [node, script] = [
    luaString(process.execPath),
    luaString(packagePath("bin/highlight-html-pandoc.js")),
  ];
  const run = `local function run(document, format)
  return pandoc.utils.run_json_filter(document, ${node}, { ${script}, format })
end`;
  const report = path.join(scratch, REPORT);
  return {
    filter: writeIn(scratch, "start.lua", run + START),
    citationFilter: writeIn(scratch, "citations.lua", run + FORGET_REMOVED_CITATIONS),
    variables: {
      [HANDOVER_VARIABLE]: writeIn(scratch, "handover.json", JSON.stringify({ ...handover, report })),
    },
  };
}

/** Throws the filter's error. Gives `undefined` if the filter has not run. */
export function readReport(scratch: string): Exclude<FilterReport, { error: unknown }> | undefined {
  const file = path.join(scratch, REPORT);
  if (!statOf(file)?.size) return undefined;
  const report = JSON.parse(fs.readFileSync(file, "utf8")) as FilterReport;
  if ("error" in report) throw new HighlightError(report.error.code, report.error.reason, report.error.place);
  return report;
}
