\name{document}
\alias{document}
\alias{html_document}
\alias{pdf_document}
\alias{word_document}
\alias{beamer_presentation}
\title{Colour what an R Markdown format makes}
\description{
Wraps any output format. Markers in the text, hashtags in table cells and table rules become colours.
}
\usage{
document(base_format = "html_document", ...)
html_document(base_format = "html_document", ...)
pdf_document(base_format = "pdf_document", ...)
word_document(base_format = "word_document", ...)
beamer_presentation(base_format = "beamer_presentation", ...)
}
\arguments{
\item{base_format}{The format to wrap: a name such as \code{"bookdown::gitbook"}, a function or a format. For a
format that has a \code{base_format} of its own, give both names.}
\item{\dots}{The arguments of that format.}
}
\details{
Options come from \code{highlight-html:} in the front matter, and then from the nearest
\file{highlight-html.config.yaml} or \file{.json}.

A front matter can name a format only once. For several formats in one file, use the other functions, which differ
from \code{document} only in their default.

Warnings have the class \code{highlight_html_warning}, and errors \code{highlight_html_error}.
}
\value{An output format for \code{\link[rmarkdown]{render}}.}
\seealso{\code{\link{setup}}}
\examples{
format <- document("html_document", toc = TRUE)
\dontrun{rmarkdown::render("report.Rmd", format)}
}
