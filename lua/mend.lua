-- Gives headings, figures and tables what Pandoc would have given them without markers. The markers stay.
function Pandoc(document)
  local has_sign = false
  pandoc.walk_block(pandoc.Div(document.blocks), {
    Str = function(word) has_sign = has_sign or word.text:find("[{<][#.]") ~= nil or word.text:find("^[#.]%a") ~= nil end,
  })
  if not has_sign then return nil end
  local env = pandoc.system.environment()
  local script = env.HIGHLIGHT_HTML_HOME .. "/bin/highlight-html-pandoc.js"
  return pandoc.utils.run_json_filter(document, env.HIGHLIGHT_HTML_NODE, { script, "--mend-only" })
end
