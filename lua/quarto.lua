-- What the Quarto extension does at its three stages. The extension loads this file with `install`, the paths of
-- Node and this package, and a function that loads a Lua file.
local install, load_file = ...

local OWN_CLASS = "highlight-html-scaffold"
local END_OF_TEXT = "highlight-html-end"
-- Quarto takes all from a caption's first word that starts with `{` for attributes. Between our first two stages, this
-- invisible character stands before a marker's brace. Unlike a span, it outlasts being turned into text.
local SHIELD = "\u{2063}"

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

---------------------------------------------------------------------------------------------------------------------
-- Before Quarto reads the tree

local function is_attributes(inlines)
  local typed = pandoc.utils.stringify(inlines):gsub("“", '"'):gsub("”", '"'):gsub("‘", "'"):gsub("’", "'")
  local heading = pandoc.read("# x " .. typed).blocks[1]
  return pandoc.utils.stringify(heading.content) == "x"
end

local function shield_markers(element)
  local last = element.caption.long[#element.caption.long]
  if not last or (last.t ~= "Plain" and last.t ~= "Para") then return nil end
  local words = last.content
  for at, word in ipairs(words) do
    if word.t == "Str" and word.text:find("^{[#.]") and not is_attributes(pandoc.Inlines({ table.unpack(words, at) })) then
      words[at] = pandoc.Str(SHIELD .. word.text)
    end
  end
  last.content = words
  element.caption.long[#element.caption.long] = last
  return element
end

-- A cell's options, such as `tbl-cap`, become captions later.
local function shield_options(div)
  for key, value in pairs(div.attributes) do
    if key:find("cap$") then div.attributes[key] = value:gsub("{[#.][^%s}]+%s", SHIELD .. "%0") end
  end
  return div
end

-- Quarto dissolves a conditional div, and selectors would lose its id and classes.
local function keep_conditional_names(div)
  local classes = div.classes:filter(function(name) return name ~= "content-visible" and name ~= "content-hidden" end)
  if #classes == #div.classes or (#classes == 0 and div.identifier == "") then return div end
  classes:insert(OWN_CLASS)
  div.content = { pandoc.Div(div.content, pandoc.Attr(div.identifier, classes)) }
  return div
end

-- Quarto keeps nothing of a tab's heading but its words, so the words and the tab's content get the heading's names.
local function keep_tab_names(div)
  local first = div.classes:includes("panel-tabset") and div.content:find_if(function(block) return block.t == "Header" end)
  if not first then return div end
  local blocks, holder = pandoc.Blocks({}), nil
  for _, block in ipairs(div.content) do
    if block.t == "Header" and block.level == first.level then
      local attr = pandoc.Attr(block.identifier, block.classes .. { OWN_CLASS })
      block.content = { pandoc.Span(block.content, attr) }
      holder = pandoc.Div({}, attr)
      blocks:extend({ block, holder })
    else
      (holder and holder.content or blocks):insert(block)
    end
  end
  div.content = blocks
  return div
end

local function before(document)
  return run("mend", document):walk({
    Table = shield_markers,
    Div = function(div) return keep_tab_names(keep_conditional_names(shield_options(div))) end,
  })
end

---------------------------------------------------------------------------------------------------------------------
-- After cross-references and shortcodes

local function unshield(node)
  if not node.text:find(SHIELD, 1, true) then return nil end
  node.text = node.text:gsub(SHIELD .. "(\\?{)", "%1")
  return node
end

local function unshield_options(div)
  for key, value in pairs(div.attributes) do
    if key:find("cap$") then div.attributes[key] = value:gsub(SHIELD, "") end
  end
  return div
end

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
  local inner = node.div or node.node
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

local function unwrap_own(element)
  return element.classes:includes(OWN_CLASS) and element.content or nil
end

-- A tabset holds two divs for each tab: its content, and its title.
local function remove_dropped_tabs(div, node)
  local slots = div.content
  for tab = #slots // 2, 1, -1 do
    if #slots[2 * tab - 1].content == 0 and pandoc.utils.stringify(slots[2 * tab]) == "" then
      slots:remove(2 * tab)
      slots:remove(2 * tab - 1)
      if node.actives then table.remove(node.actives, tab) end
    end
  end
  if node.actives and #slots > 0 and not pandoc.List(node.actives):includes(true) then node.actives[1] = true end
  div.content = slots
end

-- Hands back what the filter has changed: the classes of tags, and a tooltip without its markers.
local function hide_names(div)
  local node, kind = _G._quarto.ast.resolve_custom_data(div)
  if not node then return unwrap_own(div) end
  if kind == "Tabset" then remove_dropped_tabs(div, node) end
  local holder = holder_of(node)
  if holder.classes and holder.t ~= "Div" then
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

local function starts_file(block)
  local raw = block.t == "Para" and block.content[1] or block
  return raw ~= nil and (raw.t == "RawInline" or raw.t == "RawBlock") and raw.text:find("^<!%-%- quarto%-file%-metadata") ~= nil
end

-- For LaTeX, Quarto wraps a chapter's heading in a div, where it would neither end a section nor start one.
local function is_chapter_wrapper(block)
  return block.t == "Div" and #block.classes == 0 and #block.content == 2 and block.content[2].t == "Header"
    and pandoc.write(pandoc.Pandoc({ block.content[1] }), "latex"):find("^\\bookmarksetup") ~= nil
end

-- A section that is dropped must not take the next chapter's start along, nor the hidden divs that Quarto appends,
-- such as the navigation's titles. A heading of level 0 ends every section.
local function with_ends_of_text(blocks)
  local last = #blocks
  while last > 0 and blocks[last].t == "Div" and blocks[last].classes:includes("hidden") do last = last - 1 end
  local result, ending = pandoc.Blocks({}), pandoc.Header(0, {}, { class = END_OF_TEXT })
  for at, block in ipairs(blocks) do
    if starts_file(block) or at == last + 1 then result:insert(ending) end
    result:extend(is_chapter_wrapper(block) and block.content or { block })
  end
  return result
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
  document = document:walk({
    Str = unshield,
    RawBlock = unshield,
    Div = function(div) return show_names(div) or unshield_options(div) end,
  })
  document.blocks = with_ends_of_text(document.blocks)
  return run("start", cite_now(document)):walk({
    Span = unwrap_own,
    Div = hide_names,
    Header = function(heading) return heading.classes:includes(END_OF_TEXT) and {} or nil end,
  })
end

---------------------------------------------------------------------------------------------------------------------
-- After code is folded, numbered and annotated

local function last(document)
  return run("code", document)
end

return { before = before, after = after, last = last }
