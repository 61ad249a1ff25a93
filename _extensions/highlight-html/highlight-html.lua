-- Finds highlight-html, and calls it before Quarto reads the tree, after it has resolved cross-references, and last.
local here = pandoc.path.directory(PANDOC_SCRIPT_FILE)

-- Quarto's `io.open` takes any path on Windows, unlike `loadfile`.
local function load_file(path, env)
  local file = assert(io.open(path, "rb"))
  local text = file:read("a")
  file:close()
  return assert(load(text, "@" .. path, "t", env or _ENV))
end

-- Quarto loads this file once for each stage, in order, and the loads share this state.
local state = _G.highlight_html
if not state then
  local install = load_file(here .. "/find.lua")()(pandoc.system.get_working_directory())
  state = { stages = load_file(install.home .. "/lua/quarto.lua")(install, load_file), loads = 0 }
  _G.highlight_html = state
  -- `_extension.yml` cannot name a stage before Quarto 1.9, so the stages join the list that is being loaded.
  local entry_points = _G.param("quarto-filters").entryPoints
  for _, at in ipairs({ "pre-ast", "post-quarto", "post-render" }) do
    table.insert(entry_points, { at = at, type = "lua", path = PANDOC_SCRIPT_FILE })
  end
  state.listed = 0
  for _, entry in ipairs(entry_points) do
    if entry.path == PANDOC_SCRIPT_FILE then state.listed = state.listed + 1 end
  end
end
state.loads = state.loads + 1

-- A project and its document may both list the filter, so only the last three loads count.
if state.loads == state.listed - 2 then return { Pandoc = state.stages.before } end
if state.loads == state.listed - 1 then return { Pandoc = state.stages.after } end
if state.loads == state.listed then return { Pandoc = state.stages.last } end
return {
  Pandoc = function()
    if state.loads == state.listed then return nil end
    io.stderr:write("highlight-html: error: this extension does not work with this version of Quarto; update the extension\n")
    os.exit(1)
  end,
}
