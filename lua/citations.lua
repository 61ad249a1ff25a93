-- Runs before citeproc. A trial run shows which works an edition still cites: the bibliography would give the
-- others away.
function Pandoc(document)
  local env = pandoc.system.environment()
  local script = env.HIGHLIGHT_HTML_HOME .. "/bin/highlight-html-pandoc.js"
  local trial = pandoc.utils.run_json_filter(document, env.HIGHLIGHT_HTML_NODE, { script, "--trial" })
  local kept = {}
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
end
