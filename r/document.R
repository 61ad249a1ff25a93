# The output format for a Word or LaTeX file. `output` lies in a scratch folder. The command describes the
# format and asks for contents in HIGHLIGHT_HTML_* variables.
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

  format$pandoc$args <- c(
    format$pandoc$args,
    if (Sys.getenv("HIGHLIGHT_HTML_TOC") == "true") "--toc",
    paste0("--resource-path=", scratch, .Platform$path.sep, ".")
  )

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
