package dev.patchwork.theory;

import java.util.List;

/**
 * What theory says about a scenario.
 *
 * @param text lines for the terminal
 * @param header the columns of the same findings as a tidy table, swept parameters first
 * @param rows that table's cells, unquoted, and empty where theory gives no number
 */
public record TheoryOutput(List<String> text, List<String> header, List<List<String>> rows) {}
