package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InterventionTimes;
import dev.patchwork.model.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What the {@link ExchangeTimes} of a scenario may miss. */
public final class ExchangeWarnings {
  private ExchangeWarnings() {}

  /** Says where something that matters to movement can come and go between two exchanges. */
  public static List<String> of(Scenario scenario) {
    String advice =
        ", so "
            + scenario.run().method().key()
            + " may miss the movement in between; check the result with a smaller run.window or with run.method = exact";
    List<String> warnings = new ArrayList<>();
    ExchangeTimes.changing(scenario, ExchangeTimes.movementParameters(scenario), false).stream()
        .findFirst()
        .ifPresent(
            first ->
                warnings.add(
                    "the intervention '"
                        + first.name()
                        + "' changes a movement rate at any moment, but migrants move only once in each run.window"
                        + advice));
    InterventionTimes counts =
        new InterventionTimes(
            scenario, ExchangeTimes.changing(scenario, movementCounts(scenario), true));
    ExchangeTimes exchanges = ExchangeTimes.of(scenario);
    double time = counts.after(-1);
    for (int i = 0; i < ExchangeTimes.TIMES_CHECKED && time < scenario.run().until(); i++) {
      double next = counts.after(time);
      if (next <= scenario.run().until() && next < exchanges.after(time)) {
        warnings.add(
            "interventions change who can move at times "
                + NumberText.rounded(time, 6)
                + " and "
                + NumberText.rounded(next, 6)
                + ", with no exchange of migrants between them"
                + advice);
        break;
      }
      time = next;
    }
    return warnings;
  }

  /** The species that move, or that movement reads. */
  private static Set<Expression> movementCounts(Scenario scenario) {
    Set<Expression> read = ExchangeTimes.movementLeaves(scenario);
    read.removeIf(leaf -> !(leaf instanceof Expression.Slot));
    return read;
  }
}
