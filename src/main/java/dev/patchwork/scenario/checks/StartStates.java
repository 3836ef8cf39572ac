package dev.patchwork.scenario.checks;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Space;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Visits a scenario's states at time 0, leaving out patches that must equal one already seen. */
public final class StartStates {
  private final Scenario scenario;
  private final Space space;
  private final int @Nullable [] chosen;

  /** A patch at time 0. Its array is valid only during the visit. */
  public record State(
      Scenario scenario, PointModel pointModel, int point, int patch, double[] values) {
    public double of(Expression formula) {
      return pointModel.evaluate(formula, patch, 0, values, 0);
    }

    /** An individual's total rate of leaving. */
    double leaving(int species) {
      double rate = of(pointModel.model().movement().get(species));
      return rate == 0 ? 0 : rate * pointModel.model().space().outflowWithLosses(patch);
    }

    /** Such as " (in patch 3, at cost = 0.02)", or nothing where there is only one state. */
    String where() {
      Model model = pointModel.model();
      StringJoiner where = new StringJoiner(", ", " (", ")").setEmptyValue("");
      if (model.space().patches() > 1) {
        where.add("in patch " + model.space().name(patch));
      }
      double[] swept = scenario.sweep().at(point);
      for (int axis = 0; axis < swept.length; axis++) {
        where.add(scenario.sweptNames().get(axis) + " = " + NumberText.exact(swept[axis]));
      }
      return where.toString();
    }
  }

  public StartStates(Scenario scenario) {
    this(scenario, List.of());
  }

  /** Also tells apart the patches in which any of these formulas differs. */
  public StartStates(Scenario scenario, List<Expression> further) {
    this.scenario = scenario;
    space = scenario.space();
    List<Expression> formulas = new ArrayList<>(scenario.model().initial().counts());
    formulas.addAll(further);
    for (InitialState.Rule rule : scenario.model().initial().rules()) {
      formulas.add(rule.where());
      rule.assignments().forEach(assignment -> formulas.add(assignment.value()));
    }
    if (scenario.model().landscape().weights().isPresent()) {
      chosen = null;
    } else if (scenario.model().initial().table().isEmpty()
        && formulas.stream().noneMatch(StartStates::placed)) {
      chosen = new int[] {bestLinked()};
    } else {
      chosen = scenario.sweep().points() == 1 ? null : distinct(formulas);
    }
  }

  long count() {
    return (long) scenario.sweep().points() * patches();
  }

  private int patches() {
    return chosen == null ? space.patches() : chosen.length;
  }

  public void forEach(Consumer<State> visit) {
    for (int point = 0; point < scenario.sweep().points(); point++) {
      PointModel pointModel = scenario.at(point);
      double[] values = new double[pointModel.width()];
      for (int i = 0; i < patches(); i++) {
        int patch = chosen == null ? i : chosen[i];
        pointModel.initialise(patch, values, 0);
        visit.accept(new State(scenario, pointModel, point, patch, values));
      }
    }
  }

  private static boolean placed(Expression formula) {
    return formula.anyLeaf(leaf -> leaf instanceof Place || leaf.isPlace());
  }

  /** The patch with the greatest outflow. A lattice has one within three steps of its corner. */
  private int bestLinked() {
    IntStream candidates = IntStream.range(0, space instanceof Graph ? space.patches() : 1);
    if (space instanceof Lattice l) {
      candidates =
          IntStream.range(0, 27)
              .map(i -> l.cell(i / 9 % l.layers(), i / 3 % 3 % l.rows(), i % 3 % l.columns()));
    }
    return candidates.reduce(
        0, (a, b) -> space.outflowWithLosses(b) > space.outflowWithLosses(a) ? b : a);
  }

  /** One patch for each combination of everything that a state takes from its place. */
  private int @Nullable [] distinct(List<Expression> formulas) {
    PointModel pointModel = scenario.at(0);
    BitSet changing = changing(scenario);
    List<Expression> parts = new ArrayList<>();
    formulas.forEach(formula -> collectPlaced(formula, changing, parts));
    Map<List<Double>, Integer> kinds = new LinkedHashMap<>();
    double[] unused = new double[0];
    for (int patch = 0; patch < space.patches(); patch++) {
      List<Double> kind = new ArrayList<>(List.of(space.outflowWithLosses(patch)));
      for (Expression part : parts) {
        kind.add(pointModel.evaluate(part, patch, 0, unused, 0));
      }
      for (InitialState.Column column : scenario.model().initial().table()) {
        kind.add(column.values()[patch]);
      }
      kinds.putIfAbsent(kind, patch);
      if (kinds.size() > InputLimits.SWEEP_POINTS) {
        return null;
      }
    }
    return kinds.values().stream().mapToInt(patch -> patch).toArray();
  }

  /** The largest parts of a formula that depend on the place and on no changing parameter. */
  private static void collectPlaced(Expression formula, BitSet changing, List<Expression> parts) {
    if (!placed(formula)) {
      return;
    }
    if (uses(formula, changing) && formula instanceof Expression.Apply apply) {
      apply.operands().forEach(operand -> collectPlaced(operand, changing, parts));
    } else {
      parts.add(formula);
    }
  }

  /** The parameters that differ between sweep points, replicates, patches or times. */
  public static BitSet changing(Scenario scenario) {
    PointModel pointModel = scenario.at(0);
    BitSet changing = changingBetweenReplicates(scenario);
    for (int i = 0; i < scenario.parameters().size(); i++) {
      if (pointModel.varies(i) || uses(scenario.parameters().get(i).formula(), changing)) {
        changing.set(i);
      }
    }
    return changing;
  }

  public static boolean uses(Expression formula, BitSet parameters) {
    return formula.anyLeaf(leaf -> leaf instanceof Parameter p && parameters.get(p.index()));
  }

  /** The parameters that are swept or drawn. */
  public static BitSet changingBetweenReplicates(Scenario scenario) {
    BitSet changing = new BitSet();
    scenario.sweep().axes().forEach(axis -> changing.set(axis.parameter()));
    IntStream.range(0, scenario.parameters().size())
        .filter(i -> scenario.parameters().get(i).formula().draws())
        .forEach(changing::set);
    return changing;
  }
}
