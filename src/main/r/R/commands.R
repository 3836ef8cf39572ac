# The functions that take a scenario or a run folder.

expanded <- function(path) if (is.character(path)) unname(path.expand(path)) else path

as_block <- function(values) if (is.null(names(values))) values else as.list(values)

scenario_arguments <- function(scenario, set) {
  list(scenario = expanded(scenario), set = as_block(set))
}

run_scenario <- function(scenario, set = list(), seed = NULL, out = NULL, overwrite = FALSE,
                         threads = NULL, progress = TRUE) {
  temporary <- if (is.null(out)) temporary_folder()
  folder <- if (is.null(out)) temporary$path else expanded(out)
  arguments <- list(
    seed = seed, out = folder, temporary = is.null(out), overwrite = overwrite, threads = threads
  )
  described <- withCallingHandlers(
    call_engine("run", c(scenario_arguments(scenario, set), arguments), progress),
    interrupt = function(condition) {
      if (file.exists(file.path(folder, "run.json"))) {
        engine$kept <- c(engine$kept, temporary)
        cat("\nTo go on: resume_run(", deparse(folder), ")\n", sep = "", file = stderr())
      }
    }
  )
  new_result(described, temporary)
}

resume_run <- function(folder, until = NULL, threads = NULL, progress = TRUE) {
  result <- if (inherits(folder, "patchwork_result")) folder else list(folder = expanded(folder))
  arguments <- list(folder = result$folder, until = until, threads = threads)
  new_result(call_engine("resume", arguments, progress), result$.temporary)
}

open_run <- function(folder) {
  new_result(call_engine("open", list(folder = expanded(folder))))
}

check_scenario <- function(scenario, set = list(), all = FALSE) {
  reply <- call_engine("check", c(scenario_arguments(scenario, set), list(all = all)))
  structure(reply, class = "patchwork_text")
}

scenario_theory <- function(scenario, set = list(), critical = NULL) {
  reply <- call_engine("theory", c(scenario_arguments(scenario, set), list(critical = critical)))
  structure(reply[c("text", "table")], class = "patchwork_text")
}

print.patchwork_text <- function(x, ...) {
  cat(x$text, "\n", sep = "")
  invisible(x)
}

example_scenarios <- function() {
  reply <- call_engine("examples")
  data.frame(name = as.character(reply$names), description = as.character(reply$descriptions))
}
