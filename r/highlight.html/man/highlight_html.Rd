\name{highlight_html}
\alias{highlight_html}
\title{Colour one file}
\description{
Colours a finished page, or renders and colours Markdown or R Markdown. The arguments are those of the function of
this name in the package highlightHTML.
}
\usage{
highlight_html(input, output, tags, browse = interactive(), print = FALSE, render = TRUE, ...)
}
\arguments{
\item{input}{An HTML, Markdown or R Markdown file.}
\item{output}{The file to write. By default a page is changed in place, and \file{x.Rmd} gives \file{x_out.html}.}
\item{tags}{Strings of CSS or SCSS, or the names of stylesheets.}
\item{browse}{Whether to open the result.}
\item{print}{Whether to return the page's lines.}
\item{render}{Whether rmarkdown renders a source. A page is never rendered.}
\item{\dots}{Further options, by the keys of the config file, such as \code{rules} or \code{digits}.}
}
\value{The path of the result, invisibly, or its lines.}
\examples{
\dontrun{
highlight_html("report.html", tags = "#finding { background: navy }", rules = "p < 0.05 => #bggold")
}
}
