package dev.patchwork.dynamics.lottery;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.random.Distribution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The values of a lottery's formulas in one patch. Immutable. */
public final class PatchTraits {
  /** Room for rounding in a value that must be whole, or at most 1. */
  static final double SLACK = 1e-12;

  private final Scenario scenario;
  private final Lottery lottery;
  private final double territories;

  /** By trait, then type. */
  private final double[][] base = new double[3][];

  private final double[] movement;
  private final double[] rate = new double[3];
  private final double[] step = new double[3];

  /** For the generation that begins at a time. */
  public PatchTraits(SweepPointModel pointModel, int patch, double time, double[] state) {
    this(pointModel.scenario(), formula -> pointModel.evaluate(formula, patch, time, state, 0));
  }

  private PatchTraits(Scenario scenario, ToDoubleFunction<Expression> value) {
    this.scenario = scenario;
    lottery = (Lottery) scenario.population();
    double given = value.applyAsDouble(lottery.territories());
    territories = Distribution.isWhole(given) ? Math.rint(given) : given;
    movement = scenario.movement().stream().mapToDouble(value).toArray();
    for (Trait trait : Trait.ALL) {
      int t = trait.ordinal();
      base[t] = lottery.types().stream().map(trait::formula).mapToDouble(value).toArray();
      if (lottery.mutation().isPresent()) {
        rate[t] = value.applyAsDouble(trait.mutation(lottery.mutation().get()).rate());
        step[t] = value.applyAsDouble(trait.mutation(lottery.mutation().get()).step());
      }
    }
  }

  /** The values that all patches have at all times, if none of the formulas varies. */
  public static Optional<PatchTraits> shared(SweepPointModel pointModel) {
    List<Expression> formulas = new ArrayList<>();
    PatchTraits traits =
        new PatchTraits(
            pointModel.scenario(),
            formula -> {
              formulas.add(formula);
              return varies(pointModel, formula)
                  ? 0
                  : formula.evaluate(new double[0], 0, pointModel.parameters());
            });
    return formulas.stream().anyMatch(formula -> varies(pointModel, formula))
        ? Optional.empty()
        : Optional.of(traits);
  }

  private static boolean varies(SweepPointModel pointModel, Expression formula) {
    return pointModel
        .localise(formula)
        .anyLeaf(leaf -> leaf instanceof Expression.Slot || leaf instanceof Expression.Place);
  }

  public double territories() {
    return territories;
  }

  /** A founding type's trait. */
  public double base(Trait trait, int type) {
    return base[trait.ordinal()][type];
  }

  /** A variant's trait: its founder's × (1 + step)^steps, and for d at most 1. */
  double of(Trait trait, long variant) {
    double value = base(trait, Variant.type(variant));
    int steps = Variant.steps(variant, trait);
    if (steps == 0 || value == 0) {
      return value;
    }
    value *= StrictMath.pow(1 + step[trait.ordinal()], steps);
    return trait == Trait.D ? Math.min(1, value) : value;
  }

  /** The probability that a recruit's trait changes. */
  double mutationRate(Trait trait) {
    return step[trait.ordinal()] == 0 ? 0 : rate[trait.ordinal()];
  }

  /** The share of a type's propagules that takes a link of weight 1. */
  public double movement(int type) {
    return movement[type];
  }

  /** The share of a type's propagules that stays in a patch whose links have this total weight. */
  public double staying(int type, double outflow) {
    double staying = 1 - movement[type] * outflow;
    return staying < SLACK ? 0 : staying;
  }

  /** How many territories the propagules in a patch spread over, when this many are free. */
  public double landingSites(double free) {
    return lottery.propagules() == Lottery.Propagules.SCATTERED ? territories : free;
  }

  /** The probability that the winner of a territory lives to the next generation. */
  public double establishment(double d) {
    return lottery.juvenileMortality() ? 1 - d : 1;
  }

  /** What is wrong with these values in a patch whose links have this total weight. */
  public Optional<String> problem(double outflow) {
    boolean whole = scenario.run().method().wholeCounts();
    boolean admitted =
        whole
            ? territories >= 1 && territories <= 0x1p53 && territories % 1 == 0
            : territories >= 1e-9 && territories <= 1e24;
    if (!admitted) {
      String wanted = whole ? "a whole number from 1 to 2^53" : "in [1e-9, 1e24]";
      return wrong("lottery.territories", territories, wanted);
    }
    for (int type = 0; type < movement.length; type++) {
      String name = lottery.types().get(type).name();
      for (Trait trait : Trait.ALL) {
        if (!trait.admits(base(trait, type))) {
          String key = "lottery.types: " + trait.key() + " of " + name;
          return wrong(key, base(trait, type), "in " + trait.range());
        }
      }
      double leaving = movement[type] * outflow;
      if (!(leaving >= 0 && leaving <= 1 + SLACK)) {
        return wrong("movement." + name + ", summed over the neighbours,", leaving, "in [0, 1]");
      }
    }
    return mutationProblem();
  }

  private Optional<String> mutationProblem() {
    for (Trait trait : Trait.ALL) {
      int t = trait.ordinal();
      if (!(rate[t] >= 0 && rate[t] <= 1)) {
        return wrong("lottery.mutation." + trait.key() + ".rate", rate[t], "in [0, 1]");
      }
      if (!(step[t] >= 0 && Double.isFinite(step[t]))) {
        return wrong("lottery.mutation." + trait.key() + ".step", step[t], "0 or more");
      }
    }
    return Optional.empty();
  }

  private static Optional<String> wrong(String key, double value, String wanted) {
    return Optional.of(key + " must be " + wanted + " but is " + NumberText.exact(value));
  }
}
