test_that("one engine is kept, and started again without touching R's random numbers", {
  first <- run_scenario(decay)$totals
  process <- engine_process()
  expect_error(run_scenario(endless, list("run.max-count" = 3)), "max-count")
  expect_identical(engine_process(), process)
  process$kill()
  set.seed(1)
  expect_identical(run_scenario(decay)$totals, first)
  expect_identical(runif(1), withr::with_seed(1, runif(1)))
})

test_that("leaving at a warning stops the run, and death in a run is an error", {
  set <- list(run.tolerance = 0.1)
  said <- tryCatch(run_scenario(endless, set), warning = conditionMessage)
  expect_match(said, "tolerance")
  expect_identical(run_scenario(decay)$status, "complete")
  kill <- function(warning) {
    engine_process()$signal(9)
    invokeRestart("muffleWarning")
  }
  expect_error(withCallingHandlers(run_scenario(endless, set), warning = kill), "has stopped")
  expect_identical(run_scenario(decay)$status, "complete")
})

test_that("a forked worker has its own engine", {
  expected <- run_scenario(decay)
  process <- engine_process()
  job <- parallel::mcparallel(run_scenario(decay)$totals)
  expect_identical(parallel::mccollect(job)[[1]], expected$totals)
  expect_true(process$is_alive())
})

test_that("Ctrl-C leaves R alive, and the engine ends with it", {
  dir <- withr::local_tempdir()
  writeLines(c(
    "library(patchworksim)",
    "invisible(example_scenarios())",
    "pid <- function() patchworksim:::engine$process$get_pid()",
    "message(pid())",
    paste("endless <-", deparse1(endless)),
    "tryCatch(run_scenario(endless, out = 'run'), interrupt = invisible)",
    "message(suppressWarnings(open_run('run'))$status, ' ', pid())",
    "resume_run('run')"
  ), file.path(dir, "script.R"))
  r <- processx::process$new(
    "Rscript", "script.R",
    wd = dir, stdout = "|", stderr = "2>&1", env = c("current", TMPDIR = dir)
  )
  withr::defer(r$kill())
  next_line <- function() {
    line <- character()
    while (!any(nzchar(line)) && r$is_incomplete_output()) {
      r$poll_io(100)
      line <- r$read_output_lines(1)
    }
    line
  }
  pid <- as.integer(next_line())
  java <- ps::ps_handle(pid)
  expect_true(grepl("%", next_line()))
  r$interrupt()
  expect_identical(next_line(), "To go on: resume_run(\"run\")")
  expect_identical(next_line(), paste("interrupted", pid))
  expect_true(grepl("%", next_line()))
  r$signal(9)
  running <- function() tryCatch(ps::ps_status(java) != "zombie", error = function(e) FALSE)
  deadline <- Sys.time() + 60
  while (running() && Sys.time() < deadline) Sys.sleep(0.1)
  expect_false(running())
})

test_that("missing and old Java are named", {
  dir <- withr::local_tempdir()
  withr::local_dir(dir)
  withr::local_envvar(JAVA_HOME = dir)
  expect_error(example_scenarios(), "needs Java 17 or later, and there is none")
  dir.create("bin")
  writeLines(c("#!/bin/sh", "echo java.lang.UnsupportedClassVersionError >&2"), "bin/java")
  Sys.chmod("bin/java")
  expect_error(example_scenarios(), "needs Java 17 or later, and found an older")
})

test_that("JAVA_OPTS keeps its backslashes, and quotes keep spaces", {
  withr::local_envvar(JAVA_OPTS = r"(-Da=C:\temp\x  -Db="D:\my files\" '-Dc=\\d e' -De=O'Neil)")
  expected <- c(r"(-Da=C:\temp\x)", r"(-Db=D:\my files\)", r"(-Dc=\\d e)", "-De=O'Neil")
  expect_identical(grep("^-D", patchworksim:::java_arguments(), value = TRUE), expected)
})
