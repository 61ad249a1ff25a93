# Renders one R Markdown file. Arguments: the input, the output, then any number of key=value.
# Paths and values arrive as arguments and are never parsed as R code.
local({
  arguments <- commandArgs(trailingOnly = TRUE)
  if (!requireNamespace("rmarkdown", quietly = TRUE)) quit(status = 3)
  if (!rmarkdown::pandoc_available()) quit(status = 4)

  input <- arguments[[1]]
  output <- arguments[[2]]
  assignments <- arguments[-(1:2)]
  declared <- if (length(assignments) > 0) knitr::knit_params(readLines(input, encoding = "UTF-8", warn = FALSE))

  # A value takes the type of the parameter's default, so `n=5` is a number and `id=007` can stay text.
  typed <- function(key, text) {
    if (is.null(declared[[key]])) stop("the front matter declares no parameter ", key, call. = FALSE)
    default <- declared[[key]]$value
    convert <- if (is.logical(default)) as.logical else if (is.numeric(default)) as.numeric else if (inherits(default, "Date")) as.Date else identity
    value <- suppressWarnings(convert(text))
    if (is.na(value)) stop("the parameter ", key, " must be ", class(default)[[1]], ", not \"", text, "\"", call. = FALSE)
    if (is.integer(default) && value == round(value) && abs(value) <= .Machine$integer.max) as.integer(value) else value
  }
  keys <- sub("=.*", "", assignments)
  params <- Map(typed, keys, substring(assignments, nchar(keys) + 2))

  # The first of the document's own formats that makes HTML, so that its theme and options hold.
  makes_html <- function(name) {
    format <- tryCatch(rmarkdown::resolve_output_format(input, name), error = function(error) NULL)
    is.null(format) || grepl("^html|slidy|revealjs", format$pandoc$to)
  }
  format <- Find(makes_html, c(rmarkdown::all_output_formats(input), "html_document"))

  # rmarkdown hands file names to a shell, and leaves these characters unquoted.
  plain <- function(path) file.path(dirname(path), gsub('["$`]', "-", basename(path)))
  for (path in c(input, output)) {
    if (plain(path) != path && file.exists(plain(path))) stop("rename ", basename(path), ": Pandoc cannot be given this name", call. = FALSE)
  }
  if (plain(input) != input && file.copy(input, plain(input))) on.exit(unlink(plain(input)))

  rendered <- rmarkdown::render(
    plain(input),
    output_format = format,
    output_file = basename(plain(output)),
    output_dir = dirname(output),
    params = if (length(params) > 0) params,
    envir = globalenv(),
    quiet = TRUE
  )
  if (plain(output) != output) file.rename(rendered, output)
  invisible()
})
