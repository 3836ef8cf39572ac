package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Model;
import dev.patchwork.model.RunFailure;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * Counts the steps of an approximate method, and refuses the outcomes that Gaussian noise gets
 * wrong.
 */
public final class StepLog {
  private static final String ADVICE =
      "; use run.method = leap, which is as fast where counts are large";

  /** The readings' maxima. The skewness at each outcome follows. */
  private static final int LONGEST = 0;

  private static final int MINUS_SHORTEST = 1;
  private static final int SCARCE = 2;

  private static final int OUTCOMES = 3;

  /** Their sums. */
  private static final int STEPS = 0;

  private static final int PATCH_STEPS = 1;

  private final Model model;
  private final int outcomes;
  private final double[] maxima;
  private final double[] sums;

  public StepLog(TrialSetup setup) {
    model = setup.model();
    outcomes = model.method().wholeCounts() ? 0 : setup.goal().outcomes().size();
    maxima = new double[OUTCOMES + outcomes];
    sums = new double[2];
    maxima[MINUS_SHORTEST] = -Double.MAX_VALUE;
  }

  void step(double length) {
    if (length < Double.MAX_VALUE) {
      sums[STEPS]++;
      maxima[LONGEST] = Math.max(maxima[LONGEST], length);
      maxima[MINUS_SHORTEST] = Math.max(maxima[MINUS_SHORTEST], -length);
    }
  }

  /** Notes leaps and single reactions. */
  public void inPatches(long steps) {
    sums[PATCH_STEPS] += (double) steps;
  }

  /** Notes a species with too few individuals in a patch, or −1. */
  void scarce(int species, double time) {
    if (species >= 0 && outcomes > 0) {
      throw refusal(
          "a patch holds fewer than " + ReactionSteps.FEW + " of " + model.species().get(species),
          time);
    }
    maxima[SCARCE] = Math.max(maxima[SCARCE], species + 1);
  }

  /**
   * Notes a replicate's end, and of the species that outcomes read the one with the fewest
   * individuals or events.
   */
  void decided(int outcome, int species, double events, double time) {
    if (outcomes == 0) {
      return;
    }
    if (events < ReactionSteps.FEW) {
      throw refusal(
          model.species().get(species)
              + " has had fewer than "
              + ReactionSteps.FEW
              + " individuals or events",
          time);
    }

    if (outcome >= 0 && outcome < outcomes) {

      maxima[OUTCOMES + outcome] = Math.max(maxima[OUTCOMES + outcome], 1 / Math.sqrt(events));
    }
  }

  private RunFailure refusal(String cause, double time) {
    return new RunFailure(
        cause
            + " at time "
            + NumberText.rounded(time, 3)
            + ", and the Gaussian noise of "
            + model.method().key()
            + " cannot give the probability of an outcome that hinges on so few"
            + ADVICE);
  }

  /** What it has noted since the last call. */
  public ValidityReadings take() {
    ValidityReadings readings = new ValidityReadings(maxima.clone(), sums.clone());
    Arrays.fill(maxima, 0);
    Arrays.fill(sums, 0);
    maxima[MINUS_SHORTEST] = -Double.MAX_VALUE;
    return readings;
  }

  /**
   * Refuses a trial whose outcome lies so far in a tail that the skewness κ of whole events
   * matters. At z standard deviations, the Gaussian tail is off by a share κ·(z³/6 + z/2).
   */
  public static void requireNoFarTail(
      ValidityReadings readings, IntToDoubleFunction probability, TrialSetup setup, String place) {
    for (int at = OUTCOMES;
        at < readings.maxima().length && !setup.model().method().wholeCounts();
        at++) {
      double share = probability.applyAsDouble(at - OUTCOMES);
      double z =
          share > 0 && share < 0.5
              ? -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(share)
              : 0;
      if (readings.maxima()[at] * (z * z * z / 6 + z / 2)
          > setup.model().numerics().tolerance() / 0.3) {
        throw new RunFailure(
            place
                + "the outcome '"
                + setup.outcomes().get(at - OUTCOMES).name()
                + "' lies far in a tail, where the Gaussian noise of "
                + setup.model().method().key()
                + " has another shape than that of individuals"
                + ADVICE);
      }
    }
  }

  /** Says so if the Langevin equation was followed where individuals behave otherwise. */
  public static Optional<RunWarning> warning(ValidityReadings readings, Model model) {
    int species = readings.isEmpty() ? -1 : (int) readings.maxima()[SCARCE] - 1;
    return species < 0
        ? Optional.empty()
        : Optional.of(
            new RunWarning(
                "small counts",
                1,
                "a patch held fewer than "
                    + ReactionSteps.FEW
                    + " of "
                    + model.species().get(species)
                    + "; these are the time courses of the Langevin equation, and run.method = leap gives those of whole individuals"));
  }

  /** The readings with which the next trial begins: the steps alone. */
  public static ValidityReadings carried(ValidityReadings readings) {
    if (readings.isEmpty()) {
      return readings;
    }
    return new ValidityReadings(
        new double[] {readings.maxima()[LONGEST], readings.maxima()[MINUS_SHORTEST], 0},
        readings.sums());
  }

  /** The steps that a run has taken, as run.json gives them; empty under a method that has none. */
  public static Map<String, Object> describe(ValidityReadings readings, Model model) {
    Map<String, Object> steps = new LinkedHashMap<>();
    model.numerics().exactSteps().ifPresent(cause -> steps.put("exact", cause));
    if (model.method().hasWindow()) {
      steps.put("tolerance", model.numerics().tolerance());
    }
    if (!readings.isEmpty() && readings.sums()[STEPS] > 0) {
      steps.put(
          model.method().hasFixedSteps() ? "count" : "windows", (long) readings.sums()[STEPS]);
      steps.put(
          "shortest",
          Double.parseDouble(NumberText.rounded(-readings.maxima()[MINUS_SHORTEST], 6)));
      steps.put("longest", Double.parseDouble(NumberText.rounded(readings.maxima()[LONGEST], 6)));
    }
    if (!readings.isEmpty() && model.method().leaps()) {
      steps.put("leaps_and_single_reactions", (long) readings.sums()[PATCH_STEPS]);
    }
    return steps;
  }
}
