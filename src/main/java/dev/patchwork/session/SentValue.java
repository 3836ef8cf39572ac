package dev.patchwork.session;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A value from Python or R. In JSON a dict or named list is {@code {"keys": {…}}}, a named vector
 * or Series {@code {"labels": […], "values": […]}}, and a data frame {@code {"columns": [names],
 * "rows": [labels], "cells": [a list for each column]}}. A time span is {@code {"seconds": 60}},
 * and a date is ISO text.
 */
public sealed interface SentValue {
  record Missing() implements SentValue {}

  record Text(String text) implements SentValue {}

  /** {@code rounded} if it is a floating-point number too large to hold every whole one. */
  record Numeral(String text, boolean rounded) implements SentValue {}

  /** A length of time, such as a difftime or timedelta. */
  record Span(double seconds) implements SentValue {}

  record Flag(boolean value) implements SentValue {}

  record Items(List<SentValue> items) implements SentValue {}

  record Keys(List<Map.Entry<String, SentValue>> entries) implements SentValue {}

  record Labelled(List<SentValue> labels, List<SentValue> values) implements SentValue {}

  /** {@code labels} is empty if the rows have none. */
  record Frame(List<String> header, List<SentValue> labels, List<List<SentValue>> rows)
      implements SentValue {}

  /** A single value as it would be typed. */
  default String typed(String what) {
    if (this instanceof Text given) {
      return given.text;
    }
    if (this instanceof Numeral given) {
      return given.text;
    }
    if (this instanceof Span given) {
      return NumberText.exact(given.seconds) + " seconds";
    }
    if (this instanceof Flag given) {
      return Boolean.toString(given.value);
    }
    throw new InputException(what + " must be a single value");
  }

  /** A lone value counts as a list of one, as in R. */
  default List<SentValue> items() {
    return this instanceof Missing ? List.of() : List.of(this);
  }

  /** Reads the value whose first token the parser stands on. */
  static SentValue read(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
      case VALUE_NULL -> new Missing();
      case VALUE_TRUE, VALUE_FALSE -> new Flag(json.getBooleanValue());
      case VALUE_NUMBER_INT -> new Numeral(json.getText(), false);
      case VALUE_NUMBER_FLOAT ->
          new Numeral(
              NumberText.exact(json.getDoubleValue()), Math.abs(json.getDoubleValue()) >= 0x1p53);
      case START_ARRAY -> {
        List<SentValue> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(json));
        }
        yield new Items(items);
      }
      case START_OBJECT -> {
        String kind = json.nextFieldName();
        json.nextToken();
        SentValue value =
            switch (kind) {
              case "keys" -> new Keys(entries(json));
              case "labels" -> new Labelled(read(json).items(), nextItems(json));
              case "seconds" -> span(json.getDoubleValue());
              default -> frame(json);
            };
        json.nextToken();
        yield value;
      }
      default -> new Text(json.getText());
    };
  }

  /** Reads the fields of the object whose start the parser stands on. */
  static List<Map.Entry<String, SentValue>> entries(JsonParser json) throws IOException {
    List<Map.Entry<String, SentValue>> entries = new ArrayList<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      entries.add(Map.entry(name, read(json)));
    }
    return entries;
  }

  private static Span span(double seconds) {
    if (!Double.isFinite(seconds)) {
      throw new InputException("a time span must be finite");
    }
    return new Span(seconds);
  }

  private static List<SentValue> nextItems(JsonParser json) throws IOException {
    json.nextValue();
    return read(json).items();
  }

  private static Frame frame(JsonParser json) throws IOException {
    List<String> header =
        read(json).items().stream().map(name -> name.typed("a column's name")).toList();
    List<SentValue> labels = nextItems(json);
    List<List<SentValue>> cells = nextItems(json).stream().map(SentValue::items).toList();
    return new Frame(
        header,
        labels,
        IntStream.range(0, cells.isEmpty() ? 0 : cells.get(0).size())
            .mapToObj(row -> cells.stream().map(column -> column.get(row)).toList())
            .toList());
  }
}
