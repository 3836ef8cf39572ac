package dev.patchwork.dynamics.leap;

import dev.patchwork.dynamics.gillespie.Leaps;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.steps.Comparisons;
import dev.patchwork.dynamics.steps.PassiveSpecies;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.time.TimeSlots;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the leaps of a model's blocks share: its rates, their changes, and the conditions that no
 * leap may pass over.
 */
public final class LeapModel implements Leaps.Factory {
  final KernelModel model;
  final double tolerance;
  final TimeSlots time;
  final double[] parameters;
  final int species;
  final int reactions;
  final int width;

  /** For each reaction, pairs of species and amount. */
  final int[][] changes;

  /** The share of each count that one firing, and the standard deviation of a leap, may be. */
  private final double[] grain;

  final double[] spread;

  final List<Expression> laws;
  private final CompiledFormulas rates;

  /**
   * The comparisons inside rates, and the signs of rates that subtract. A slot's bounds lie at
   * twice its place.
   */
  final BoundsProgram switches;

  final int switchCount;

  /** Likewise the rates that may have a peak between two counts, and their reactions. */
  final BoundsProgram peaks;

  final int[] peaked;

  /** Likewise the model's alarms. */
  final BoundsProgram alarms;

  /** The user's bound on a step. */
  final double longest;

  private final InterventionTimes interventions;

  public LeapModel(KernelModel model) {
    this.model = model;
    PointModel pointModel = model.setup.pointModel();
    Model whole = pointModel.model();
    tolerance = whole.numerics().tolerance();
    time = pointModel.timeSlots();
    parameters = pointModel.parameters();
    species = model.species;
    reactions = model.reactions;
    width = pointModel.width();
    changes =
        model.network.reactions().stream()
            .map(r -> Reaction.Change.pairs(r.changes()))
            .toArray(int[][]::new);
    laws =
        model.network.reactions().stream().map(r -> pointModel.localise(r.propensity())).toList();
    rates = CompiledFormulas.compile(laws);
    // A passive count's noise errs only by its square, so it may be the root of a third of the
    // tolerance.
    BitSet passive = PassiveSpecies.of(model.setup, laws);
    spread =
        IntStream.range(0, species)
            .mapToDouble(s -> passive.get(s) ? Math.sqrt(tolerance / 3) : tolerance)
            .toArray();
    grain =
        IntStream.range(0, species)
            .mapToDouble(s -> spread[s] / (passive.get(s) ? 2 : 3))
            .toArray();
    Set<Expression> conditions = new LinkedHashSet<>(Comparisons.in(laws.stream(), species));
    Comparisons.inWatchedTerms(model.setup).forEach(conditions::add);
    Comparisons.parts(laws.stream(), species, Set.of(Operator.MIN, Operator.MAX)::contains)
        .forEach(kink -> conditions.add(Operator.LESS.of(kink.operand(0), kink.operand(1))));
    laws.stream()
        .filter(this::subtracts)
        .forEach(law -> conditions.add(Operator.AT_LEAST.of(law, Expression.Constant.ZERO)));
    switches = Comparisons.overBox(List.copyOf(conditions), parameters);
    switchCount = conditions.size();
    peaked = IntStream.range(0, reactions).filter(r -> mayPeak(laws.get(r), false)).toArray();
    peaks = Comparisons.overBox(IntStream.of(peaked).mapToObj(laws::get).toList(), parameters);
    alarms = Comparisons.overBox(model.alarms, model.constants);
    longest = whole.numerics().window().orElse(Double.POSITIVE_INFINITY);
    interventions = new InterventionTimes(whole);
  }

  private boolean readsCounts(Expression formula) {
    return formula.anyLeaf(leaf -> leaf instanceof Expression.Slot slot && slot.index() < species);
  }

  private boolean subtracts(Expression formula) {
    return formula instanceof Expression.Apply apply
        && (((apply.operator() == Operator.SUBTRACT || apply.operator() == Operator.NEGATE)
                && readsCounts(apply))
            || apply.operands().stream().anyMatch(this::subtracts));
  }

  /**
   * A product of plain factors has no narrow peak. That takes a wave, or a difference or logarithm
   * inside another function.
   */
  private boolean mayPeak(Expression formula, boolean inside) {
    if (!(formula instanceof Expression.Apply apply) || !readsCounts(apply)) {
      return false;
    }
    Operator operator = apply.operator();
    boolean plain =
        Set.of(
                Operator.ADD,
                Operator.SUBTRACT,
                Operator.MULTIPLY,
                Operator.MIN,
                Operator.MAX,
                Operator.IF)
            .contains(operator);
    return Set.of(Operator.SIN, Operator.COS, Operator.TAN, Operator.MOD).contains(operator)
        || (inside
            && (operator == Operator.SUBTRACT
                || operator == Operator.LOG
                || operator == Operator.LOG10))
        || apply.operands().stream().anyMatch(operand -> mayPeak(operand, inside || !plain));
  }

  @Override
  public Leaps create(PatchArrays patches) {
    return new PatchLeaps(this, patches);
  }

  /** The rates at a time. One that is impossible is 0, and is for single events to report. */
  void rates(double[] state, double at, double[] out) {
    time.write(at, state, 0);
    rates.evaluate(state, 0, parameters, out);
    for (int r = 0; r < reactions; r++) {
      boolean possible = out[r] > 0 && out[r] <= Double.MAX_VALUE;
      for (int i = 0; i < changes[r].length; i += 2) {
        possible &= state[changes[r][i]] + changes[r][i + 1] >= 0;
      }
      out[r] = possible ? out[r] : 0;
    }
  }

  /** Whether one firing changes a count by so much that it must come at its own time. */
  boolean isCritical(int reaction, double[] state) {
    for (int i = 0; i < changes[reaction].length; i += 2) {
      if (Math.abs(changes[reaction][i + 1])
          > grain[changes[reaction][i]] * state[changes[reaction][i]]) {
        return true;
      }
    }
    return false;
  }

  void apply(int reaction, double firings, double[] state) {
    for (int i = 0; i < changes[reaction].length; i += 2) {
      state[changes[reaction][i]] += firings * changes[reaction][i + 1];
    }
  }

  /** The next timed intervention, at which a leap had best end. */
  double nextIntervention(double after) {
    return interventions.after(after);
  }
}
