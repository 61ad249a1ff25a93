# A job is one request to the program, and its report. Both are JSON files, so nothing needs quoting for a shell.

new_job <- function(sources, flags) {
  install <- find_install(dirname(sources[[1]]))
  stem <- tempfile("highlight-html-")
  at <- function(name) paste0(stem, "-", name, ".json")
  request <- list(sources = I(sources), notes = at("notes"), report = at("report"))
  if (length(flags) > 0) request$flags <- flags
  list(install = install, request = request, request_file = at("request"))
}

# Evaluates `code` with the variables that lead the program and our Lua filters to the job.
in_job <- function(job, code) {
  jsonlite::write_json(job$request, job$request_file, auto_unbox = TRUE, digits = NA)
  variables <- c(
    HIGHLIGHT_HTML_NODE = job$install$node, HIGHLIGHT_HTML_HOME = job$install$home,
    HIGHLIGHT_HTML_NOTES = job$request$notes, HIGHLIGHT_HTML_KNIT = job$request_file
  )
  earlier <- Sys.getenv(names(variables), unset = NA, names = TRUE)
  on.exit({
    Sys.unsetenv(names(earlier))
    if (!all(is.na(earlier))) do.call(Sys.setenv, as.list(earlier[!is.na(earlier)]))
  })
  do.call(Sys.setenv, as.list(variables))
  code
}

# Has the program do the job now. `...` adds to the request.
run_job <- function(job, ...) {
  job$request <- c(job$request, list(...))
  script <- file.path(job$install$home, "bin", "renderer-step.js")
  log <- in_job(job, suppressWarnings(system2(job$install$node, c(shQuote(script), "knit"), stdout = TRUE, stderr = TRUE)))
  if (!file.exists(job$request$report)) stop(paste(c("highlight-html could not run:", log), collapse = "\n"), call. = FALSE)
  pass_on_report(job)
}

pass_on_report <- function(job) {
  if (!file.exists(job$request$report)) return(invisible())
  report <- jsonlite::read_json(job$request$report)
  unlink(job$request$report)
  for (message in report$warnings) warning(warningCondition(message, class = "highlight_html_warning"))
  if (!is.null(report$error)) stop(errorCondition(report$error, class = "highlight_html_error"))
  invisible()
}
