# A run folder as data frames.

# It goes when nothing refers to it any more. A forked child leaves its parent's alone.
temporary_folder <- function() {
  folder <- new.env(parent = emptyenv())
  folder$path <- tempfile("patchwork-run", tempdir(check = TRUE))
  folder$owner <- Sys.getpid()
  reg.finalizer(folder, remove_folder)
  folder
}

remove_folder <- function(folder) {
  if (identical(folder$owner, Sys.getpid())) {
    unlink(folder$path, recursive = TRUE)
  }
}

# An environment, so that each table is read when it is first used.
new_result <- function(described, temporary = NULL) {
  result <- list2env(described[c("name", "seed", "status", "folder")], parent = emptyenv())
  result$warnings <- as.character(described$warnings)
  result$tables <- gsub("-", "_", as.character(described$tables))
  result$.described <- described
  result$.temporary <- temporary
  for (name in described$tables) {
    makeActiveBinding(gsub("-", "_", name), table_reader(described, temporary, name), result)
  }
  lockEnvironment(result)
  structure(result, class = "patchwork_result")
}

table_reader <- function(described, temporary, name) {
  force(described)
  force(temporary)
  force(name)
  frame <- NULL
  function() {
    if (is.null(frame)) {
      frame <<- call_on_run("table", described, temporary, list(name = name))[["table"]]
    }
    frame
  }
}

call_on_run <- function(command, described, temporary, arguments) {
  if (!is.null(temporary) && !dir.exists(temporary$path)) {
    fail("this run's temporary folder is gone; keep a run with out = or save_run()", TRUE)
  }
  call_engine(command, c(described[c("folder", "identity", "counts")], arguments))
}

as_result <- function(result) {
  if (inherits(result, "patchwork_result")) result else open_run(result)
}

`$.patchwork_result` <- function(x, name) {
  if (!exists(name, x, inherits = FALSE)) {
    why <- if (name == "summary") " (it needs several replicates)"
    fail(paste0("this run has no '", name, "'", why, "; its tables are ", toString(x$tables)), TRUE)
  }
  get(name, x)
}

`$<-.patchwork_result` <- function(x, name, value) { # nolint: object_name_linter.
  fail(paste0("a result cannot be changed; copy from it, as in ", name, " <- result$", name), TRUE)
}

summary.patchwork_result <- function(object, ...) object

print.patchwork_result <- function(x, ...) {
  kept <- if (is.null(x$.temporary)) x$folder else "temporary; save_run() keeps it"
  cat(x$.described$text, "\n\nTables: ", toString(x$tables), "\nFolder: ", kept, "\n", sep = "")
  invisible(x)
}

patch_events <- function(result, patch, replicate = 0, point = NULL, from = NULL, to = NULL,
                         kind = NULL, name = NULL, summary = FALSE) {
  result <- as_result(result)
  query <- list(
    patch = unname(patch), replicate = replicate, point = as_block(point), from = from, to = to,
    kind = unname(kind), name = unname(name), summary = summary
  )
  call_on_run("events", result$.described, result$.temporary, query)[["table"]]
}

save_run <- function(result, folder) {
  if (file.exists(folder) || !dir.create(folder, recursive = TRUE)) {
    fail(paste(folder, "is there already, or cannot be made; choose a new folder"), TRUE)
  }
  files <- list.files(as_result(result)$folder, full.names = TRUE, all.files = TRUE, no.. = TRUE)
  if (length(files) == 0 || !all(file.copy(files, folder, recursive = TRUE))) {
    fail(paste("the run could not be copied to", folder))
  }
  invisible(folder)
}

show_report <- function(result, colour = NULL, viewer = getOption("viewer", utils::browseURL)) {
  result <- as_result(result)
  page <- call_on_run("report", result$.described, result$.temporary, list(colour = colour))$path
  if (isTRUE(getOption("knitr.in.progress"))) {
    return(structure(embedded(page), class = "knit_asis"))
  }
  if (!is.null(viewer)) {
    # RStudio's viewer shows only what is in the session's temporary folder.
    copy <- tempfile("report", fileext = ".html")
    file.copy(page, copy)
    viewer(copy)
  }
  invisible(page)
}

embedded <- function(page) {
  html <- paste(readLines(page, encoding = "UTF-8", warn = FALSE), collapse = "\n")
  escapes <- c("&" = "&amp;", "\"" = "&quot;", "<" = "&lt;", "`" = "&#96;", "\n" = "&#10;")
  for (sign in names(escapes)) {
    html <- gsub(sign, escapes[[sign]], html, perl = TRUE, useBytes = TRUE)
  }
  Encoding(html) <- "UTF-8"
  paste0(
    "\n```{=html}\n<iframe title=\"Patchwork report\" sandbox=\"allow-scripts allow-downloads\"",
    " style=\"width:100%;height:800px;border:0\" srcdoc=\"", html, "\"></iframe>\n```\n"
  )
}
