# One call to the engine: its progress, warnings, errors and cancelling.

checkpoint_seconds <- 3
quiet_seconds <- 1

now <- function() proc.time()[["elapsed"]]

# The engine's answer, in which a table is a data frame.
call_engine <- function(command, arguments = list(), progress = TRUE) {
  scratch <- tempfile("patchwork-table", tempdir(check = TRUE))
  request <- json_fields(c(list(command = command, scratch = scratch), arguments))
  if (isTRUE(engine$busy)) {
    fail("Patchwork cannot be called from a handler of its own warnings or messages")
  }
  start_engine()
  on.exit(unlink(paste0(scratch, "*")))
  reply <- exchange(request, progress)
  if (!is.null(reply$error)) {
    fail(reply$error$message, reply$error$input)
  }
  result <- reply$result
  if (!is.null(result[["table"]])) {
    result[["table"]] <- received_table(result[["table"]], scratch)
  }
  result
}

is_last <- function(reply) any(c("result", "error") %in% names(reply))

exchange <- function(request, progress) {
  status <- status_line(progress)
  sent <- FALSE
  reply <- list()
  # Ctrl-C leaves early, and so does a handler of a warning.
  on.exit({
    engine$busy <- FALSE
    status$clear()
    if (!is_last(reply)) if (sent) cancel() else stop_engine()
  })
  engine$busy <- TRUE
  send_line(request)
  sent <- TRUE
  while (!is_last(reply)) {
    reply <- receive_reply()
    if (!is.null(reply$progress)) {
      status$show(reply$progress)
    } else if (!is.null(reply$notice)) {
      status$clear()
      message(reply$notice)
    } else if (!is.null(reply$warning)) {
      status$clear()
      warning(warningCondition(reply$warning, class = "patchwork_warning"))
    }
  }
  reply
}

# Lets a run save its checkpoint, and ends the engine if that takes too long.
cancel <- function() {
  stopped <- FALSE
  on.exit(if (!stopped) stop_engine())
  send_line("cancel")
  deadline <- now() + checkpoint_seconds
  while (!stopped && now() < deadline) {
    stopped <- is_last(receive_reply())
  }
}

# A line of progress: rewritten on a screen, and now and then in a log.
status_line <- function(wanted) {
  due <- if (!wanted) Inf
  width <- 0
  list(
    show = function(line) {
      if (is.null(due)) due <<- now() + quiet_seconds
      if (now() >= due && (interactive() || isatty(stderr()))) {
        cat("\r", format(line, width = width), sep = "", file = stderr())
        width <<- nchar(line)
      } else if (now() >= due) {
        cat(line, "\n", sep = "", file = stderr())
        due <<- now() + 30
      }
    },
    clear = function() {
      if (width > 0) cat("\r", strrep(" ", width), "\r", sep = "", file = stderr())
      width <<- 0
    }
  )
}
