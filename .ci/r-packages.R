# Installs table packages from CRAN into the library named by the first argument. Whatever is there already,
# or is new enough in Debian, is not built again.
library_path <- commandArgs(trailingOnly = TRUE)[[1]]
.libPaths(c(library_path, .libPaths()))
wanted <- c(
  "gt", "gtsummary", "kableExtra", "modelsummary", "tinytable", "huxtable", "stargazer", "texreg", "table1",
  "flexdashboard", "litedown", "xaringan", "distill", "bookdown"
)
least <- c(
  setNames(rep("0", length(wanted)), wanted),
  flextable = "0.10",
  # gtsummary needs these for models, though it does not require them.
  broom = "1.0.8", broom.helpers = "1.20.0",
  # Debian's do not load beside a current xfun.
  knitr = "1.50", rmarkdown = "2.29"
)

has <- function(name, version) isTRUE(tryCatch(packageVersion(name) >= version, error = function(error) FALSE))
lacking <- function(versions) names(versions)[!mapply(has, names(versions), versions)]
if (length(lacking(least)) == 0) quit()

cran <- available.packages()
requirements_of <- function(name) {
  fields <- na.omit(cran[name, c("Depends", "Imports", "LinkingTo")])
  entries <- trimws(unlist(strsplit(gsub("\\s+", " ", fields), ",")))
  versions <- ifelse(grepl("(", entries, fixed = TRUE), gsub(".*[>=] *|[ )]*$", "", entries), "0")
  setNames(versions, sub(" ?\\(.*", "", entries))[!grepl("^R\\b(?!\\.)|^$", entries, perl = TRUE)]
}
# install.packages() would renew only direct dependencies, and some packages need newer ones further down.
needed <- character()
waiting <- lacking(least)
while (length(waiting) > 0) {
  needed <- union(needed, waiting)
  waiting <- setdiff(unlist(lapply(waiting, function(name) {
    versions <- requirements_of(name)
    if (length(versions) > 0) lacking(versions)
  })), needed)
}
message("Building ", paste(needed, collapse = ", "))

# The tests make small tables, so a quick build matters more than quick code.
makevars <- tempfile()
writeLines(paste0(c("C", "CXX", "CXX11", "CXX14", "CXX17"), "FLAGS = -O0"), makevars)
Sys.setenv(R_MAKEVARS_USER = makevars)
install.packages(
  needed, library_path,
  dependencies = FALSE, Ncpus = parallel::detectCores(), quiet = TRUE,
  INSTALL_opts = c("--no-docs", "--no-help", "--no-byte-compile")
)
if (length(lacking(least)) > 0) stop("not installed: ", paste(lacking(least), collapse = ", "))
