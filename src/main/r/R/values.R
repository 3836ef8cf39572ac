# R's values on their way to the engine, and its tables on their way back.

json_list <- function(items) paste0("[", paste(items, collapse = ","), "]")

json_fields <- function(values) {
  names <- json_cells(as.character(names(values)))
  fields <- paste0(names, ":", vapply(values, json_value, ""), recycle0 = TRUE)
  paste0("{", paste(fields, collapse = ","), "}")
}

json_value <- function(value) {
  if (is.null(value)) {
    "null"
  } else if (is.data.frame(value) || (is.matrix(value) && !is.null(dimnames(value)))) {
    json_frame(as.data.frame(value))
  } else if (is.matrix(value)) {
    json_list(apply(value, 1, function(row) json_list(json_cells(row))))
  } else if (is.list(value) && is.null(names(value))) {
    json_list(vapply(value, json_value, ""))
  } else if (is.list(value)) {
    paste0("{\"keys\":", json_fields(value), "}")
  } else {
    json_vector(value)
  }
}

json_vector <- function(value) {
  if (!is.atomic(value)) {
    fail(paste0("a scenario cannot hold a ", class(value)[1], "; write a formula as text"), TRUE)
  }
  if (anyNA(value)) {
    fail("a value is NA, which only a data frame may hold; NULL removes a key", TRUE)
  }
  # c(X = 1, Y = 2) is a block, but a lone par["b"] is only its value.
  if (length(value) > 1 && !is.null(names(value))) {
    return(json_value(as.list(value)))
  }
  if (length(value) == 1) json_cells(value) else json_list(json_cells(value))
}

# Row names that are not numbers become a first column without a heading.
json_frame <- function(frame) {
  columns <- as.list(frame)
  if (is.character(attr(frame, "row.names"))) {
    columns <- c(list(row.names(frame)), columns)
  }
  cells <- vapply(columns, function(column) json_list(json_cells(column)), "")
  names <- json_list(json_cells(as.character(names(columns))))
  paste0("{\"columns\":", names, ",\"cells\":", json_list(cells), "}")
}

json_cells <- function(values) {
  if (is.list(values)) {
    return(vapply(values, json_value, ""))
  }
  cells <- if (inherits(values, "POSIXt")) {
    json_texts(format(values, "%Y-%m-%dT%H:%M:%S"))
  } else if (inherits(values, "difftime")) {
    json_texts(paste(unclass(values), sub("secs", "s", sub("mins", "min", units(values)))))
  } else if (inherits(values, "integer64") || (is.integer(values) && !is.factor(values))) {
    as.character(values)
  } else if (is.logical(values)) {
    tolower(values)
  } else if (is.numeric(values)) {
    sub("Inf", "Infinity", sprintf("%.17e", values))
  } else {
    json_texts(as.character(values))
  }
  replace(cells, is.na(values), "null")
}

json_texts <- function(texts) {
  # Text of unknown encoding in an ASCII locale is UTF-8 more often than not.
  if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX") && length(texts) > 0) {
    Encoding(texts) <- ifelse(Encoding(texts) == "unknown", "UTF-8", Encoding(texts))
  }
  texts <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(texts))
  if (any(grepl("[\x01-\x1f]", texts))) {
    for (code in 1:31) {
      texts <- gsub(intToUtf8(code), sprintf("\\u%04x", code), texts, fixed = TRUE)
    }
  }
  paste0("\"", texts, "\"", recycle0 = TRUE)
}

# Counts stay doubles, since R's integers end at 2^31 and their products overflow.
received_table <- function(table, file) {
  width <- length(table$columns)
  cells <- readBin(file, "double", as.numeric(table$rows) * width, endian = "little")
  dim(cells) <- c(width, table$rows)
  columns <- lapply(seq_len(width), function(place) {
    values <- cells[place, ]
    values[is.nan(values)] <- NA
    switch(table$columns[[place]]$type,
      text = as.character(table$columns[[place]]$levels)[values + 1],
      index = as.integer(values),
      values
    )
  })
  names(columns) <- vapply(table$columns, `[[`, "", "name")
  list2DF(columns)
}
