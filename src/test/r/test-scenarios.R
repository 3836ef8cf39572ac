left <- function(scenario, ...) {
  unlist(tail(run_scenario(scenario, list(run.method = "ode", ...))$totals, 1))
}

test_that("a file, a list and named vectors agree", {
  file <- withr::local_tempfile(lines = c(
    "species = [N, M], reactions = [{ equation = \"N -> 0\", rate = 1 }]",
    "initial { N = 100, M = 2 }, run { until = 1, seed = 1 }"
  ))
  same <- list(species = c("N", "M"), initial = c(N = 100L, M = 2L), parameters.k = c(par = 1))
  expect_identical(run_scenario(decay, same)$totals, run_scenario(file)$totals)
})

test_that("a design keeps every bit, whatever the decimal mark", {
  withr::local_options(OutDec = ",")
  rates <- c(0.1, 1 / 3, 1e-300, 1e5, pi)
  totals <- run_scenario(decay, list(design = data.frame(k = rates)))$totals
  expect_identical(unique(totals$k), rates)
})

test_that("a series may have dates, and reactions may be a data frame", {
  end <- left(
    decay,
    "time-unit" = "days",
    series.rain = data.frame(date = as.Date("2020-01-30") + 0:2, mm = 0:2),
    reactions = data.frame(equation = factor("N -> 0"), rate = "rain"),
    run.until = as.difftime(48, units = "hours")
  )
  expect_equal(end[["N"]], 100 * exp(-2), tolerance = 1e-6)
})

test_that("links have their direction", {
  weights <- rbind(c(0, 1), c(0, 0))
  spaces <- list(
    list(edges = data.frame(from = "a", to = "b"), directed = TRUE),
    list(matrix = weights),
    list(matrix = structure(weights, dimnames = list(c("a", "b"), c("a", "b"))))
  )
  for (space in spaces) {
    set <- list(space = space, movement = 1, parameters.k = 0, run.method = "ode")
    end <- tail(run_scenario(decay, set)$patches$N, 2)
    expect_equal(end, c(100 / exp(1), 200 - 100 / exp(1)), tolerance = 1e-6)
  }
})

test_that("a matrix gives the values of two indices, row by row", {
  scenario <- list(
    indices = list(i = 1:2, j = 1:2), species = "N[i]", run.until = 1,
    parameters = list("a[i, j]" = rbind(c(1, 2), c(3, 4))),
    reactions = list(equation = "0 -> N[i]", rate = "a[i, 2]")
  )
  expect_equal(left(scenario)[c("N_1", "N_2")], c(N_1 = 2, N_2 = 4))
})

test_that("text stays text", {
  pieces <- c("${HOME}", "\"", "\\", "}", "#", "//", ",", "=", "\u00e9", "\U0001F600", "'", "a b")
  drawn <- withr::with_seed(1, replicate(20, paste(sample(pieces, 4), collapse = "")))
  names <- c("NA", "007", "=1+1", "null", "include x", paste0(drawn, 1:20))
  result <- run_scenario(decay, list(
    outcomes = data.frame(name = names, when = "N == 0"),
    space.edges = data.frame(from = head(names, -1), to = names[-1]),
    run.until = NULL
  ))
  expect_identical(result$outcomes$outcome, c(names, "undecided"))
  expect_identical(result$patch_names$name, names)
})

test_that("a large table arrives whole", {
  sites <- data.frame(patch = 0:29999, N = 1:30000)
  set <- list(space = list(size = 30000, table = sites), run.until = 0)
  expect_equal(run_scenario(decay, set)$totals$N, sum(sites$N))
})

test_that("bad input is named", {
  refused <- function(message, ...) {
    expect_error(run_scenario(decay, list(...)), message, class = "patchwork_input_error")
  }
  refused("did you mean 'k'", parameters.kk = 1)
  refused("unknown key", "a=1\nrun.until" = 5)
  refused("is NA", parameters.k = NA)
  refused("needs a name", parameters.k = 1, 2)
  refused("table design, row 2", design = data.frame(k = c(1, NA)))
  refused("lost its last digits", run.seed = 2^60)
  refused("write a formula as text", parameters.k = ~ 2 * b)
})

test_that("check, theory and examples", {
  expect_output(print(check_scenario(decay)), "death")
  expect_true("islands" %in% example_scenarios()$name)
  theory <- scenario_theory("two-consumers")
  expect_identical(theory$table$mutant, c("A", "B"))
  expect_type(theory$table$probability, "double")
})

test_that("names are matched in any order, and mean nothing in a list of values", {
  scenario <- list(
    indices = list(i = 1:3, j = c(from = 1, to = 3)), species = "X[i]", run.until = 0,
    parameters = list("a[i, j]" = 0, "r[i]" = 0), initial = list("X[i]" = "a[i, 1] + r[i]")
  )
  text <- ",3,1,2\n3,0,30,0\n1,0,10,0\n2,0,20,0"
  given <- read.csv(text = text, row.names = 1, check.names = FALSE)
  rates <- tapply(c(3, 2, 1), c(3, 2, 1), sum)[3:1]
  end <- left(scenario, "parameters.a[i, j]" = given, "parameters.r[i]" = rates)
  expect_equal(unname(tail(end, 3)), c(11, 22, 33))
  swept <- run_scenario(decay, list(sweep.k = quantile(0:10, c(0.1, 0.9))))
  expect_equal(unique(swept$totals$k), c(1, 9))
  expect_output(print(check_scenario(decay, list(space.matrix = dist(1:4)))), "12 one-way links")
  wide <- aggregate(b ~ k, data.frame(k = c(1, 1, 2, 2), b = 1:4), range)
  expect_error(run_scenario(decay, list(design = wide)), "matrix for a column")
})

test_that("times keep their zone across a change of the clocks", {
  date <- as.POSIXct("2020-03-28", tz = "Europe/Berlin") + 6 * 3600 * (0:8)
  end <- left(
    decay,
    "time-unit" = "hours", run.until = 48, reactions = list(equation = "0 -> N", rate = "rain"),
    series.rain = data.frame(date, rain = 10 * (0:8 == 5))
  )
  expect_equal(end[["N"]], 160, tolerance = 1e-6)
})
