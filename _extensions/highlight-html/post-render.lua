-- After a project's pages: cleans its search index, and reports the rules that no page had a use for.
local project = pandoc.system.get_working_directory()
-- The filter leaves notes here. Without them, no page has used it.
local has_notes, notes = pcall(pandoc.system.list_directory, project .. "/.quarto/highlight-html")
if has_notes and #notes > 0 then
  local file = assert(io.open(project .. "/.quarto/highlight-html/install.json", "rb"))
  local install = pandoc.json.decode(file:read("a"))
  file:close()
  if not pcall(pandoc.pipe, install.node, { install.home .. "/bin/renderer-step.js", "quarto" }, "") then os.exit(1) end
end
