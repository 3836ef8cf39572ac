run_page <- function(name) {
  page <- paste(readLines(file.path("../../../docs", name), encoding = "UTF-8"), collapse = "\n")
  blocks <- regmatches(page, gregexpr("(?s)(?<=```r\n).*?(?=```)", page, perl = TRUE))[[1]]
  names <- new.env()
  withr::local_dir(withr::local_tempdir())
  withr::local_pdf("plots.pdf")
  suppressWarnings(eval(parse(text = blocks), names), classes = "patchwork_warning")
  names
}

test_that("the R page runs", {
  names <- run_page("r.md")
  expect_false(is.unsorted(names$times$mean))
  expect_equal(round(names$fit$minimum, 1), 1.2)
  expect_equal(names$result$patch_names$name, c("marsh", "wood"))
})
