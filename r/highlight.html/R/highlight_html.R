highlight_html <- function(input, output, tags, browse = interactive(), print = FALSE, render = TRUE, ...) {
  if (!is.character(input) || length(input) != 1 || !file.exists(input)) stop("input must name one file that exists", call. = FALSE)
  is_source <- grepl("\\.(r?md|markdown)$", input, ignore.case = TRUE)
  if (missing(output)) {
    output <- if (print) tempfile(fileext = ".html") else if (is_source) sub("\\.\\w+$", "_out.html", input) else input
    if (!print) message("Writing ", output)
  }
  flags <- flags_of(if (!missing(tags)) tags, ...)
  dir.create(dirname(output), showWarnings = FALSE, recursive = TRUE)
  output <- file.path(normalizePath(dirname(output)), basename(output))
  if (is_source && identical(output, normalizePath(input))) stop("output would replace the source; name an .html file", call. = FALSE)

  if (is_source && render) {
    # In the caller's session, whose objects the document may use.
    format <- highlighted(format_for(input, output), flags)
    output <- rmarkdown::render(input, format, output_file = output, envir = parent.frame(), quiet = TRUE)
  } else {
    run_job(new_job(normalizePath(input), flags), output = output)
  }
  if (print) return(readLines(output, encoding = "UTF-8", warn = FALSE))
  if (browse) utils::browseURL(output)
  invisible(output)
}

# The first of the document's own formats that can write `output`, so that its theme and options hold.
format_for <- function(input, output) {
  earlier <- list(options = options(highlight.html.bare = TRUE), folder = setwd(dirname(input)))
  on.exit({
    options(earlier$options)
    setwd(earlier$folder)
  })
  kind_of <- function(format) if (makes_html(format)) "html" else sub("beamer", "latex", sub("[-+].*", "", format$pandoc$to))
  kind <- switch(tolower(tools::file_ext(output)), docx = "docx", pdf = , tex = "latex", "html")
  usual <- switch(kind, docx = "word_document", latex = "pdf_document", html = "html_document")
  for (name in c(rmarkdown::all_output_formats(basename(input)), usual)) {
    format <- rmarkdown::resolve_output_format(basename(input), name)
    if (kind_of(format) == kind) return(format)
  }
}

# `any_tag` is the key `anyTag`. The program checks the keys and their values.
flags_of <- function(tags, ...) {
  flags <- Filter(Negate(is.null), list(...))
  if (length(flags) > 0 && (is.null(names(flags)) || !all(nzchar(names(flags))))) {
    stop('further arguments need names, as in rules = "p < 0.05 => #bggold"', call. = FALSE)
  }
  names(flags) <- gsub("[_.]([a-z])", "\\U\\1", names(flags), perl = TRUE)
  # Strings of CSS are one sheet, so that a rule may run over several.
  if (length(tags) > 0) flags$tags <- if (any(grepl("\\.(s[ac]ss|css)$", tags))) tags else paste(tags, collapse = "\n")
  # Paths count from the caller's folder, which rmarkdown leaves.
  for (key in intersect(c("tags", "loadPath", "translate"), names(flags))) {
    is_path <- file.exists(as.character(flags[[key]]))
    flags[[key]][is_path] <- normalizePath(flags[[key]][is_path])
  }
  flags
}
