package dev.patchwork.simulation;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.Exhaustion;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.PartialValue;
import dev.patchwork.model.Model;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionTimes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tells when a replicate without an end can no longer change, although interventions repeat or
 * migrants move. It looks at the first set time and at its doublings, which no sampling or layout
 * moves, and which cost a long run little.
 */
final class SpentInterventions {
  /** Repeats of an intervention without any change, after which it gives up. */
  private static final int MOST_IDLE = 100_000;

  private final TrialSetup setup;
  private final Model model;
  private final Exhaustion exhaustion;
  private final double first;
  private final double shortest;
  private double[] lastTotals = RestDetector.NO_TOTALS;
  private double lastChange;

  private SpentInterventions(TrialSetup setup, double shortest) {
    this.setup = setup;
    this.shortest = shortest;
    model = setup.model();
    exhaustion = setup.exhaustion().orElseThrow();
    double set = new InterventionTimes(model).after(0);
    first = Double.isFinite(set) ? set : 1;
  }

  /** Empty where a replicate comes to rest by itself, or {@link Exhaustion#endOf} ends it. */
  static Optional<SpentInterventions> of(TrialSetup setup) {
    Model model = setup.model();
    double shortest =
        model.interventions().stream()
            .mapToDouble(
                one ->
                    one.trigger() instanceof Intervention.Every every
                        ? every.interval()
                        : Double.POSITIVE_INFINITY)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    boolean acted =
        model.interventions().size() > setup.goal().change().stream().count()
            || model.forcing().transfers().isPresent();
    return Double.isFinite(shortest) || (acted && model.couplesPatches())
        ? Optional.of(new SpentInterventions(setup, shortest))
        : Optional.empty();
  }

  void begin() {
    lastTotals = RestDetector.NO_TOTALS;
  }

  /** The first look later than a time. */
  double after(double time) {
    double look = time < first ? first : Math.scalb(first, Math.getExponent(time / first) - 1);
    while (look <= time) {
      look *= 2;
    }
    return look;
  }

  /** Fails if nothing has changed for very long, and it cannot tell. */
  boolean isFinal(double time, double[] totals, boolean atRest) {
    boolean exhausted = exhaustion.holds(totals) && !migrantsMatter(totals);
    boolean waiting =
        model
            .forcing()
            .transfers()
            .filter(rows -> rows.after(time) < rows.times().length)
            .isPresent();
    List<Intervention> coming =
        model.interventions().stream()
            .filter(
                one ->
                    one.trigger() instanceof Intervention.When
                        || Double.isFinite(new InterventionTimes(List.of(one)).after(time)))
            .toList();
    if (exhausted && !waiting && coming.stream().allMatch(one -> changesNothing(one, totals))) {
      return true;
    }
    waiting |=
        coming.stream()
            .anyMatch(
                one ->
                    one.trigger() instanceof Intervention.At
                        || (one.trigger() instanceof Intervention.Every every
                            && every.first() > time));
    if (waiting || !(exhausted || atRest) || !Arrays.equals(totals, lastTotals)) {
      lastTotals = totals.clone();
      lastChange = time;
    } else if (time - lastChange > MOST_IDLE * (Double.isFinite(shortest) ? shortest : first)) {
      throw new RunFailure(
          "nothing has changed since time "
              + NumberText.rounded(lastChange, 6)
              + ", and it cannot be told whether an intervention still can, so give run.until");
    }
    return false;
  }

  /** They can change a sum over patches that an outcome reads. */
  private boolean migrantsMatter(double[] totals) {
    return IntStream.of(setup.watchedTerms())
        .mapToObj(setup::patchTerm)
        .anyMatch(
            term ->
                term.anyLeaf(
                    leaf ->
                        leaf instanceof Expression.Slot s
                            && model.couplesPatches()
                            && model.moves(s.index())
                            && totals[s.index()] > 0));
  }

  /** Parameters do not matter, unless an outcome reads them: no rate can wake the reactions. */
  private boolean changesNothing(Intervention intervention, double[] totals) {
    if (intervention.trigger() instanceof Intervention.When when
        && value(when.condition(), totals) == 0) {
      return true;
    }
    return intervention.keep().stream()
            .allMatch(keep -> value(keep.target(), totals) == 0 || value(keep.value(), totals) == 1)
        && intervention.set().stream()
            .allMatch(
                set ->
                    set.target() instanceof Expression.Slot
                        ? value(set.value(), totals) == value(set.target(), totals)
                        : !outcomesReadParameters());
  }

  private boolean outcomesReadParameters() {
    return IntStream.of(setup.watchedTerms())
        .mapToObj(setup::patchTerm)
        .anyMatch(setup.pointModel()::changesInRun);
  }

  /** The value in every patch and from now on, or NaN where the totals do not tell. */
  private double value(Expression formula, double[] totals) {
    return PartialValue.of(formula, leaf -> leafValue(leaf, totals));
  }

  private double leafValue(Expression formula, double[] totals) {
    if (formula instanceof Expression.Slot slot) {
      return totals[slot.index()] == 0 || model.space().patches() == 1
          ? totals[slot.index()]
          : Double.NaN;
    }
    if (formula instanceof Expression.Parameter p) {
      return setup.pointModel().varies(p.index())
          ? Double.NaN
          : setup.pointModel().parameters()[p.index()];
    }
    return Double.NaN;
  }
}
