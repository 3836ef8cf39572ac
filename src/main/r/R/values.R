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
    json_matrix(value)
  } else if (inherits(value, "POSIXlt")) {
    json_vector(as.POSIXct(value))
  } else if (is.list(value) && is.null(names(value))) {
    json_list(vapply(value, json_value, ""))
  } else if (is.list(value)) {
    paste0("{\"keys\":", json_fields(value), "}")
  } else {
    json_vector(value)
  }
}

json_matrix <- function(matrix) {
  if (inherits(matrix, "dist")) {
    matrix <- as.matrix(matrix)
  }
  cells <- array(json_cells(matrix), dim(matrix))
  if (is.null(dimnames(matrix))) {
    return(json_list(apply(cells, 1, json_list)))
  }
  json_columns(as.data.frame(array(0, dim(matrix), dimnames(matrix))), apply(cells, 2, json_list))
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
  dated <- any(tolower(names(frame)) == "date" | vapply(frame, inherits, TRUE, "Date"))
  json_columns(frame, vapply(frame, function(column) {
    json_list(json_cells(if (dated) clock_as_text(column) else column))
  }, ""))
}

json_columns <- function(frame, cells) {
  labels <- if (.row_names_info(frame) > 0) json_cells(attr(frame, "row.names"))
  paste0(
    "{\"columns\":", json_list(json_cells(names(frame))), ",\"rows\":", json_list(labels),
    ",\"cells\":", json_list(cells), "}"
  )
}

# The class decides what a value means, and never the type that it is stored as.
json_cells <- function(values) {
  if (is.list(values) && !inherits(values, "POSIXt")) {
    return(vapply(values, json_value, ""))
  }
  cells <- if (inherits(values, c("Date", "POSIXt"))) {
    json_texts(iso_dates(values))
  } else if (inherits(values, span_classes)) {
    sub("Inf", "Infinity", sprintf("{\"seconds\":%.15g}", span_seconds(values)))
  } else if (inherits(values, "integer64")) {
    # Without its package, such a number would pass for a tiny double.
    if (!requireNamespace("bit64", quietly = TRUE)) fail("integer64 needs the package bit64", TRUE)
    as.character(values)
  } else if (is.logical(values)) {
    tolower(values)
  } else if (is.numeric(values)) {
    json_numbers(values)
  } else {
    json_texts(as.character(values))
  }
  replace(cells, is.na(values), "null")
}

# Classes under which a number is only a number.
plain_classes <- c(
  "ts", "zoo", "table", "noquote", "labelled", "haven_labelled", "pillar_num"
)

json_numbers <- function(values) {
  # The distances and areas of sf.
  spatial <- inherits(values, "units") && all(unlist(attr(values, "units")) %in% c("m", "km", "ha"))
  classes <- setdiff(oldClass(values), c("AsIs", "numeric", "integer", "matrix", "array"))
  if (length(classes) > 0 && !any(classes %in% plain_classes) && !spatial) {
    fail(paste0(
      "a number of class ", classes[1], " may have a unit or meaning that would be lost; ",
      "give a Date, a difftime, or as.numeric() in the scenario's units"
    ), TRUE)
  }
  plain <- as.vector(unclass(values))
  if (is.integer(plain)) sprintf("%d", plain) else sub("Inf", "Infinity", sprintf("%.17e", plain))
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
