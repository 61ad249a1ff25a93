# A job is one request to the program, and its report. Both are JSON files, so nothing needs quoting for a shell.

start_job <- function(sources, flags) {
  install <- find_install(dirname(sources[[1]]))
  folder <- tempfile("highlight-html-")
  dir.create(folder)
  at <- function(name) file.path(folder, name)
  request <- list(sources = I(sources), flags = flags, notes = at("notes.json"), report = at("report.json"))
  variables <- c(
    HIGHLIGHT_HTML_NODE = install$node, HIGHLIGHT_HTML_HOME = install$home,
    HIGHLIGHT_HTML_NOTES = request$notes, HIGHLIGHT_HTML_KNIT = at("request.json")
  )
  job <- list(
    install = install, folder = folder, request = request, started = Sys.time(),
    earlier = Sys.getenv(names(variables), unset = NA, names = TRUE)
  )
  do.call(Sys.setenv, as.list(variables))
  write_request(request)
  job
}

write_request <- function(request) {
  if (length(request$flags) == 0) request$flags <- NULL
  jsonlite::write_json(request, Sys.getenv("HIGHLIGHT_HTML_KNIT"), auto_unbox = TRUE, digits = NA)
}

end_job <- function(job) {
  Sys.unsetenv(names(job$earlier))
  kept <- job$earlier[!is.na(job$earlier)]
  if (length(kept) > 0) do.call(Sys.setenv, as.list(kept))
  unlink(job$folder, recursive = TRUE)
}

# Has the program do the job now. `...` adds to the request.
run_job <- function(job, ...) {
  write_request(c(job$request, list(...)))
  script <- file.path(job$install$home, "bin", "renderer-step.js")
  log <- suppressWarnings(system2(job$install$node, c(shQuote(script), "knit"), stdout = TRUE, stderr = TRUE))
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
