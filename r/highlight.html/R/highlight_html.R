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
    format <- highlighted(format_for(output), flags)
    output <- rmarkdown::render(input, format, output_file = output, envir = parent.frame(), quiet = TRUE)
  } else {
    job <- start_job(normalizePath(input), flags)
    tryCatch(run_job(job, output = output), finally = end_job(job))
  }
  if (print) return(readLines(output, encoding = "UTF-8", warn = FALSE))
  if (browse) utils::browseURL(output)
  invisible(output)
}

format_for <- function(output) {
  switch(tolower(tools::file_ext(output)),
    docx = rmarkdown::word_document(),
    pdf = rmarkdown::pdf_document(),
    tex = rmarkdown::latex_document(),
    rmarkdown::html_document()
  )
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
