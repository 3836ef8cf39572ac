\name{show_report}
\alias{show_report}
\title{Show a Run's Report}
\description{
  Writes \file{report.html} into the run folder, and shows it in RStudio's viewer or the web
  browser. In R Markdown or Quarto with HTML output, it becomes part of the document.
}
\usage{
show_report(result, colour = NULL, viewer = getOption("viewer", utils::browseURL))
}
\arguments{
  \item{result}{A result of \code{\link{run_scenario}}, or a run folder.}
  \item{colour}{Formulas to colour the movie by, such as \code{"I / (S + I)"}.}
  \item{viewer}{A function that shows a file, or \code{NULL} only to write the report.}
}
\value{The report's path, invisibly.}
\examples{
result <- run_scenario("islands", set = list(parameters.emigration = 0.1))
if (interactive()) show_report(result)
}
