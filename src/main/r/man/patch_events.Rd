\name{patch_events}
\alias{patch_events}
\title{What Happened in a Patch}
\description{A patch's events. If they were not recorded, the run is replayed.}
\usage{
patch_events(result, patch, replicate = 0, point = NULL, from = NULL, to = NULL,
             kind = NULL, name = NULL, summary = FALSE)
}
\arguments{
  \item{result}{A result of \code{\link{run_scenario}}, or a run folder.}
  \item{patch}{Its number from 0, its name as text, or \code{c(row, column)}, both from 0.}
  \item{replicate}{From 0.}
  \item{point}{In a sweep or invasion, values such as \code{list(cost = 0.02)}, or the sweep point's
    number from 0.}
  \item{from, to}{The earliest and latest time: numbers, or text such as \code{"10 days"}.}
  \item{kind}{Only these of \code{"reaction"}, \code{"departure"}, \code{"arrival"},
    \code{"intervention"} and \code{"effect"}.}
  \item{name}{Only these reactions, moving species or interventions.}
  \item{summary}{Whether to count the events by name and neighbour instead.}
}
\value{A data frame with a row for each event, and the patch's counts after it.}
\examples{
result <- run_scenario("islands", set = list(parameters.emigration = 0.1))
head(patch_events(result, patch = 3))
}
