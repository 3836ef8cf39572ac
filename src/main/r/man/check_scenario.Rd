\name{check_scenario}
\alias{check_scenario}
\alias{scenario_theory}
\alias{example_scenarios}
\alias{print.patchwork_text}
\title{Look at a Scenario Without Running It}
\description{
  \code{check_scenario} validates a scenario, and shows the model as it is understood and what it
  will need. \code{scenario_theory} gives the analytical predictions for an invasion or a lottery.
  \code{example_scenarios} lists the bundled scenarios.
}
\usage{
check_scenario(scenario, set = list(), all = FALSE)
scenario_theory(scenario, set = list(), critical = NULL)
example_scenarios()
}
\arguments{
  \item{scenario, set}{As for \code{\link{run_scenario}}.}
  \item{all}{Whether to write out all that has indices.}
  \item{critical}{A parameter's name, to find the value at which the ranking of the types flips.}
}
\value{
  The first two give a list that prints its \code{text}. Theory also has a data frame \code{table}.
  \code{example_scenarios} gives a data frame of names and descriptions.
}
\examples{
check_scenario("islands")
scenario_theory("two-consumers")$table
}
