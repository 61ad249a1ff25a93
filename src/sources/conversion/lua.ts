import { classOf } from "../../styling/tags/tag.js";

/* Lua filters that give Pandoc's tree the meaning that our Markdown has in a page. */

/**
 * For the HTML that Markdown has no signs for. Pandoc would drop the tags, and so turn
 * `10<sup>3</sup>` into 103. They stay around the new node, for selectors to match.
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
  /** Of the headings that hold a marker, whose name Pandoc would spell into their ids. */
  headingIds: string[];
}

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

/** Byte by byte, so that no character of a path means anything to Lua. */
export function luaString(text: string): string {
  return `"${Array.from(Buffer.from(text), (byte) => `\\${byte}`).join("")}"`;
}
