package dev.patchwork.scenario;

import dev.patchwork.expression.Numbers;
import dev.patchwork.model.Method;
import dev.patchwork.model.Scenario;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What is allowed in a scenario but may not be what its author wants. */
final class Warnings {
  private static final double SAFE_HOP = 0.25;

  private Warnings() {}

  static List<String> of(Scenario scenario) {
    List<String> warnings = new ArrayList<>();
    double window = hopWindow(scenario);
    if (window > 0) {
      double[] fastest = new double[scenario.species().size()];
      new StartStates(scenario)
          .forEach(state -> Arrays.setAll(fastest, i -> Math.max(fastest[i], state.leaving(i))));
      for (int i = 0; i < fastest.length; i++) {
        if (fastest[i] * window > SAFE_HOP) {
          warnings.add(
              "run.window gives "
                  + scenario.species().get(i)
                  + " a hop probability of "
                  + Numbers.rounded(fastest[i] * window, 3)
                  + ", and above 0.25 the results may be biased; "
                  + advice(fastest[i]));
        }
      }
    }
    return warnings;
  }

  /** The window of a method that moves individuals once in each, or else 0. */
  static double hopWindow(Scenario scenario) {
    Method method = scenario.run().method();
    return method == Method.SPLIT || method == Method.SDE ? scenario.run().window().orElse(0) : 0;
  }

  static String advice(double rate) {
    BigDecimal window = new BigDecimal(Numbers.exact(SAFE_HOP / rate));
    double safe = window.round(new MathContext(2, RoundingMode.DOWN)).doubleValue();
    return "use a window of at most " + Numbers.exact(safe) + ", or method exact";
  }
}
