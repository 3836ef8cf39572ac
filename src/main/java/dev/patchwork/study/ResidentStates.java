package dev.patchwork.study;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.InputException;
import dev.patchwork.model.LifeStages;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.Theory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The stationary states that invasions start from. */
public final class ResidentStates {
  private static final int POINTS_SHOWN = 4;
  private static final String LEFT_OUT = ", with the interventions left out";

  private ResidentStates() {}

  /**
   * The counts of an {@link InvasionStart}. A burn-in starts from {@code initial} if that has any
   * of the types, or draws how many.
   */
  static double[] start(Scenario scenario, PointModel pointModel, int resident) {
    return scenario.run().plan().burnsIn() && hasTypesAtStart(scenario, pointModel)
        ? new double[0]
        : rounded(scenario, pointModel, resident);
  }

  private static boolean hasTypesAtStart(Scenario scenario, PointModel pointModel) {
    InitialState initial = scenario.model().initial();
    Stream<Expression> counts =
        Stream.concat(
            scenario.invasion().stream().map(initial.counts()::get),
            initial.rules().stream()
                .flatMap(rule -> rule.assignments().stream())
                .filter(
                    set ->
                        set.target() instanceof Expression.Slot slot
                            && scenario.invasion().contains(slot.index()))
                .map(Assignment::value));
    if ((scenario.model().hasDraws() || initial.draws())
        && counts.anyMatch(count -> !count.equals(Expression.Constant.ZERO))) {
      return true;
    }
    double[] state = new double[pointModel.width()];
    return IntStream.range(0, pointModel.model().space().patches())
        .anyMatch(
            patch -> {
              pointModel.initialise(patch, state, 0);
              return scenario.invasion().stream().anyMatch(type -> state[type] > 0);
            });
  }

  private static double[] rounded(Scenario scenario, PointModel pointModel, int resident) {
    double[] counts =
        DoubleStream.of(Theory.resident(pointModel, resident))
            .map(n -> Math.floor(n + 0.5))
            .toArray();
    if (mean(scenario, counts, resident) == 0) {
      throw new InputException(
          "the stationary state of "
              + pointModel.model().species().get(resident)
              + " rounds to no individual, so there is no resident to invade");
    }
    return counts;
  }

  /** Finds every resident's state before anything runs, and describes the first few. */
  public static List<String> survey(Trials trials) {
    Scenario scenario = trials.scenario();
    List<String> lines = new ArrayList<>();
    int points = scenario.invasion().isEmpty() ? 0 : scenario.sweep().points();
    for (int point = 0; point < points; point++) {
      PointModel pointModel = scenario.at(point);
      String where = trials.grid().describePoint(point);
      where = where.isEmpty() ? "" : " at " + where;
      for (int resident : scenario.invasion()) {
        String name = "Resident " + scenario.species().get(resident) + where + ": ";
        try {
          double[] counts = start(scenario, pointModel, resident);
          String state =
              counts.length == 0
                  ? "starts with all that initial gives the types"
                  : describe(scenario, counts);
          if (point < POINTS_SHOWN) {
            lines.add(
                name
                    + state
                    + (scenario.run().plan().burnsIn()
                        ? ", and runs alone until time "
                            + NumberText.exact(scenario.run().plan().arrival().orElseThrow().time())
                            + ". All times count from the start of this burn-in"
                        : scenario.model().interventions().isEmpty() ? "" : LEFT_OUT));
          }
        } catch (InputException e) {
          throw new InputException(
              scenario.name()
                  + ": invasion.types"
                  + where
                  + ": "
                  + String.valueOf(e.getMessage()).replaceFirst("^invasion.types: ", "")
                  + "; to do without a stationary state, give initial and invasion.burn-in");
        }
      }
    }
    if (points > POINTS_SHOWN) {
      lines.add(
          "The residents of the other "
              + (points - POINTS_SHOWN)
              + " sweep points are in the time-0 rows of totals.csv.");
    }
    for (int type : scenario.invasion()) {
      LifeStages life = new LifeStages(scenario.model(), type);
      if (life.any()) {
        lines.add(
            "Type "
                + scenario.species().get(type)
                + " has the stages "
                + IntStream.of(life.stages())
                    .mapToObj(scenario.species()::get)
                    .collect(Collectors.joining(", "))
                + ", and is lost once it cannot come back from them");
      }
    }
    return lines;
  }

  private static String describe(Scenario scenario, double[] counts) {
    List<String> species = scenario.species();
    String state =
        IntStream.range(0, species.size())
            .mapToObj(
                s -> species.get(s) + " = " + NumberText.rounded(mean(scenario, counts, s), 12))
            .collect(Collectors.joining(", "));
    if (scenario.space().patches() == 1) {
      return "stationary at " + state;
    }
    return "stationary at "
        + state
        + (counts.length == species.size() ? " in every patch" : " in the mean patch");
  }

  private static double mean(Scenario scenario, double[] counts, int species) {
    int width = scenario.species().size();
    return IntStream.range(0, counts.length / width)
        .mapToDouble(p -> counts[p * width + species])
        .average()
        .orElseThrow();
  }
}
