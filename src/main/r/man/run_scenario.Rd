\name{run_scenario}
\alias{run_scenario}
\alias{resume_run}
\alias{open_run}
\alias{save_run}
\alias{patchworksim}
\alias{print.patchwork_result}
\title{Run a Scenario, or Open or Resume a Run}
\description{
  \code{run_scenario} simulates a scenario. Ctrl-C or Esc stops it at a checkpoint, which
  \code{resume_run} goes on from. \code{open_run} opens a run folder, whoever has written it, and
  gives its warnings again. \code{save_run} copies a run to a new folder.
}
\usage{
run_scenario(scenario, set = list(), seed = NULL, out = NULL, overwrite = FALSE,
             threads = NULL, progress = TRUE)
resume_run(folder, until = NULL, threads = NULL, progress = TRUE)
open_run(folder)
save_run(result, folder)
}
\arguments{
  \item{scenario}{A scenario or SBML file, a name from \code{\link{example_scenarios}}, or a named
    list of scenario keys. A data frame may stand wherever a CSV file may.}
  \item{set}{A named list of keys to override, such as \code{list(parameters.cost = 0.05)}.
    \code{NULL} removes a key.}
  \item{seed}{A whole number. Give one of \eqn{2^{53}}{2^53} or more as text. By default the
    scenario's, or a fresh one; \code{set.seed} has no effect on it.}
  \item{out}{The run folder. By default a temporary one, which goes with the result.}
  \item{overwrite}{Whether to replace the results in a folder that is not empty.}
  \item{threads}{By default all cores. It never changes a result.}
  \item{progress}{Whether to show how far a run of over a second has come.}
  \item{folder}{A run folder. For \code{resume_run} it may be a result.}
  \item{until}{A later end time: a number in the scenario's unit, or text such as
    \code{"1000 days"}.}
  \item{result}{What the other three functions return.}
}
\value{
  A result, from which \code{$} takes:
  \item{totals, outcomes, \dots}{Each table as a data frame, read when it is first used. Replicates
    and patches count from 0.}
  \item{tables}{The names of the tables that the run has.}
  \item{warnings}{All that the run has warned of.}
  \item{seed}{The seed as text, also if Patchwork has drawn it.}
  \item{name, status, folder}{The scenario's name, \code{"complete"} or how else the run stands, and
    where it is.}
}
\details{
  The engine runs in one Java process, which the first call starts. \env{JAVA_HOME} chooses the
  Java, and \env{JAVA_OPTS} gives it options such as \code{-Xmx8g}.

  Warnings have the class \code{patchwork_warning}, and errors \code{patchwork_error}. One for which
  the scenario or an argument is at fault is also a \code{patchwork_input_error}.
}
\seealso{\code{\link{patch_events}}, \code{\link{show_report}}, \code{\link{check_scenario}}}
\examples{
result <- run_scenario("islands", set = list(parameters.emigration = 0.1), seed = 1)
result
result$outcomes
}
