# X grows by v, which rises from 0 to 2 in two days. So X(2) = 2 only if the times are right.
rising <- list(
  "time-unit" = "days", species = "X", reactions = list(equation = "0 -> X", propensity = "v"),
  run = list(method = "ode", until = 2)
)
grown <- function(..., scenario = rising, set = list()) {
  tail(run_scenario(scenario, c(list(series.v = data.frame(..., v = 0:2)), set))$totals$X, 1)
}
days <- as.Date("2020-01-01") + 0:2
sent <- patchworksim:::json_value

test_that("dates are dates, however they are stored", {
  expect_equal(grown(date = .Date(18262:18264)), 2)
  expect_equal(grown(date = .POSIXct(86400L * 0:2, "UTC")), 2)
  skip_if_not_installed("data.table")
  expect_equal(grown(date = data.table::as.IDate(days)), 2)
})

test_that("a single date or a list of them is ISO text", {
  expect_identical(sent(.Date(18262L)), "\"2020-01-01\"")
  expect_identical(sent(list(days[1] + 0.5, days[2])), "[\"2020-01-01\",\"2020-01-02\"]")
  noon <- as.POSIXct("2020-03-15 12:00:10", tz = "Europe/Berlin")
  expect_identical(sent(as.POSIXlt(noon)), "\"2020-03-15T12:00:10+01:00\"")
  expect_identical(sent(noon + 0.1), "\"2020-03-15T12:00:10.1+01:00\"")
})

test_that("a span in a table is in the scenario's unit, wherever that is given", {
  expect_equal(grown(time = days - days[1]), 2)
  expect_equal(grown(time = as.difftime(24L * 0:2, units = "hours")), 2)
  file <- withr::local_tempfile(lines = c(
    "time-unit = days, species = [X], run { method = ode, until = 2 days }",
    "reactions = [{ equation = \"0 -> X\", propensity = v }]"
  ))
  expect_equal(grown(time = days - days[1], scenario = file), 2)
  expect_equal(grown(time = days - days[1], scenario = file, set = list("time-unit" = "h")), 48)
  expect_error(
    grown(time = days - days[1], set = list("time-unit" = NULL)), "series.v: .* needs time-unit"
  )
})

test_that("a span as a parameter is in the scenario's unit", {
  weeks <- as.difftime(1:2, units = "weeks")
  for (set in list(list(sweep.k = weeks), list(design = data.frame(k = weeks)))) {
    expect_equal(unique(run_scenario(decay, c(set, "time-unit" = "days"))$totals$k), c(7, 14))
  }
  expect_identical(sent(structure(weeks, dim = 1:2)), sent(list(weeks)))
})

test_that("the times of other packages keep their meaning", {
  withr::local_timezone("UTC")
  lapply(c("data.table", "hms", "lubridate"), skip_if_not_installed)
  for (time in list(hms::hms(days = 0:2), lubridate::days(0:2), lubridate::ddays(0:2))) {
    expect_equal(grown(time = time), 2)
  }
  # The rows are at 0, 1.5 and 2 days.
  for (time in list(hms::hms(hours = c(0, 12, 0)), data.table::as.ITime(c(0, 43200, 0)))) {
    expect_equal(grown(list2DF(list(date = days, time = time))), 1.5, tolerance = 1e-6)
  }
  expect_error(sent(lubridate::period(months = 1)), "no fixed length")
  expect_error(sent(lubridate::interval(days[1], days[2])), "class Interval")
})

test_that("a number keeps its digits, and is refused if its class may give it a unit", {
  expect_error(sent(structure(1, class = "units", units = list("h"))), "class units")
  expect_identical(sent(structure(1L, class = "units", units = list("m"))), "1")
  expect_identical(sent(I(ts(1:2))), "[1,2]")
  skip_if_not_installed("bit64")
  seed <- "9007199254740993"
  expect_identical(run_scenario(decay, seed = bit64::as.integer64(seed))$seed, seed)
})
