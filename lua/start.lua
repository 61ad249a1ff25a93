-- Starts our filter. With `--filter`, Pandoc would use whichever `node` is on PATH, if any.
-- Each file here finds Node by itself: on Windows, Lua cannot load a file whose path is not ASCII.
function Pandoc(document)
  local env = pandoc.system.environment()
  local script = env.HIGHLIGHT_HTML_HOME .. "/bin/highlight-html-pandoc.js"
  return pandoc.utils.run_json_filter(document, env.HIGHLIGHT_HTML_NODE, { script, FORMAT })
end
