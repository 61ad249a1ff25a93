document <- function(base_format = "html_document", ...) {
  format <- base_format_of(base_format, ...)
  # The command colours the result itself, with its own flags.
  if (isTRUE(getOption("highlight.html.bare"))) format else highlighted(format)
}

# A front matter can name each format only once, so these stand for `document` in a file with several.
html_document <- function(base_format = "html_document", ...) document(base_format, ...)
pdf_document <- function(base_format = "pdf_document", ...) document(base_format, ...)
word_document <- function(base_format = "word_document", ...) document(base_format, ...)
beamer_presentation <- function(base_format = "beamer_presentation", ...) document(base_format, ...)

base_format_of <- function(base_format, ...) {
  if (inherits(base_format, "rmarkdown_output_format")) {
    if (...length() > 0) stop("base_format is a finished format, which takes no further arguments", call. = FALSE)
    return(base_format)
  }
  if (is.function(base_format)) return(base_format(...))
  names <- unlist(base_format)
  if (!is.character(names) || length(names) > 2 || !is.null(names(names))) {
    stop("base_format must name a format, such as html_document; put that format's arguments beside it", call. = FALSE)
  }
  # bookdown's formats have a `base_format` of their own, which is the second name.
  if (length(names) == 2) format_named(names[[1]])(base_format = format_named(names[[2]]), ...) else format_named(names)(...)
}

format_named <- function(name) {
  parts <- strsplit(name, ":::?")[[1]]
  if (length(parts) == 1) parts <- c("rmarkdown", parts)
  if (!requireNamespace(parts[[1]], quietly = TRUE)) {
    stop("base_format needs the package ", parts[[1]], '; install it with install.packages("', parts[[1]], '")', call. = FALSE)
  }
  found <- get0(parts[[2]], asNamespace(parts[[1]]), mode = "function", inherits = FALSE)
  if (is.null(found)) stop(parts[[1]], " has no format named ", parts[[2]], call. = FALSE)
  found
}

# Runs `first` before one of the format's own hooks, and keeps that hook's result.
hook_after <- function(first, own) {
  force(own)
  function(...) {
    first(...)
    if (is.function(own)) own(...)
  }
}

# The format's hooks only gather a request for the program, which does all the work.
highlighted <- function(format, flags = list()) {
  is_page <- makes_html(format)
  format <- if (is_page) with_mending(format) else with_filter(format)
  source <- params <- job <- NULL

  format$pre_knit <- hook_after(function(input, ...) {
    source <<- if (file.exists(basename(input))) normalizePath(basename(input)) else normalizePath(input)
    # A missing program should stop the render before its chunks run.
    find_install(dirname(source))
  }, format$pre_knit)
  format$post_knit <- hook_after(function(...) params <<- get0("params", knitr::knit_global(), mode = "list"), format$post_knit)
  format$pre_processor <- hook_after(function(metadata, input_file, ...) {
    # Plain Markdown is not knitted.
    if (is.null(source)) source <<- normalizePath(input_file)
    job <<- start_job(sources_of(source, metadata), flags)
    write_notes(readLines(input_file, encoding = "UTF-8", warn = FALSE), params, job$request$notes)
  }, format$pre_processor)
  format$on_exit <- hook_after(function() {
    if (!is.null(job)) end_job(job)
    source <<- params <<- job <<- NULL
  }, format$on_exit)

  if (is_page) {
    finish <- format$post_processor
    is_book <- identical(format$bookdown_output_format, "html")
    format$post_processor <- function(metadata, input_file, output_file, ...) {
      if (is.function(finish)) output_file <- finish(metadata, input_file, output_file, ...)
      run_job(job, pages = I(normalizePath(unique(c(output_file, if (is_book) chapters_beside(output_file, job))))))
      output_file
    }
  } else {
    convert <- format$pandoc$convert_fun
    format$pandoc$convert_fun <- function(...) {
      # If our filter has stopped Pandoc, the filter's error says more than Pandoc's.
      result <- withCallingHandlers(convert(...), error = function(error) pass_on_report(job))
      pass_on_report(job)
      result
    }
  }
  format
}

# A book is knitted from a merged file that is gone afterwards, so messages point into its chapters.
sources_of <- function(source, metadata) {
  is_merged <- file.exists(file.path(dirname(source), "_bookdown.yml")) || isTRUE(grepl("bookdown", metadata$site))
  chapters <- if (is_merged) list.files(dirname(source), "\\.[Rr]md$", full.names = TRUE)
  c(setdiff(chapters, source), source)
}

# bookdown returns only the first page of those that it has written.
chapters_beside <- function(page, job) {
  pages <- list.files(dirname(page), "\\.html$", full.names = TRUE)
  pages <- pages[file.mtime(pages) >= job$started - 2]
  Filter(function(file) any(grepl('name="generator" content="bookdown', readLines(file, 40, warn = FALSE), fixed = TRUE, useBytes = TRUE)), pages)
}
