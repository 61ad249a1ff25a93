find_install <- function(folder) list(node = find_node(), home = find_home(folder))

find_node <- function() {
  named <- Sys.getenv("HIGHLIGHT_HTML_NODE")
  if (nzchar(named) && !file.exists(named)) stop("HIGHLIGHT_HTML_NODE names ", named, ", which does not exist", call. = FALSE)
  nodes <- if (nzchar(named)) named else unique(c(Sys.which("node"), usual_nodes()))
  nodes <- unname(nodes[file.exists(nodes)])
  if (length(nodes) == 0) {
    stop("highlight.html needs Node, which was not found. Install it from https://nodejs.org, or set HIGHLIGHT_HTML_NODE to its path.", call. = FALSE)
  }
  found <- Find(function(node) is_supported(node_version(node)), nodes)
  if (is.null(found)) {
    stop("highlight.html needs Node 22.12 or later, or Node 20 from 20.19, and ", nodes[[1]], " is neither. Install a newer one from https://nodejs.org.", call. = FALSE)
  }
  found
}

# RStudio on macOS has a short PATH, and no version manager's. Each manager's newest Node comes first.
usual_nodes <- function() {
  if (.Platform$OS.type == "windows") return(file.path(c(Sys.getenv("ProgramFiles"), Sys.getenv("LOCALAPPDATA")), "nodejs", "node.exe"))
  managed <- Sys.glob(c(
    file.path(Sys.getenv("NVM_DIR", "~/.nvm"), "versions/node/*/bin"),
    "~/.local/share/fnm/node-versions/*/installation/bin",
    "~/Library/Application Support/fnm/node-versions/*/installation/bin",
    "~/.local/share/mise/installs/node/*/bin",
    "~/.asdf/installs/nodejs/*/bin"
  ))
  versions <- numeric_version(sub(".*/v?([0-9.]+)/.*", "\\1", managed), strict = FALSE)
  folders <- c("/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin", "/usr/bin", path.expand("~/.volta/bin"))
  file.path(c(folders, managed[order(versions, decreasing = TRUE)]), "node")
}

node_version <- function(node) {
  printed <- tryCatch(suppressWarnings(system2(node, "--version", stdout = TRUE, stderr = FALSE)), error = function(error) "")
  numeric_version(sub("^v([0-9.]+).*", "\\1", c(printed, "")[[1]]), strict = FALSE)
}

is_supported <- function(version) !is.na(version) && (version >= "22.12" || (version >= "20.19" && version < "21"))

user_folder <- function() tools::R_user_dir("highlight.html", "data")

# The project's own install comes first, so that a report is rendered by the version that its project has chosen.
find_home <- function(folder) {
  places <- normalizePath(folder, "/")
  while (dirname(places[[length(places)]]) != places[[length(places)]]) places <- c(places, dirname(places[[length(places)]]))
  homes <- file.path(c(places, user_folder()), "node_modules", "highlight-html")
  if (nzchar(Sys.getenv("HIGHLIGHT_HTML_HOME"))) homes <- Sys.getenv("HIGHLIGHT_HTML_HOME")
  home <- homes[file.exists(file.path(homes, "package.json"))][1]
  if (is.na(home)) {
    stop('The program highlight-html is not installed. Run highlight.html::setup("FROM") once, where FROM is its package file, folder or git URL.', call. = FALSE)
  }
  if (!file.exists(file.path(home, "bin", "renderer-step.js"))) stop(home, " is older than this R package. Install it again.", call. = FALSE)
  if (!file.exists(file.path(home, "dist", "build-id"))) stop(home, " is not built. Run `npm ci` there.", call. = FALSE)
  normalizePath(home, "/")
}
