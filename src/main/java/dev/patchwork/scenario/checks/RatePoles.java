package dev.patchwork.scenario.checks;

import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * Refuses a rate whose integral over time is infinite, such as 1 / abs(time - 5). No step is short
 * enough for it, so every method would give a finite number that means nothing.
 */
final class RatePoles {
  private static final int MOST_POINTS = 64;

  /** The stretches of time that are bounded in the search, for one rate. */
  private static final int MOST_STRETCHES = 20_000;

  private static final double LATEST = 1e15;

  private final Expression rate;
  private final BoundsProgram.Machine bounds;
  private int stretches;

  private RatePoles(Expression rate) {
    this.rate = rate;
    bounds =
        new BoundsProgram(List.of(rate), new double[0], time -> new BoundsProgram.Cells(0, 1))
        .new Machine();
  }

  /** A reaction that uses something up stops when that is gone, however high its rate. */
  static void check(Scenario scenario, ConfigNode root) {
    if (!(scenario.model().written().population() instanceof ReactionNetwork network)
        || !scenario.model().readsTime()) {
      return;
    }
    List<Reaction> unlimited =
        network.reactions().stream()
            .filter(r -> r.changes().stream().allMatch(change -> change.amount() > 0))
            .filter(r -> r.limit().anyLeaf(Expression.Place.TIME::equals))
            .toList();
    int points = scenario.sweep().points();
    Set<Expression> seen = new HashSet<>();
    for (int point = 0; point < points && !unlimited.isEmpty(); point += 1 + points / MOST_POINTS) {
      PointModel model = scenario.at(point);
      for (Reaction reaction : unlimited) {
        Expression rate = inTime(reaction.limit(), model, 1);
        OptionalDouble pole =
            seen.add(rate)
                ? new RatePoles(rate).first(0, Math.min(LATEST, scenario.until()))
                : OptionalDouble.empty();
        // A pole that moves with the state may never be met.
        if (pole.isPresent()
            && new RatePoles(inTime(reaction.limit(), model, 1.1)).diverges(pole.getAsDouble())) {
          root.get("reactions")
              .doubt(
                  "the rate of '%s' grows without bound at time %s, so fast that it would fire infinitely often; bound it with min, or end the run before then"
                      .formatted(reaction.name(), NumberText.rounded(pole.getAsDouble(), 6)));
          return;
        }
      }
    }
  }

  /** With this many of every count and series, and this multiple of each parameter that varies. */
  private static Expression inTime(Expression rate, PointModel model, double scale) {
    return rate.mapLeaves(
        leaf ->
            leaf instanceof Expression.Constant || leaf == Expression.Place.TIME
                ? leaf
                : new Expression.Constant(
                    leaf.unprimed() instanceof Expression.Parameter p
                        ? model.parameters()[p.index()] * (model.changesInRun(p) ? scale : 1)
                        : scale));
  }

  /** Halves the stretches in which the rate has no finite bound. */
  private OptionalDouble first(double from, double to) {
    if (++stretches > MOST_STRETCHES
        || bounds.bounds(0, new double[] {from, to}, 0).high() <= Double.MAX_VALUE) {
      return OptionalDouble.empty();
    }
    double middle = (from + to) / 2;
    if (to - from <= 0x1p-44 * to || to < InputLimits.SHORTEST_INTERVAL) {
      double time = from > 0 ? middle : 0;
      return diverges(time) ? OptionalDouble.of(time) : OptionalDouble.empty();
    }
    OptionalDouble early = first(from, middle);
    return early.isPresent() ? early : first(middle, to);
  }

  /** The integral is infinite if distance × rate does not fall as the time draws near. */
  private boolean diverges(double time) {
    return time == 0
        ? diverges(0, 0x1p-32)
        : diverges(time, -0x1p-32 * time) || diverges(time, 0x1p-32 * time);
  }

  private boolean diverges(double time, double near) {
    double far = 0x1p16 * near;
    double events = Math.abs(near) * at(time + near);
    return events > 0 && events >= 0.9 * Math.abs(far) * at(time + far) && Double.isFinite(events);
  }

  private double at(double time) {
    return rate.evaluate(leaf -> time);
  }
}
