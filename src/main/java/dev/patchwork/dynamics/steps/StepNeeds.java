package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.interventions.Intervention;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** What a model's steps must follow, as far as its structure tells. Its blocks share it. */
public final class StepNeeds {
  /** The standard deviations by which a step stays clear of a threshold. */
  static final double DEVIATIONS = 3.5;

  private static final Set<Operator> PLAIN =
      Set.of(Operator.ADD, Operator.SUBTRACT, Operator.NEGATE, Operator.MULTIPLY);

  final TrialSetup setup;
  final double tolerance;
  final ContinuousRates rateLaws;

  /** Whether there are windows, and whether anybody hops in them. */
  final boolean windows;

  public final boolean hops;

  /** Whether each patch must be right at any time, and not only the totals. */
  final boolean strict;

  /** Whether a when or a movement rate reads counts, which a window sees only at its middle. */
  final boolean watchful;

  /** Whether patches read counts of their neighbours, which are half a window old on average. */
  final boolean lagging;

  /** Whether a rate may bend within a count's noise, which a polynomial does not. */
  final boolean sharp;

  /** Whether the reactions take these steps too, as under sde. */
  final boolean reactions;

  final BitSet passive;

  /**
   * The comparisons in outcomes that a step could pass over, and the slots of the totals that they
   * read.
   */
  final List<Expression> thresholds;

  final int[] watched;

  private StepNeeds(TrialSetup setup, List<Expression> thresholds) {
    this.setup = setup;
    this.thresholds = thresholds;
    Model model = setup.model();
    tolerance = model.numerics().tolerance();
    rateLaws = new ContinuousRates(setup.pointModel(), Reaction::propensity);
    setup.pointModel().values().follow(rateLaws::bind);
    windows = model.couplesPatches();
    hops = windows && IntStream.range(0, model.species().size()).anyMatch(model::moves);
    strict = windows && showsPatches(model);
    watchful = windows && isWatchful(model);
    lagging =
        model.neighbourhood().stream()
            .flatMap(linked -> linked.sums().stream())
            .anyMatch(
                sum ->
                    windows
                        && (watchful
                            || sum.term()
                                .anyLeaf(leaf -> leaf.unprimed() instanceof Expression.Slot)));
    sharp =
        hops
            && (model.movementReadsCounts()
                || Comparisons.parts(
                        rateLaws.laws().stream(),
                        model.species().size(),
                        operator -> !PLAIN.contains(operator))
                    .stream()
                    .anyMatch(
                        part ->
                            part.operator() != Operator.DIVIDE
                                || Comparisons.slots(List.of(part.operand(1)))
                                        .previousSetBit(model.species().size() - 1)
                                    >= 0));
    reactions = model.method().hasFixedSteps();
    passive = PassiveSpecies.of(setup, rateLaws.laws());
    watched = Comparisons.slots(thresholds).stream().toArray();
  }

  /** Empty if each patch can take its own steps to the end. */
  public static Optional<StepNeeds> of(TrialSetup setup) {
    Model model = setup.model();
    boolean continuous = model.method().hasFixedSteps();
    // A pause may come a step late, which biases nothing.
    List<Expression> thresholds =
        continuous || (model.method().leaps() && model.space().patches() > 1)
            ? Comparisons.in(
                    setup.goal().outcomes().stream().map(Definition::formula), Integer.MAX_VALUE)
                .stream()
                .filter(one -> continuous || !isMetEventByEvent(one, setup))
                .toList()
            : List.of();
    return continuous || model.couplesPatches() || !thresholds.isEmpty()
        ? Optional.of(new StepNeeds(setup, thresholds))
        : Optional.empty();
  }

  public ContinuousRates rateLaws() {
    return rateLaws;
  }

  /** The count from which a species leaps. */
  static double abundant(Model model) {
    return 3 / model.numerics().tolerance();
  }

  /** Whether the results can show a patch's errors, which cancel in the totals of like patches. */
  private static boolean showsPatches(Model model) {
    return !model.readouts().patchTerms().isEmpty() || isWatchful(model) || !Alike.patches(model);
  }

  private static boolean isWatchful(Model model) {
    return model.movementReadsCounts()
        || model.interventions().stream()
            .anyMatch(one -> one.trigger() instanceof Intervention.When);
  }

  /**
   * Whether a comparison turns only at counts that do not leap, or at conditions that each patch's
   * leaps keep clear of.
   */
  private static boolean isMetEventByEvent(Expression comparison, TrialSetup setup) {
    Model model = setup.model();
    List<Expression> sides = ((Expression.Apply) comparison).operands();
    for (int side = 0; side < 2; side++) {
      if (sides.get(side) instanceof Expression.Constant bound
          && bound.value() <= abundant(model)
          && isSum(sides.get(1 - side), model.species().size())) {
        return true;
      }
    }
    return sides.get(0).equals(sides.get(1))
        || Comparisons.slots(List.of(comparison)).stream()
            .allMatch(
                slot ->
                    slot >= model.firstPatchTerm()
                        && setup.patchTerm(slot) instanceof Expression.Apply term
                        && term.operator().isComparison());
  }

  private static boolean isSum(Expression formula, int species) {
    return formula instanceof Expression.Slot slot
        ? slot.index() < species
        : formula instanceof Expression.Apply apply
            && apply.operator() == Operator.ADD
            && apply.operands().stream().allMatch(operand -> isSum(operand, species));
  }
}
