setup <- function(from) {
  if (missing(from) || !is.character(from) || length(from) != 1) {
    stop("Give setup() the package file, folder or git URL of highlight-html.", call. = FALSE)
  }
  # npm would look a bare name up in its registry, where anyone may have published one.
  is_url <- grepl("^((git\\+)?(https?|ssh|file)://|git://|git@|(github|gitlab|bitbucket):)", from)
  if (!is_url && !file.exists(from)) stop(from, " is no file, folder or git URL.", call. = FALSE)
  if (grepl("^(https?|ssh|file)://", from) && !grepl("\\.(tgz|tar\\.gz)$", from)) from <- paste0("git+", from)
  node <- find_node()

  # The new copy is made beside the old one, which stays if the install fails.
  staging <- paste0(user_folder(), "-new")
  unlink(staging, recursive = TRUE)
  dir.create(staging, recursive = TRUE)
  on.exit(unlink(staging, recursive = TRUE))
  message("Installing highlight-html. This may take a minute.")
  if (!is_url) from <- if (dir.exists(from)) packed(from, node, staging) else normalizePath(from)
  writeLines('{ "private": true }', file.path(staging, "package.json"))
  run_npm(node, staging, "install", "--omit=dev", from)
  if (!file.exists(file.path(staging, "node_modules", "highlight-html", "bin", "renderer-step.js"))) {
    stop("What was installed is not highlight-html, or is older than this R package.", call. = FALSE)
  }
  unlink(user_folder(), recursive = TRUE)
  if (!file.rename(staging, user_folder())) stop("Could not replace ", user_folder(), ".", call. = FALSE)
  message("highlight-html is installed in ", user_folder())
  invisible(file.path(user_folder(), "node_modules", "highlight-html"))
}

# npm would only link to a folder. Packing a clone builds it, which needs its development packages.
packed <- function(folder, node, staging) {
  manifest <- file.path(folder, "package.json")
  if (!file.exists(manifest) || !identical(jsonlite::read_json(manifest)$name, "highlight-html")) {
    stop(folder, " is not the folder of highlight-html, which holds its package.json.", call. = FALSE)
  }
  copy <- file.path(staging, "source")
  dir.create(copy)
  on.exit(unlink(copy, recursive = TRUE))
  is_built <- file.exists(file.path(folder, "dist", "build-id"))
  wanted <- setdiff(list.files(folder), c("node_modules", "test"))
  file.copy(file.path(folder, wanted), copy, recursive = TRUE)
  if (!is_built) run_npm(node, copy, "ci")
  # npm 10 builds while it packs, whatever its flags say.
  run_npm(node, copy, "pkg", "delete", "scripts")
  run_npm(node, copy, "pack", "--pack-destination", staging)
  list.files(staging, "\\.tgz$", full.names = TRUE)
}

# npm lies beside Node, and finds Node on PATH.
run_npm <- function(node, folder, ...) {
  earlier <- list(path = Sys.getenv("PATH"), folder = setwd(folder))
  on.exit({
    Sys.setenv(PATH = earlier$path)
    setwd(earlier$folder)
  })
  Sys.setenv(PATH = paste(dirname(node), earlier$path, sep = .Platform$path.sep))
  npm <- Sys.which(if (.Platform$OS.type == "windows") "npm.cmd" else "npm")
  if (!nzchar(npm)) stop("npm was not found beside ", node, ". Install Node from https://nodejs.org.", call. = FALSE)
  log <- suppressWarnings(system2(npm, c(shQuote(c(...)), "--no-audit", "--no-fund"), stdout = TRUE, stderr = TRUE))
  if (!is.null(attr(log, "status"))) stop(paste(c("npm could not install highlight-html:", utils::tail(log, 20)), collapse = "\n"), call. = FALSE)
}
