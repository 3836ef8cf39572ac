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
  } else if (is.data.frame(value)) {
    json_frame(value)
  } else if (is.matrix(value) || inherits(value, "dist")) {
    json_matrix(unclass(as.matrix(value)))
  } else if (is.list(value) && is.null(names(value))) {
    json_list(vapply(value, json_value, ""))
  } else if (is.list(value)) {
    paste0("{\"keys\":", json_fields(value), "}")
  } else {
    json_vector(value)
  }
}

json_matrix <- function(matrix) {
  if (is.null(dimnames(matrix))) {
    return(json_list(apply(matrix, 1, function(row) json_list(json_cells(row)))))
  }
  json_frame(as.data.frame(matrix))
}

json_vector <- function(value) {
  if (!is.atomic(value)) {
    fail(paste0("a scenario cannot hold a ", class(value)[1], "; write a formula as text"), TRUE)
  }
  if (anyNA(value)) {
    fail("a value is NA, which only a data frame may hold; NULL removes a key", TRUE)
  }
  # A lone par["b"] is only its value.
  if (length(value) > 1 && !is.null(names(value))) {
    labels <- json_list(json_cells(names(value)))
    return(paste0("{\"labels\":", labels, ",\"values\":", json_list(json_cells(value)), "}"))
  }
  if (length(value) == 1) json_cells(value) else json_list(json_cells(value))
}

json_frame <- function(frame) {
  if (any(vapply(frame, NCOL, 1) != 1)) {
    fail("a data frame has a matrix for a column; give each of its columns a name", TRUE)
  }
  labels <- if (.row_names_info(frame) > 0) json_cells(attr(frame, "row.names"))
  cells <- vapply(frame, function(column) json_list(json_cells(column)), "")
  paste0(
    "{\"columns\":", json_list(json_cells(names(frame))), ",\"rows\":", json_list(labels),
    ",\"cells\":", json_list(cells), "}"
  )
}

json_cells <- function(values) {
  if (is.list(values) && !inherits(values, "POSIXt")) {
    return(vapply(values, json_value, ""))
  }
  cells <- if (inherits(values, "POSIXt")) {
    json_texts(sub("(..)$", ":\\1", format(values, "%Y-%m-%dT%H:%M:%S%z")))
  } else if (inherits(values, "difftime")) {
    json_texts(sprintf("%.15g seconds", as.numeric(values, units = "secs")))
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
