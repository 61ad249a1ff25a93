# What holds without Node. The repository's own tests render through the package.
library(highlight.html)

message_of <- function(code) tryCatch(code, error = conditionMessage)

if (rmarkdown::pandoc_available()) {
  stopifnot(
    word_document()$pandoc$to == "docx",
    "--table-of-contents" %in% document("pdf_document", toc = TRUE)$pandoc$args
  )
}
stopifnot(
  grepl("no format named html_documnt", message_of(document("html_documnt"))),
  grepl("install.packages", message_of(document("no.such.package::format"))),
  grepl("no file, folder or git URL", message_of(setup("highlight-html-by-name")))
)
