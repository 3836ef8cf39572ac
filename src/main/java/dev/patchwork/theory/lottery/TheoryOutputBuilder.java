package dev.patchwork.theory.lottery;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.TheoryOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Collects the findings as text and as a table. */
final class TheoryOutputBuilder {
  private static final int DIGITS = 6;

  /** The digits that the quadrature and the gradients' differences vouch for. */
  private static final int TABLE_DIGITS = 9;

  private final Scenario scenario;
  private final List<String> text = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();
  private List<String> swept = List.of();

  TheoryOutputBuilder(Scenario scenario) {
    this.scenario = scenario;
  }

  void begin(int point) {
    swept = DoubleStream.of(scenario.sweep().at(point)).mapToObj(NumberText::exact).toList();
    say("");
    if (!swept.isEmpty()) {
      List<String> names = scenario.sweptNames();
      say(
          IntStream.range(0, swept.size())
              .mapToObj(axis -> names.get(axis) + " = " + swept.get(axis))
              .collect(Collectors.joining(", ", "With ", ":")));
    }
  }

  void say(String line) {
    text.add(line);
  }

  /** Adds a row, and returns its value as the text shows it. */
  String put(String state, String type, String quantity, double value) {
    List<String> row = new ArrayList<>(swept);
    String cell = Double.isFinite(value) ? NumberText.rounded(value, TABLE_DIGITS) : "";
    row.addAll(List.of(state, type, quantity, cell));
    rows.add(List.copyOf(row));
    return Double.isFinite(value) ? NumberText.rounded(value, DIGITS) : "undefined";
  }

  TheoryOutput findings() {
    List<String> header = new ArrayList<>(scenario.sweptNames());
    header.addAll(List.of("state", "type", "quantity", "value"));
    return new TheoryOutput(List.copyOf(text), List.copyOf(header), List.copyOf(rows));
  }
}
