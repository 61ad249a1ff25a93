-- What the Quarto extension does at its two stages. The extension loads this file with `install`, the paths of
-- Node and this package, and a function that loads a Lua file.
local install, load_file = ...

local OWN_CLASS = "highlight-html-scaffold"
local END_OF_TEXT = "highlight-html-end"

-- Runs one of the filters beside this file. If it fails, it has said why.
local function run(name, document)
  local env = pandoc.system.environment()
  env.HIGHLIGHT_HTML_NODE, env.HIGHLIGHT_HTML_HOME = install.node, install.home
  env.HIGHLIGHT_HTML_QUARTO_INPUT = PANDOC_STATE.input_files[1]
  local filter = setmetatable({}, { __index = _ENV })
  load_file(install.home .. "/lua/" .. name .. ".lua", filter)()
  local is_done, result = pcall(pandoc.system.with_environment, env, function()
    return filter.Pandoc(document) or document
  end)
  if is_done then return result end
  if not tostring(result):find("error status [12]%f[%D]") then io.stderr:write("highlight-html: error: ", tostring(result), "\n") end
  os.exit(1)
end

local function unwrap_own(element)
  if element.classes:includes(OWN_CLASS) then return element.content end
end

---------------------------------------------------------------------------------------------------------------------
-- Before Quarto reads the tree

local function is_attributes(inlines)
  local typed = pandoc.utils.stringify(inlines):gsub("“", '"'):gsub("”", '"'):gsub("‘", "'"):gsub("’", "'")
  local heading = pandoc.read("# x " .. typed).blocks[1]
  return pandoc.utils.stringify(heading.content) == "x"
end

-- Quarto takes all from a caption's first `{` for attributes, but does not look into a span.
local function shield_markers(element)
  local last = element.caption.long[#element.caption.long]
  if not last or (last.t ~= "Plain" and last.t ~= "Para") then return nil end
  local words = last.content
  for at, word in ipairs(words) do
    if word.t == "Str" and word.text:find("^{[#.]") and not is_attributes(pandoc.Inlines({ table.unpack(words, at) })) then
      words[at] = pandoc.Span({ word }, { class = OWN_CLASS })
    end
  end
  last.content = words
  element.caption.long[#element.caption.long] = last
  return element
end

-- Quarto dissolves a conditional div, and selectors would lose its id and classes.
local function keep_conditional_names(div)
  local classes = div.classes:filter(function(name) return name ~= "content-visible" and name ~= "content-hidden" end)
  if #classes == #div.classes or (#classes == 0 and div.identifier == "") then return nil end
  classes:insert(OWN_CLASS)
  div.content = { pandoc.Div(div.content, pandoc.Attr(div.identifier, classes)) }
  return div
end

local function before(document)
  return run("mend", document):walk({ Table = shield_markers, Div = keep_conditional_names })
end

---------------------------------------------------------------------------------------------------------------------
-- After cross-references and shortcodes

-- The classes that Quarto's HTML gives its own kinds of node, beside the author's.
local CLASSES_OF = {
  Callout = function(node) return { "callout", "callout-" .. tostring(node.type) } end,
  FloatRefTarget = function() return { "quarto-float", "quarto-figure" } end,
  Theorem = function() return { "theorem" } end,
  Proof = function(node) return { "proof", pandoc.text.lower(tostring(node.type)) } end,
}

-- Quarto keeps a callout's, float's or proof's names outside the tree, in one of three places.
local function holder_of(node)
  if node.attr then return node.attr end
  local inner = node.div
  return inner and inner.t == "Div" and inner or node
end

local function show_names(div)
  local node, kind = _G._quarto.ast.resolve_custom_data(div)
  if not node then return nil end
  local holder = holder_of(node)
  div.identifier = node.identifier or holder.identifier or ""
  div.classes = pandoc.List(CLASSES_OF[kind] and CLASSES_OF[kind](node) or {}) .. pandoc.List(holder.classes or {})
  for key, value in pairs(holder.attributes or {}) do
    if type(key) == "string" and type(value) == "string" then div.attributes[key] = value end
  end
  return div
end

-- Hands back what the filter has changed: the classes of tags, and a tooltip without its markers.
local function hide_names(div)
  local node = _G._quarto.ast.resolve_custom_data(div)
  if not node then return unwrap_own(div) end
  local holder = holder_of(node)
  if holder.classes and holder ~= node.div then
    for _, name in ipairs(div.classes) do
      if name:find("^hh%-") and not holder.classes:includes(name) then holder.classes:insert(name) end
    end
  end
  local own = {}
  for key, value in pairs(div.attributes) do
    if key:find("^__quarto") then own[key] = value end
  end
  if node.attr and div.attributes.title then node.attr.attributes.title = div.attributes.title end
  div.attr = pandoc.Attr("", {}, own)
  return div
end

-- Quarto appends hidden divs, such as the navigation's titles. They must not be dropped with the last section.
local function mark_end_of_text(blocks)
  local at = #blocks
  while at > 0 and blocks[at].t == "Div" and blocks[at].classes:includes("hidden") do at = at - 1 end
  blocks:insert(at + 1, pandoc.Header(0, {}, { id = END_OF_TEXT }))
  return blocks
end

-- Quarto runs citeproc last, but Word can colour a citation only once it has its text.
local function cite_now(document)
  local cites = false
  document:walk({ Cite = function() cites = true end })
  local is_planned = pandoc.List(_G.param("quarto-filters").quartoFilters):includes("citeproc")
  if FORMAT ~= "docx" or not cites or not is_planned then return document end
  document = pandoc.utils.citeproc(run("citations", document))
  document.meta.nocite = nil
  return document:walk({ Cite = function(cite) return cite.content end })
end

local function after(document)
  document = document:walk({ Span = unwrap_own, Div = show_names })
  document.blocks = mark_end_of_text(document.blocks)
  return run("start", cite_now(document)):walk({
    Div = hide_names,
    Header = function(heading) return heading.identifier == END_OF_TEXT and {} or nil end,
  })
end

return { before = before, after = after }
