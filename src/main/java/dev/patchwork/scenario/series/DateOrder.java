package dev.patchwork.scenario.series;

import java.util.Locale;

/** The order of the numbers in a date such as 01/02/03. */
public enum DateOrder {
  DAY_FIRST(2, 1, 0),
  MONTH_FIRST(2, 0, 1),
  YEAR_FIRST(0, 1, 2);

  /** The places of the three among the numbers. */
  final int year;

  final int month;
  final int day;

  DateOrder(int year, int month, int day) {
    this.year = year;
    this.month = month;
    this.day = day;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
