package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Model;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.time.RegularTimes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * When migrants move in bulk: at the middle of each window, or at each of a lottery's generations.
 * A timed intervention that changes a movement rate cuts its window in two, so that no season falls
 * between two exchanges.
 */
public final class ExchangeTimes {

  private final double window;
  private final RegularTimes middles;
  private final RegularTimes edges;
  private final InterventionTimes cuts;
  private final boolean uncut;

  private record Part(double start, double end, double middle, double length) {}

  private ExchangeTimes(double first, double window, List<Intervention> cutting) {
    this.window = window;
    middles = new RegularTimes(first, window);
    edges = new RegularTimes(0, window);
    cuts = new InterventionTimes(cutting);
    uncut = cutting.isEmpty();
  }

  /** At the whole times from 1 on. */
  public static ExchangeTimes generations() {
    return new ExchangeTimes(1, 1, List.of());
  }

  /** By the scenario's {@code run.window}. */
  public static ExchangeTimes of(Model model) {
    double window = model.numerics().window().orElseThrow();
    return new ExchangeTimes(window / 2, window, changing(model, movementParameters(model), true));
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

  /** The timed interventions, or else the conditional ones, that change one of these. */
  static List<Intervention> changing(Model model, Set<Expression> targets, boolean timed) {
    return model.interventions().stream()
        .filter(i -> (i.trigger() instanceof Intervention.When) != timed)
        .filter(
            i ->
                Stream.concat(i.set().stream(), i.keep().stream())
                    .anyMatch(change -> targets.contains(change.target())))
        .toList();
  }

  /** The parameters that movement reads, directly or through others. */
  static Set<Expression> movementParameters(Model model) {
    Set<Expression> read = movementLeaves(model);
    for (int i = model.parameters().size() - 1; i >= 0; i--) {
      if (read.contains(new Expression.Parameter(i))) {
        model.parameters().get(i).formula().forEachLeaf(read::add);
      }
    }
    read.removeIf(leaf -> !(leaf instanceof Expression.Parameter));
    return read;
  }

  static Set<Expression> movementLeaves(Model model) {
    Set<Expression> leaves = new HashSet<>();
    for (int s = 0; s < model.movement().size() && model.space().patches() > 1; s++) {
      if (model.moves(s)) {
        leaves.add(new Expression.Slot(s));
        model.written().movement().get(s).forEachLeaf(leaf -> leaves.add(leaf.unprimed()));
      }
    }
    return leaves;
  }

  /**
   * Whether a migrant may hop twice in an exchange. It may not where a when or an outcome could
   * have seen it in between.
   */
  public static boolean hopsTwice(Model model, List<Definition> outcomes) {
    return model.space().patches() > 1
        && IntStream.range(0, model.species().size()).anyMatch(model::moves)
        && model.interventions().stream()
            .noneMatch(one -> one.trigger() instanceof Intervention.When)
        && outcomes.stream()
            .noneMatch(
                one ->
                    one.formula()
                        .anyLeaf(
                            leaf ->
                                leaf instanceof Expression.Slot slot
                                    && slot.index() >= model.firstPatchTerm()));
  }
}
