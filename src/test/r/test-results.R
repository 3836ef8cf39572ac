test_that("a 64-bit seed gives the command line's numbers", {
  seed <- "9223372036854775807"
  out <- withr::local_tempdir()
  processx::run(patchworksim:::find_java(), c(
    "-jar", Sys.getenv("PATCHWORK_JAR"), "run", "islands", "--no-report",
    "--set", "parameters.emigration=0", "--seed", seed, "--out", out
  ))
  result <- run_scenario("islands", list(parameters.emigration = 0), seed = seed)
  expect_identical(c(result$seed, open_run(out)$seed), c(seed, seed))
  expect_length(result$tables, 6)
  for (name in result$tables) {
    written <- read.csv(file.path(out, paste0(name, ".csv")), na.strings = "")
    expect_equal(is.na(result[[name]]), is.na(written))
    known <- colSums(!is.na(written)) > 0
    expect_equal(result[[name]][known], written[known], tolerance = 1e-15)
  }
})

test_that("columns have their types, and counts may pass R's integers", {
  result <- run_scenario(decay, list(initial.N = 5e9, parameters.k = 0, run.replicates = 2))
  expected <- data.frame(replicate = 0:1, outcome = NA_character_, time = 1, N = 5e9)
  expect_identical(result$replicates, expected)
})

test_that("events end in the patch's last state", {
  result <- run_scenario(decay, list(space.size = c(3, 3), movement = 1, sweep.k = 0:1))
  events <- patch_events(result, c(1, 2), point = c(k = 1))
  expect_identical(tail(events$N, 1), tail(subset(result$patches, k == 1 & patch == 5)$N, 1))
  expect_identical(is.na(events$neighbour), events$kind == "reaction")
  expect_identical(dim(patch_events(result, 5, point = 0, kind = "reaction")), c(0L, 6L))
})

test_that("resume extends a run", {
  short <- run_scenario(decay)
  longer <- resume_run(short, until = 2)
  expect_identical(longer$totals, run_scenario(decay, list(run.until = 2))$totals)
  expect_error(short$totals, "open it again")
})

test_that("a temporary run goes with its result, unless it is saved", {
  result <- run_scenario(decay)
  folder <- result$folder
  kept <- file.path(withr::local_tempdir(), "kept")
  save_run(result, kept)
  expect_error(save_run(result, kept), "there already")
  rm(result)
  gc()
  expect_false(dir.exists(folder))
  expect_identical(open_run(kept)$totals, run_scenario(decay)$totals)
})

test_that("warnings are warnings, and are given again on opening", {
  set <- list(outcomes = list(when = "N == 0"), run.replicates = 20, initial.N = 1)
  expect_warning(result <- run_scenario(decay, set), "undecided", class = "patchwork_warning")
  expect_warning(open_run(result$folder), result$warnings, fixed = TRUE)
})

test_that("a result prints, and shows its report", {
  result <- run_scenario(decay)
  expect_output(print(result), "seed 1.*Tables: patches, totals")
  expect_error(result$total, "its tables are patches, totals")
  expect_error(result$totals$N <- 0, "cannot be changed")
  shown <- NULL
  page <- show_report(result, viewer = function(file) shown <<- file)
  expect_identical(readLines(shown, warn = FALSE), readLines(page, warn = FALSE))
  withr::local_options(knitr.in.progress = TRUE)
  expect_true(grepl("srcdoc=\"&lt;[^\"<]*\"></iframe>", show_report(result)))
})
