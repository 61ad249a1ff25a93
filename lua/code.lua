-- Has Pandoc write the code that has matches, with the page's own settings. src/hosts/pandoc/html-code.ts adds the spans.
local HITS, WRITTEN = "data-hh-hits", "data-hh-written"

function Pandoc(document)
  local options, unnamed = nil, 0
  local function write(code, id)
    if not code.attributes[HITS] then return nil end
    if not options then
      options = pandoc.WriterOptions(PANDOC_WRITER_OPTIONS)
      options.template, options.wrap_text = pandoc.template.compile("$body$"), "wrap-none"
    end
    local copy = code:clone()
    copy.attributes[HITS] = nil
    copy.identifier = id or code.identifier
    code.attributes[WRITTEN] = pandoc.write(pandoc.Pandoc({ copy }), "html", options)
    return code
  end
  document = document:walk({
    traverse = "topdown",
    Code = write,
    CodeBlock = function(block)
      if block.identifier ~= "" then return write(block) end
      -- Pandoc numbers the blocks without an id, and gives that number to those with a language.
      unnamed = unnamed + 1
      return write(block, #block.classes > 0 and "cb" .. unnamed or nil)
    end,
  })
  if not options then return nil end
  local env = pandoc.system.environment()
  local script = env.HIGHLIGHT_HTML_HOME .. "/bin/highlight-html-pandoc.js"
  return pandoc.utils.run_json_filter(document, env.HIGHLIGHT_HTML_NODE, { script, "--splice-code" })
end
