\name{setup}
\alias{setup}
\title{Install the program highlight-html}
\description{
Installs the program once, under \code{tools::R_user_dir("highlight.html")}. Run it again to update. A project that has
its own copy in \file{node_modules} uses that one.
}
\usage{setup(from)}
\arguments{
\item{from}{The program's package file, folder or git URL.}
}
\details{
Node is looked for on \env{PATH} and where its installers and version managers put it. To choose one, set
\env{HIGHLIGHT_HTML_NODE} to its path. \env{HIGHLIGHT_HTML_HOME} names the program's folder in the same way.
}
\value{The program's folder, invisibly.}
\examples{
\dontrun{setup("~/Downloads/highlight-html")}
}
