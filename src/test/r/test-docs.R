docs <- normalizePath("../../../docs")

blocks <- function(name, language) {
  page <- paste(readLines(file.path(docs, name), encoding = "UTF-8"), collapse = "\n")
  fenced <- paste0("(?s)(?<=```", language, "\n).*?(?=```)")
  regmatches(page, gregexpr(fenced, page, perl = TRUE))[[1]]
}

run_page <- function(name) {
  names <- new.env()
  withr::local_pdf("plots.pdf")
  suppressWarnings(eval(parse(text = blocks(name, "r")), names), classes = "patchwork_warning")
  names
}

test_that("the R page runs", {
  withr::local_dir(withr::local_tempdir())
  names <- run_page("r.md")
  expect_false(is.unsorted(names$times$mean))
  expect_equal(round(names$fit$minimum, 1), 1.2)
  expect_equal(names$result$patch_names$name, c("marsh", "wood"))
})

test_that("the tutorial runs", {
  withr::local_dir(withr::local_tempdir())
  writeLines(tail(blocks("tutorial.md", "hocon"), 1), "meadows.conf")
  summary <- run_scenario("meadows.conf", out = "runs/meadows")$summary
  incidence <- run_page("tutorial.md")$incidence
  expect_length(incidence, 40)
  expect_equal(mean(incidence), tail(summary$occupied_mean, 1))
})
