# As calls.py, from R.
library(patchworksim)

report <- function(seconds) {
  gc()
  java <- patchworksim:::engine$process$get_pid()
  sizes <- system2("ps", c("-o", "rss=", "-p", Sys.getpid(), "-p", java), stdout = TRUE)
  cat(seconds, sum(as.numeric(sizes)), length(list.files(tempdir(), recursive = TRUE)), "\n")
}

calls <- as.integer(commandArgs(TRUE))
invisible(run_scenario("bench/small.conf"))
began <- Sys.time()
for (call in seq_len(calls)) {
  run_scenario("bench/small.conf", list(parameters.birth = 1 + call / calls))$totals
  if (call %in% c(200, calls %/% 5, calls)) {
    report(as.numeric(Sys.time() - began, units = "secs") / call)
  }
}
