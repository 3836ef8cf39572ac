package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.InterventionTimes;
import dev.patchwork.model.RegularTimes;
import dev.patchwork.model.Scenario;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * When migrants move in bulk: at the middle of each window, or at each of a lottery's generations.
 * A timed intervention that changes a movement rate cuts its window in two, so that no season falls
 * between two exchanges.
 */
public final class ExchangeTimes {
  /** The interventions that {@link #warnings} looks at. */
  private static final int TIMES_CHECKED = 2000;

  private final double window;
  private final RegularTimes middles;
  private final RegularTimes edges;
  private final InterventionTimes cuts;
  private final boolean uncut;

  private record Part(double start, double end, double middle, double length) {}

  private ExchangeTimes(
      Scenario scenario, double first, double window, List<Intervention> cutting) {
    this.window = window;
    middles = scenario.ticks(first, window);
    edges = scenario.ticks(0, window);
    cuts = new InterventionTimes(scenario, cutting);
    uncut = cutting.isEmpty();
  }

  /** At the whole times from 1 on. */
  public static ExchangeTimes generations(Scenario scenario) {
    return new ExchangeTimes(scenario, 1, 1, List.of());
  }

  /** By the scenario's {@code run.window}. */
  public static ExchangeTimes of(Scenario scenario) {
    double window = scenario.run().window().orElseThrow();
    return new ExchangeTimes(
        scenario, window / 2, window, changing(scenario, movementParameters(scenario), true));
  }

  /** The first exchange later than a time. */
  public double after(double time) {
    if (uncut) {
      return middles.after(time);
    }
    Part part = partAt(time);
    return part.middle() > time ? part.middle() : partAt(part.end()).middle();
  }

  public boolean contains(double time) {
    return time > 0 && after(Math.nextDown(time)) == time;
  }

  /** The length of time whose movement the exchange at this time stands for. */
  public double length(double exchange) {
    return uncut ? window : partAt(Math.nextDown(exchange)).length();
  }

  /** Whether one of the first interventions, up to a time, cuts a window. */
  public boolean anyCut(double until) {
    double time = cuts.after(0);
    for (int i = 0; i < TIMES_CHECKED && time <= until && Double.isFinite(time); i++) {
      if (!edges.contains(time)) {
        return true;
      }
      time = cuts.after(time);
    }
    return false;
  }

  private Part partAt(double time) {
    long index = edges.countUpTo(time) - 1;
    double start = edges.at(index);
    double end = edges.at(index + 1);
    if (cuts.after(start) >= end) {
      return new Part(start, end, middles.at(index), window);
    }
    for (double next = cuts.after(start); next <= time; next = cuts.after(start)) {
      // Halves the way where it can, since a window may hold very many cuts.
      double further = cuts.after((next + time) / 2);
      start = further <= time ? further : next;
    }
    end = Math.min(end, cuts.after(start));
    return new Part(start, end, Math.max(Math.nextUp(start), (start + end) / 2), end - start);
  }

  /** Says where something that matters to movement can come and go between two exchanges. */
  public static List<String> warnings(Scenario scenario) {
    String advice =
        ", so "
            + scenario.run().method().key()
            + " may miss the movement in between; check the result with a smaller run.window or with run.method = exact";
    List<String> warnings = new ArrayList<>();
    changing(scenario, movementParameters(scenario), false).stream()
        .findFirst()
        .ifPresent(
            first ->
                warnings.add(
                    "the intervention '"
                        + first.name()
                        + "' changes a movement rate at any moment, but migrants move only once in each run.window"
                        + advice));
    InterventionTimes counts =
        new InterventionTimes(scenario, changing(scenario, movementCounts(scenario), true));
    ExchangeTimes exchanges = of(scenario);
    double time = counts.after(-1);
    for (int i = 0; i < TIMES_CHECKED && time < scenario.run().until(); i++) {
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

  /** The timed interventions, or else the conditional ones, that change one of these. */
  private static List<Intervention> changing(
      Scenario scenario, Set<Expression> targets, boolean timed) {
    return scenario.interventions().stream()
        .filter(i -> (i.trigger() instanceof Intervention.When) != timed)
        .filter(
            i ->
                Stream.concat(i.set().stream(), i.keep().stream())
                    .anyMatch(change -> targets.contains(change.target())))
        .toList();
  }

  /** The parameters that movement reads, directly or through others. */
  private static Set<Expression> movementParameters(Scenario scenario) {
    Set<Expression> read = movementLeaves(scenario);
    for (int i = scenario.parameters().size() - 1; i >= 0; i--) {
      if (read.contains(new Expression.Parameter(i))) {
        scenario.parameters().get(i).formula().forEachLeaf(read::add);
      }
    }
    read.removeIf(leaf -> !(leaf instanceof Expression.Parameter));
    return read;
  }

  /** The species that move, or that movement reads. */
  private static Set<Expression> movementCounts(Scenario scenario) {
    Set<Expression> read = movementLeaves(scenario);
    read.removeIf(leaf -> !(leaf instanceof Expression.Slot));
    return read;
  }

  private static Set<Expression> movementLeaves(Scenario scenario) {
    Set<Expression> leaves = new HashSet<>();
    for (int s = 0; s < scenario.movement().size() && scenario.space().patches() > 1; s++) {
      if (!scenario.movement().get(s).equals(Expression.Constant.ZERO)) {
        leaves.add(new Expression.Slot(s));
        scenario
            .written()
            .movement()
            .get(s)
            .forEachLeaf(
                leaf -> leaves.add(leaf instanceof Expression.Primed other ? other.leaf() : leaf));
      }
    }
    return leaves;
  }
}
