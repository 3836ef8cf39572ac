package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Model;
import dev.patchwork.model.Numerics;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.observation.RunWarning;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What the {@link ExchangeTimes} of a scenario may miss. */
public final class ExchangeWarnings {
  /** The interventions that are looked at. */
  private static final int TIMES_CHECKED = 2000;

  private ExchangeWarnings() {}

  /** Says where something that matters to movement can come and go between two exchanges. */
  public static List<String> of(Model model) {
    String advice =
        ", so "
            + model.method().key()
            + " may miss the movement in between; check the result with a smaller run.window or with run.method = exact";
    List<String> warnings = new ArrayList<>();
    ExchangeTimes.changing(model, ExchangeTimes.movementParameters(model), false).stream()
        .findFirst()
        .ifPresent(
            first ->
                warnings.add(
                    "the intervention '"
                        + first.name()
                        + "' changes a movement rate at any moment, but migrants move only once in each run.window"
                        + advice));
    InterventionTimes counts =
        new InterventionTimes(ExchangeTimes.changing(model, movementCounts(model), true));
    ExchangeTimes exchanges = ExchangeTimes.of(model);
    double time = counts.after(-1);
    for (int i = 0; i < TIMES_CHECKED && time < model.until(); i++) {
      double next = counts.after(time);
      if (next <= model.until() && next < exchanges.after(time)) {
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
  private static Set<Expression> movementCounts(Model model) {
    Set<Expression> read = ExchangeTimes.movementLeaves(model);
    read.removeIf(leaf -> !(leaf instanceof Expression.Slot));
    return read;
  }

  /** For an environment that movement reads, and that has changed so many times in a window. */
  public static RunWarning fastEnvironment(Model model, double changes) {
    return new RunWarning(
        "fast environment",
        changes,
        "movement reads the environment, which changed at up to "
            + NumberText.rounded(changes, 3)
            + " times in a window, but "
            + model.method().key()
            + " moves migrants only once in each; use a run.window under "
            + NumberText.rounded(
                model.numerics().window().orElse(0) * Numerics.SAFE_PER_WINDOW / changes, 2)
            + ", or run.method = exact");
  }
}
