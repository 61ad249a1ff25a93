# The output format for a Word or LaTeX file. `output` lies in a scratch folder. The command describes the
# format, names its Lua filters and asks for contents in HIGHLIGHT_HTML_* variables.
document_format <- function(input, output) {
  writers <- strsplit(Sys.getenv("HIGHLIGHT_HTML_WRITERS"), " ")[[1]]
  to <- writers[[1]]
  # A format finds its template and reference document from the source's folder.
  previous <- setwd(dirname(input))
  on.exit(setwd(previous))
  scratch <- dirname(output)

  # The first of the document's own formats for this target, so that its options hold. Slides come last.
  named <- rmarkdown::all_output_formats(input)
  formats <- lapply(named, function(name) {
    is_meant <- grepl(Sys.getenv("HIGHLIGHT_HTML_R_NAMES"), name)
    tryCatch(rmarkdown::resolve_output_format(input, name), error = function(error) if (is_meant) stop(error))
  })
  writing <- function(writer) Find(function(format) identical(sub("[-+].*", "", format$pandoc$to), writer), formats)
  format <- Find(Negate(is.null), lapply(writers, writing))
  if (is.null(format)) format <- rmarkdown::resolve_output_format(input, Sys.getenv("HIGHLIGHT_HTML_R_FORMAT"))

  # Figures are drawn into the scratch folder, under names that do not mention it.
  format$clean_supporting <- FALSE
  format$knitr$opts_knit$base.dir <- scratch
  if (is.null(format$knitr$opts_chunk$fig.path)) {
    format$knitr$opts_chunk$fig.path <- paste0(tools::file_path_sans_ext(basename(output)), "_files/figure-", to, "/")
  }
  # A cached chunk does not draw again, so its figures must last as long as its cache.
  format$knitr$opts_hooks$cache <- function(options) {
    if (options$cache > 0) {
      is_absolute <- xfun::is_abs_path(options$cache.path)
      options$fig.path <- paste0(if (!is_absolute) paste0(normalizePath(dirname(input), "/"), "/"), options$cache.path, "figure/")
    }
    options
  }

  # The document may list our filter itself, for the Knit button.
  arguments <- as.character(format$pandoc$args)
  listed <- grepl("highlight-html-pandoc", arguments, fixed = TRUE)
  flags <- arguments %in% c("--filter", "-F") & c(listed[-1], FALSE)
  filter <- paste0("--lua-filter=", Sys.getenv("HIGHLIGHT_HTML_FILTER"))
  format$pandoc$args <- c(
    arguments[!listed & !flags],
    if (Sys.getenv("HIGHLIGHT_HTML_TOC") == "true") "--toc",
    paste0("--resource-path=", scratch, .Platform$path.sep, "."),
    filter
  )
  # rmarkdown would put citeproc last, but a citation inside a highlight needs its text before our filter runs.
  if (is.null(format$pandoc$convert_fun)) {
    format$pandoc$convert_fun <- function(input, to, from, citeproc, options, ..., output) {
      citing <- c(paste0("--lua-filter=", Sys.getenv("HIGHLIGHT_HTML_CITATION_FILTER")), rmarkdown::pandoc_citeproc_args())
      options <- c(options[options != filter], if (citeproc) citing, filter)
      rmarkdown::pandoc_convert(input, to, from, output, citeproc = FALSE, options = options)
    }
  }

  # bookdown goes on to run TeX. Its last hook before that is the place to stop.
  finish <- format$post_processor
  if (to == "latex" && is.function(finish)) {
    format$post_processor <- function(...) callCC(function(leave) {
      own_hook <- getOption("bookdown.post.latex", identity)
      options(bookdown.post.latex = function(lines) {
        xfun::write_utf8(own_hook(lines), output)
        leave(output)
      })
      finish(...)
    })
  }
  format
}
