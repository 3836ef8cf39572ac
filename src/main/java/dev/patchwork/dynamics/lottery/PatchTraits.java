package dev.patchwork.dynamics.lottery;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.random.Distribution;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The values of a lottery's formulas in one patch. */
public final class PatchTraits {
  /** Room for rounding in a value that must be whole, or at most 1. */
  static final double SLACK = 1e-12;

  private final Model model;
  private final Lottery lottery;
  private double territories;

  /** By trait, then type. */
  private final double[][] base;

  private final double[] movement;
  private final double[] rate = new double[3];
  private final double[] step = new double[3];

  /** For the generation that begins at a time. */
  public PatchTraits(PointModel pointModel, int patch, double time, double[] state) {
    this(pointModel.model(), formula -> pointModel.evaluate(formula, patch, time, state, 0));
  }

  private PatchTraits(Model model, ToDoubleFunction<Expression> value) {
    this.model = model;
    lottery = (Lottery) model.population();
    movement = new double[model.movement().size()];
    base = new double[3][movement.length];
    read(value);
  }

  private void read(ToDoubleFunction<Expression> value) {
    double given = value.applyAsDouble(lottery.territories());
    territories = Distribution.isWhole(given) ? Math.rint(given) : given;
    for (int type = 0; type < movement.length; type++) {
      movement[type] = value.applyAsDouble(model.movement().get(type));
    }
    for (int t = 0; t < base.length; t++) {
      Trait trait = Trait.ALL.get(t);
      for (int type = 0; type < movement.length; type++) {
        base[t][type] = value.applyAsDouble(trait.formula(lottery.types().get(type)));
      }
      if (lottery.mutation().isPresent()) {
        rate[t] = value.applyAsDouble(trait.mutation(lottery.mutation().get()).rate());
        step[t] = value.applyAsDouble(trait.mutation(lottery.mutation().get()).step());
      }
    }
  }

  /**
   * The values that all patches have at all times, if none of the formulas varies. They follow each
   * binding.
   */
  public static Optional<PatchTraits> shared(PointModel pointModel) {
    Model model = pointModel.model();
    if (Stream.concat(model.population().formulas(), model.movement().stream())
        .anyMatch(formula -> varies(pointModel, formula))) {
      return Optional.empty();
    }
    double[] parameters = pointModel.parameters();
    ToDoubleFunction<Expression> value = formula -> formula.evaluate(parameters, 0, parameters);
    PatchTraits traits = new PatchTraits(model, value);
    pointModel.values().follow(() -> traits.read(value));
    return Optional.of(traits);
  }

  private static boolean varies(PointModel pointModel, Expression formula) {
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
    boolean whole = model.method().wholeCounts();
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
