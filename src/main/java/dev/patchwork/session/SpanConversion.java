package dev.patchwork.session;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.InputException;
import dev.patchwork.scenario.Examples;
import dev.patchwork.scenario.formulas.TimeOption;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives time spans as numbers in the scenario's unit, for the places that take only numbers. */
final class SpanConversion {
  private final Supplier<ConfigNode> scenario;
  private @Nullable BigDecimal unit;

  /** The scenario's keys are read only if there is a span to convert. */
  SpanConversion(Supplier<ConfigNode> scenario) {
    this.scenario = scenario;
  }

  static ConfigNode keysOf(String name, String text, List<String> overrides) {
    return read(name, text, Path.of(name), overrides);
  }

  static ConfigNode keysOf(Path file, List<String> overrides) {
    String name = file.toString();
    if (!Files.isRegularFile(file) && Examples.names().contains(name)) {
      return keysOf(name, Examples.text(name), overrides);
    }
    // An SBML model gets its time-unit only from the settings.
    String text =
        name.matches("(?is).*\\.(xml|sbml)(\\.gz)?")
            ? ""
            : InputFolder.OnDisk.read(file, InputLimits.SCENARIO_BYTES).text();
    return read(name, text, file, overrides);
  }

  private static ConfigNode read(String name, String text, Path file, List<String> overrides) {
    return new HoconReader(new InputProblems())
        .read(name, text, InputFolder.OnDisk.around(file), overrides);
  }

  /** In decimal, so that 8640 seconds are exactly the 0.1 days of a file. */
  SentValue number(String key, SentValue.Span span) {
    if (unit == null) {
      unit =
          BigDecimal.valueOf(
              TimeOption.unitSeconds(scenario.get())
                  .orElseThrow(
                      () ->
                          new InputException(
                              key
                                  + ": a time span needs time-unit to be the real time that the"
                                  + " rates refer to, such as days; or give plain numbers")));
    }
    double time =
        BigDecimal.valueOf(span.seconds()).divide(unit, MathContext.DECIMAL128).doubleValue();
    return new SentValue.Numeral(NumberText.exact(time), false);
  }
}
