-- Gives headings, figures and tables what Pandoc would have given them without markers. The markers stay.
function Pandoc(document)
  local arguments = { os.getenv("HIGHLIGHT_HTML_PANDOC_SCRIPT"), "--mend-only" }
  local has_sign = false
  pandoc.walk_block(pandoc.Div(document.blocks), {
    Str = function(word) has_sign = has_sign or word.text:find("[{<][#.]") ~= nil or word.text:find("^[#.]%a") ~= nil end,
  })
  if has_sign then return pandoc.utils.run_json_filter(document, os.getenv("HIGHLIGHT_HTML_NODE"), arguments) end
end
