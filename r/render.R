# Renders one R Markdown file. Arguments: the input, the output, its kind ("page", "lone-page" for one that
# must stand alone, or "document" for one that Pandoc writes with our filter), then any number of key=value.
# Paths and values arrive as arguments and are never parsed as R code.
local({
  arguments <- commandArgs(trailingOnly = TRUE)
  input <- arguments[[1]]
  output <- arguments[[2]]
  kind_of_output <- arguments[[3]]
  assignments <- arguments[-(1:3)]

  lines <- readLines(input, encoding = "UTF-8", warn = FALSE)

  # In Pandoc's form, so that one reader finds both. knitr has dealt with the warnings of chunks by now.
  pass_on <- function(warning) {
    message("\n[WARNING] ", gsub("\\s+", " ", conditionMessage(warning)))
    invokeRestart("muffleWarning")
  }

  # litedown's formats refuse rmarkdown::render(). The front matter is searched as text, since its YAML may hold R code.
  fences <- grep("^(---|\\.\\.\\.)\\s*$", lines, useBytes = TRUE)
  has_front_matter <- length(fences) > 1 && !any(nzchar(lines[seq_len(fences[[1]] - 1)]))
  front_matter <- paste(if (has_front_matter) lines[fences[[1]]:fences[[2]]], collapse = "\n")
  litedown_key <- "\nknit: *[\"']?litedown:|\noutput:[\\s{]*[\"']?(litedown::|(html|latex)[\"']?:?\\s)"
  if (grepl(litedown_key, front_matter, perl = TRUE, useBytes = TRUE)) {
    if (kind_of_output == "document") stop("litedown does not use Pandoc; write HTML or PDF, or give the file an rmarkdown format", call. = FALSE)
    if (!requireNamespace("litedown", quietly = TRUE)) stop('R lacks the litedown package; install it with install.packages("litedown")', call. = FALSE)
    undeclared <- setdiff(sub("=.*", "", assignments), strsplit(Sys.getenv("HIGHLIGHT_HTML_PLACEHOLDERS"), " ")[[1]])
    if (length(undeclared) > 0) stop("litedown takes no parameters, and no placeholder uses ", undeclared[[1]], call. = FALSE)
    withCallingHandlers(litedown::fuse(input, output, envir = globalenv(), quiet = TRUE), warning = pass_on)
    message("\n[RENDERED] ", normalizePath(output))
    quit()
  }

  if (!requireNamespace("rmarkdown", quietly = TRUE)) quit(status = 3)
  if (!rmarkdown::pandoc_available()) quit(status = 4)

  # rmarkdown finds front matter only at the very top, so a script is rendered from a copy without its #! line.
  if (grepl("^#! ?/", c(lines, "")[[1]], useBytes = TRUE)) {
    input <- sub("(\\.[^.]*)$", ".script\\1", input)
    if (file.exists(input)) stop("remove ", basename(input), ": this name is needed while rendering", call. = FALSE)
    lines[[1]] <- ""
    writeLines(lines, input, useBytes = TRUE)
    on.exit(unlink(input), add = TRUE)
  }
  declared <- if (length(assignments) > 0) knitr::knit_params(lines)

  # R reads 2/3/2020 as a day in the year 2, so only ISO 8601 counts. A time without a zone is in the default's.
  as_date <- function(text) as.Date(if (grepl("^\\d{4}([-/])\\d\\d?\\1\\d\\d?$", text)) chartr("/", "-", text) else NA_character_, "%Y-%m-%d")
  as_time <- function(text, default) {
    parts <- regmatches(text, regexec("^(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d?:\\d\\d)(:[0-9.]+)? ?(Z|[-+]\\d\\d:?\\d\\d)?)?$", text, perl = TRUE))[[1]]
    if (length(parts) == 0) return(NA)
    zone <- c(attr(default, "tzone"), "")[[1]]
    offset <- sub("Z", "+0000", sub(":", "", parts[[5]]))
    clock <- paste0(if (nzchar(parts[[3]])) parts[[3]] else "00:00", if (nzchar(parts[[4]])) parts[[4]] else ":00")
    as.POSIXct(paste0(parts[[2]], " ", clock, offset), tz = zone, format = paste0("%Y-%m-%d %H:%M:%OS", if (nzchar(offset)) "%z"))
  }

  # A value takes the type of the parameter's default, so `n=5` is a number and `id=007` can stay text.
  typed <- function(key, text) {
    if (is.null(declared[[key]])) stop("the front matter declares no parameter ", key, call. = FALSE)
    default <- declared[[key]]$value
    kind <- if (is.logical(default)) "logical" else if (is.numeric(default)) "number" else class(default)[[1]]
    value <- suppressWarnings(switch(kind, logical = as.logical(text), number = as.numeric(text), Date = as_date(text), POSIXct = as_time(text, default), text))
    expected <- switch(kind, Date = "a date, such as 2020-03-02", POSIXct = "a time, such as 2020-03-02 14:30", class(default)[[1]])
    if (is.na(value)) stop("the parameter ", key, " must be ", expected, ", not \"", text, "\"", call. = FALSE)
    if (is.integer(default) && value == round(value) && abs(value) <= .Machine$integer.max) as.integer(value) else value
  }
  # What only a placeholder uses need not be declared.
  only_shown <- setdiff(strsplit(Sys.getenv("HIGHLIGHT_HTML_PLACEHOLDERS"), " ")[[1]], names(declared))
  assignments <- assignments[!sub("=.*", "", assignments) %in% only_shown]
  keys <- sub("=.*", "", assignments)
  params <- Map(typed, keys, substring(assignments, nchar(keys) + 2))

  script <- function(name) file.path(Sys.getenv("HIGHLIGHT_HTML_HOME"), "r", name)
  source(script("highlight.html/R/filters.R"), local = TRUE)
  # The formats of our R package then give their base formats, so that nothing is coloured twice.
  earlier <- options(highlight.html.bare = TRUE)
  if (kind_of_output == "document") {
    source(script("document.R"), local = TRUE)
    format <- with_filter(document_format(input, output))
  } else {
    overrides <- list()
    # The first of the document's own formats that makes HTML, so that its theme and options hold.
    is_for_html <- function(name) {
      format <- tryCatch(rmarkdown::resolve_output_format(input, name), error = function(error) NULL)
      is.null(format) || makes_html(format)
    }
    format <- Find(is_for_html, c(rmarkdown::all_output_formats(input), "html_document"))

    # rmarkdown refuses a lib_dir outside the output's folder, so it moves along with the page.
    own_options <- tryCatch(rmarkdown::yaml_front_matter(input)$output[[format]], error = function(error) NULL)
    if (!is.list(own_options)) own_options <- rmarkdown::default_output_format(input)$options
    if (is.character(own_options$lib_dir) && normalizePath(dirname(output)) != normalizePath(dirname(input))) {
      overrides$lib_dir <- file.path(normalizePath(dirname(output), "/"), own_options$lib_dir)
    }
    if (kind_of_output == "lone-page" && isFALSE(own_options$self_contained)) overrides$self_contained <- TRUE

    # A format finds its template and includes from the source's folder.
    format <- xfun::in_dir(dirname(input), rmarkdown::resolve_output_format(input, format, overrides))
    format <- with_mending(format)
  }
  options(earlier)

  # rmarkdown hands file names to a shell, and leaves these characters unquoted.
  plain <- function(path) file.path(dirname(path), gsub('["$`]', "-", basename(path)))
  for (path in c(input, output)) {
    if (plain(path) != path && file.exists(plain(path))) stop("rename ", basename(path), ": Pandoc cannot be given this name", call. = FALSE)
  }
  if (plain(input) != input && file.copy(input, plain(input))) on.exit(unlink(plain(input)), add = TRUE)

  knitr::knit_hooks$set(document = function(text) {
    if (!knitr::opts_knit$get("child")) write_notes(text, get0("params", globalenv(), mode = "list"), Sys.getenv("HIGHLIGHT_HTML_NOTES"))
    text
  })

  rendered <- withCallingHandlers(
    rmarkdown::render(
      plain(input),
      output_format = format,
      output_file = basename(plain(output)),
      output_dir = dirname(output),
      params = if (length(params) > 0) params,
      envir = globalenv(),
      quiet = TRUE
    ),
    warning = pass_on
  )
  if (plain(output) != output && basename(rendered) == basename(plain(output)) && file.rename(rendered, output)) rendered <- output
  message("\n[RENDERED] ", normalizePath(rendered))
})
