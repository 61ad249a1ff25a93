import { packagePath } from "../../base/package.js";

/* The Lua filters that Pandoc runs around ours: https://pandoc.org/lua-filters.html */

/** Defines `run`, which calls our filter. With `--filter`, Pandoc would use whichever `node` is on PATH, if any. */
export function withRunFunction(filter: string): string {
  const [node, script] = [process.execPath, packagePath("bin/highlight-html-pandoc.js")];
  return `local function run(document, format)
  return pandoc.utils.run_json_filter(document, ${luaString(node)}, { ${luaString(script)}, format })
end${filter}`;
}

export const START_FILTER = `
function Pandoc(document)
  return run(document, FORMAT)
end`;

/** A trial run shows which works an edition still cites. The bibliography would give the others away. */
export const FORGET_REMOVED_CITATIONS = `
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

/** Escapes every byte, so that no character of a path means anything to Lua. */
function luaString(text: string): string {
  return `"${Array.from(Buffer.from(text), (byte) => `\\${byte}`).join("")}"`;
}
