# The Java process, and its standard streams.

engine <- new.env()
needs_java <- "Patchwork needs Java 17 or later"

fail <- function(message, input = FALSE) {
  classes <- c(if (input) "patchwork_input_error", "patchwork_error")
  stop(errorCondition(message, class = classes))
}

find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  java <- Sys.which(if (nzchar(home)) file.path(home, "bin", "java") else "java")
  if (!nzchar(java)) {
    where <- if (nzchar(home)) paste0("in JAVA_HOME (", home, ")") else "on the PATH"
    fail(paste0(needs_java, ", and there is none ", where, ". Install it, or set JAVA_HOME."))
  }
  java
}

# Quotes keep spaces. A backslash is itself, as the paths of Windows need.
split_words <- function(text) {
  quoted <- "\"([^\"]*)\"|'([^']*)'"
  words <- regmatches(text, gregexpr(paste0("(?:", quoted, "|\\S)+"), text, perl = TRUE))[[1]]
  gsub(quoted, "\\1\\2", words, perl = TRUE)
}

java_arguments <- function() {
  jar <- Sys.getenv("PATCHWORK_JAR")
  if (!nzchar(jar)) {
    jar <- file.path(system.file(package = "patchworksim"), "java", "patchwork.jar")
  }
  if (!file.exists(jar)) {
    fail(paste(jar, "is missing; install the package again"))
  }
  given <- Sys.getenv(c("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"))
  c(
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
    "-XX:-UsePerfData",
    # Most code runs once a call, and would be interpreted for the first 200.
    "-XX:Tier3InvocationThreshold=30", "-XX:Tier0InvokeNotifyFreqLog=4",
    if (!any(grepl("GC|@", given))) "-XX:+UseParallelGC",
    split_words(given[[1]]),
    "-cp", jar, "dev.patchwork.cli.SessionMain", Sys.getpid()
  )
}

# A forked child starts an engine of its own, and so does a new working directory.
start_engine <- function() {
  if (!is.null(engine$process) && engine$owner != Sys.getpid()) {
    engine$inherited <- c(engine$inherited, engine$process)
    engine$process <- NULL
  }
  if (!is.null(engine$process) && engine$process$is_alive() && engine$directory == getwd()) {
    return(invisible())
  }
  stop_engine()
  # In an ASCII locale Java cannot open a file whose name has other letters.
  ascii <- Sys.info()[["sysname"]] == "Linux" && Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
  engine$log <- tempfile("patchwork-log", tempdir(check = TRUE))
  engine$owner <- Sys.getpid()
  engine$directory <- getwd()
  engine$said <- character()
  # processx draws its process's name from R's random numbers.
  seed <- get0(".Random.seed", globalenv(), inherits = FALSE)
  on.exit(if (!is.null(seed)) assign(".Random.seed", seed, globalenv()))
  engine$process <- processx::process$new(
    find_java(), java_arguments(),
    stdin = "|", stdout = "|", stderr = engine$log,
    env = if (ascii) c("current", LC_ALL = "C.UTF-8"),
    windows_hide_window = TRUE
  )
}

stop_engine <- function() {
  if (!is.null(engine$process) && engine$owner == Sys.getpid()) {
    engine$process$kill()
    unlink(engine$log)
    engine$process <- NULL
  }
}

.onUnload <- function(libpath) { # nolint: object_name_linter.
  stop_engine()
}

send_line <- function(line) {
  bytes <- c(charToRaw(enc2utf8(line)), as.raw(10))
  sent <- 0
  while (sent < length(bytes) && engine$process$is_alive()) {
    piece <- bytes[(sent + 1):min(sent + 65536, length(bytes))]
    # If it has died, the next reply tells why.
    left <- tryCatch(engine$process$write_input(piece), error = function(e) piece)
    sent <- sent + length(piece) - length(left)
    if (length(left) > 0) {
      Sys.sleep(0.002)
    }
  }
}

# The next reply, which is empty if none comes within a tenth of a second.
receive_reply <- function() {
  process <- engine$process
  process$poll_io(100)
  line <- process$read_output_lines(1)
  if (length(line) == 1 && startsWith(line, "{\"")) {
    return(jsonlite::parse_json(line))
  }
  engine$said <- utils::tail(c(engine$said, line), 20)
  if (length(line) == 1 || process$is_incomplete_output()) {
    return(list())
  }
  process$wait()
  said <- c(engine$said, utils::tail(readLines(engine$log, warn = FALSE), 20))
  list(error = list(message = cause_of_death(process$get_exit_status(), said), input = FALSE))
}

cause_of_death <- function(code, said) {
  if (any(grepl("UnsupportedClassVersion|Unrecognized option: --add|Unable to locate", said))) {
    return(paste0(needs_java, ", and found an older one or none. Set JAVA_HOME."))
  }
  first <- paste0("Patchwork's Java process has stopped with code ", code)
  paste(c(paste0(first, "; the next call starts it again."), said), collapse = "\n")
}
