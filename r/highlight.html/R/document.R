document <- function(base_format = "html_document", ...) {
  # Most formats accept any argument, and would publish what `drop` names.
  misplaced <- intersect(names(list(...)), c("tags", "rules", "match", "drop", "digits", "highlight-html"))
  if (length(misplaced) > 0) {
    stop(misplaced[[1]], " is no argument of the format; put options under highlight-html:, at the top level of the front matter", call. = FALSE)
  }
  if ("pagetitle=PREVIEW" %in% list(...)[["pandoc_args"]]) return(format_for_search(base_format, ...))
  format <- base_format_of(base_format, ...)
  # The command colours the result itself, with its own flags.
  if (isTRUE(getOption("highlight.html.bare"))) format else highlighted(format)
}

# rmarkdown finds a document's images by rendering a copy to HTML, in a folder that lacks our stylesheets.
format_for_search <- function(base_format, ..., self_contained = FALSE) {
  if (makes_html(base_format_of(base_format, ...))) return(base_format_of(base_format, ..., self_contained = self_contained))
  rmarkdown::html_document(self_contained = self_contained, pandoc_args = list(...)[["pandoc_args"]])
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

# Puts `around` in the place of one of a format's hooks. Its first argument is that hook, which may do nothing.
hook_around <- function(own, around) {
  if (!is.function(own)) own <- function(...) NULL
  function(...) around(own, ...)
}

# The format's hooks only gather a request for the program, which does all the work.
highlighted <- function(format, flags = list()) {
  force(flags)
  is_page <- makes_html(format)
  is_book <- identical(format$bookdown_output_format, "html")
  format <- if (is_page) with_mending(format) else with_filter(format)
  params <- job <- NULL

  # The job starts here, so that a missing program stops the render before its chunks run.
  format$pre_knit <- hook_around(format$pre_knit, function(own, input, ...) {
    job <<- new_job(c(chapters_of_book(is_page), normalizePath(input)), flags)
    own(input = input, ...)
  })
  format$post_knit <- hook_around(format$post_knit, function(own, ...) {
    params <<- get0("params", knitr::knit_global(), mode = "list")
    own(...)
  })
  format$pre_processor <- hook_around(format$pre_processor, function(own, metadata, input_file, ...) {
    write_notes(readLines(input_file, encoding = "UTF-8", warn = FALSE), params, job$request$notes)
    in_job(job, own(metadata, input_file, ...))
  })
  format$pandoc$convert_fun <- hook_around(format$pandoc$convert_fun, function(own, ...) {
    # If our filter has stopped Pandoc, the filter's error says more than Pandoc's.
    result <- withCallingHandlers(in_job(job, own(...)), error = function(error) pass_on_report(job))
    pass_on_report(job)
    result
  })
  if (!is_page) return(format)

  format$post_processor <- hook_around(format$post_processor, function(own, metadata, input_file, output_file, ...) {
    converted <- file.mtime(output_file)
    page <- c(own(metadata, input_file, output_file, ...), output_file)[[1]]
    run_job(job, pages = I(unique(normalizePath(c(page, if (is_book) chapters_beside(page, converted))))))
    page
  })
  format
}

# A book is knitted from a merged file that is gone afterwards, so messages point into its chapters.
# Only the running render_book() knows them.
chapters_of_book <- function(is_page) {
  if (!isNamespaceLoaded("bookdown")) return(NULL)
  render_book <- getExportedValue("bookdown", "render_book")
  at <- Position(function(frame) identical(sys.function(frame), render_book), seq_len(sys.nframe()), right = TRUE)
  if (is.na(at)) return(NULL)
  book <- sys.frame(at)
  # bookdown takes any format with "html" in its name for HTML, and this package's name has it.
  if (!is_page && identical(book$format, "html") && !is.null(names(book$config$rmd_files))) {
    stop('bookdown has chosen the rmd_files for HTML. Give it the format as a value: render_book(output_format = highlight.html::document("bookdown::pdf_book"))', call. = FALSE)
  }
  files <- as.character(book$files)
  normalizePath(files[file.exists(files)])
}

# bookdown returns only the first page of those that it has written.
chapters_beside <- function(page, since) {
  pages <- list.files(dirname(page), "\\.html$", full.names = TRUE)
  is_chapter <- function(file) any(grepl('name="generator" content="bookdown', readLines(file, warn = FALSE), fixed = TRUE, useBytes = TRUE))
  Filter(is_chapter, pages[file.mtime(pages) >= since])
}
