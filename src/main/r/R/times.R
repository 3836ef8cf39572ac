# R's dates and time spans, with those of data.table, hms and lubridate.

clock_classes <- c("hms", "ITime", "Period")
span_classes <- c(clock_classes, "difftime", "Duration")

iso_dates <- function(dates) {
  if (inherits(dates, "Date")) {
    return(iso_days(as.POSIXlt(.Date(as.numeric(dates)))))
  }
  dates <- as.POSIXct(dates)
  micro <- round(as.numeric(dates) * 1e6)
  whole <- .POSIXct(micro %/% 1e6, attr(dates, "tzone"))
  paste0(
    iso_days(as.POSIXlt(whole)), format(whole, "T%H:%M:%S"), fraction_text(micro),
    sub("(..)$", ":\\1", format(whole, "%z")),
    recycle0 = TRUE
  )
}

iso_days <- function(parts) {
  sprintf("%04d-%02d-%02d", parts$year + 1900L, parts$mon + 1L, parts$mday)
}

fraction_text <- function(micro) sub("[.]?0+$", "", sprintf(".%06.0f", micro %% 1e6))

span_seconds <- function(spans) {
  if (inherits(spans, "Period") && any(attr(spans, "month") != 0, na.rm = TRUE)) {
    fail("a period of months has no fixed length; give it in days", TRUE)
  }
  if (inherits(spans, "difftime")) as.numeric(spans, units = "secs") else as.numeric(spans)
}

# Beside a column of dates, 14:30 is a time of day and not a span since the start.
clock_as_text <- function(column) {
  if (!inherits(column, clock_classes)) {
    return(column)
  }
  seconds <- span_seconds(column)
  if (any(seconds < 0 | seconds >= 86400, na.rm = TRUE)) {
    return(column)
  }
  micro <- round(seconds * 1e6)
  text <- paste0(format(.POSIXct(micro %/% 1e6, "UTC"), "%H:%M:%S"), fraction_text(micro))
  replace(text, is.na(seconds), NA)
}
