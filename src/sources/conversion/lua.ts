import { packagePath } from "../../base/package.js";
import { classOf } from "../../styling/tags/tag.js";

/* The Lua filters that Pandoc runs around ours: https://pandoc.org/lua-filters.html */

/**
 * Turns inline HTML such as `<sup>` into Pandoc's own nodes. Pandoc would drop the tags, and so turn
 * `10<sup>3</sup>` into 103. The tags stay around the new node, for selectors to match.
 */
export const INLINE_HTML_FILTER = `
local makers = {
  sup = pandoc.Superscript, sub = pandoc.Subscript, b = pandoc.Strong, strong = pandoc.Strong,
  i = pandoc.Emph, em = pandoc.Emph, u = pandoc.Underline, s = pandoc.Strikeout, del = pandoc.Strikeout,
}

function Inlines(inlines)
  local result, opened = {}, {}
  for _, inline in ipairs(inlines) do
    local tag = inline.t == "RawInline" and inline.format == "html" and inline.text:lower() or ""
    local slash, name = tag:match("^<(/?)(%a+)[%s/>]")
    if makers[name] and slash == "" then
      table.insert(opened, { name = name, at = #result + 1 })
    elseif #opened > 0 and opened[#opened].name == name then
      local first, content = table.remove(opened).at + 1, {}
      while #result >= first do table.insert(content, table.remove(result, first)) end
      table.insert(result, makers[name](content))
    end
    table.insert(result, name == "br" and pandoc.LineBreak() or inline)
  end
  return result
end
`;

export interface Names {
  /** Built-in tags that are written as an id or a class. */
  builtIns: string[];
  /** The ids of the headings that hold a marker. Pandoc's own ids would include the tag's name. */
  headingIds: string[];
}

/** Gives elements the classes and ids that they have in a page. */
export function namesFilter({ builtIns, headingIds }: Names): string {
  const entries = builtIns.map((name) => `[${luaString(name)}] = ${luaString(classOf(`#${name}`))}`);
  return `
local classes = { ${entries.join(", ")} }

local function tag(element)
  for _, name in ipairs({ element.identifier, table.unpack(element.classes) }) do
    if classes[name] then element.classes = element.classes .. { classes[name] } end
  end
  return element
end
Span, Div, Link, Code = tag, tag, tag, tag

local ids = { ${headingIds.map(luaString).join(", ")} }

function Header(heading)
  if pandoc.utils.stringify(heading):find("[{<][#.][^%s{}<>]+%s") then
    heading.identifier = table.remove(ids, 1) or heading.identifier
  end
  return tag(heading)
end
`;
}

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
