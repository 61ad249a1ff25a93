# How a format gets our Lua filters. The command sources this file too, when it renders an .Rmd.
# The filters are found at the time of the call, by HIGHLIGHT_HTML_HOME.

lua_filter <- function(name) {
  paste0("--lua-filter=", file.path(Sys.getenv("HIGHLIGHT_HTML_HOME"), "lua", paste0(name, ".lua")))
}

makes_html <- function(format) grepl("^(html|slidy|revealjs|slideous|dzslides|s5)", format$pandoc$to)

# Lets `change` alter the arguments of the format's run of Pandoc.
with_pandoc_arguments <- function(format, change) {
  convert <- format$pandoc$convert_fun
  if (is.null(convert)) convert <- rmarkdown::pandoc_convert
  format$pandoc$convert_fun <- function(input, to = NULL, from = NULL, output = NULL, citeproc = FALSE, options = NULL, ...) {
    changed <- change(as.character(options), citeproc)
    convert(input, to, from, output, changed$citeproc, changed$options, ...)
  }
  format
}

# The document may list our filter itself, and it must not run twice.
without_own_filter <- function(options) {
  listed <- grepl("highlight-html-pandoc", options, fixed = TRUE)
  options[!listed & !(options %in% c("--filter", "-F") & c(listed[-1], FALSE))]
}

# For a page. Without this filter, a marker's tag gets into a heading's id, and a marked figure loses its caption.
with_mending <- function(format) {
  with_pandoc_arguments(format, function(options, citeproc) {
    list(options = c(if (rmarkdown::pandoc_available("2.11")) lua_filter("mend"), options), citeproc = citeproc)
  })
}

# For any other format. rmarkdown would put citeproc last, but a citation in a highlight needs its text first.
with_filter <- function(format) {
  prepare <- format$pre_processor
  # For Word, bookdown numbers sections and figures in a Pandoc run of its own, with the arguments that it was given.
  if (is.function(prepare) && "global_numbering" %in% names(environment(prepare))) {
    bookdown <- environment(prepare)
    given <- bookdown$pandoc_args
    format$pre_processor <- function(...) {
      bookdown$pandoc_args <- c(lua_filter("mend"), given)
      prepare(...)
    }
  }
  with_pandoc_arguments(format, function(options, citeproc) {
    citing <- if (citeproc) c(lua_filter("citations"), rmarkdown::pandoc_citeproc_args())
    list(options = c(without_own_filter(options), citing, lua_filter("start")), citeproc = FALSE)
  })
}

# Placeholders need the front matter as knitr has evaluated it, and the parameters as R has them.
write_notes <- function(markdown, params, file) {
  as_text <- function(value) {
    paste(format(value, trim = TRUE, justify = "none", digits = 15, scientific = FALSE), collapse = ", ")
  }
  used <- Filter(function(value) is.atomic(value) && length(value) > 0, as.list(params))
  # A notebook has a comment before its front matter.
  head <- sub("^(\\s*)<!-- rnb-text-begin -->", "\\1", paste(markdown, collapse = "\n"))
  jsonlite::write_json(list(head = head, params = lapply(used, as_text)), file, auto_unbox = TRUE)
}
