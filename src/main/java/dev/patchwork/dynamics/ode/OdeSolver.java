package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Space;
import dev.patchwork.observation.RunWarning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The deterministic limit of a reaction network, integrated as one coupled system. */
public final class OdeSolver {
  private OdeSolver() {}

  /** Watches a run. What it asks for never changes the steps that are taken. */
  public interface Observer {
    /** The next time that the caller wants: 0 first, and infinite when there is none. */
    double next();

    /**
     * Shows the wanted time, after its interventions.
     *
     * @param states {@link PointModel#width} numbers for each patch, valid during this call only
     */
    void at(double time, double[] states);

    /** Polled at each step; false ends the run there. */
    boolean proceed(double time);
  }

  /**
   * Where a run ended: at {@code run.until}, at an outcome, at rest, or at the observer's wish.
   *
   * @param outcome an index into the setup's outcomes, or −1
   * @param warnings the ways in which the run may not mean what it seems, one sentence each
   */
  public record End(double time, int outcome, double[] states, List<String> warnings) {}

  /**
   * Runs one replicate.
   *
   * @throws RunFailure on an undefined rate or impossible intervention, on runaway growth, if the
   *     equations are too stiff, or if there is no end time and they never settle
   */
  public static End run(TrialSetup setup, Observer observer) {
    OdeTrajectory trajectory = start(setup, rates(setup), 0);
    double[] all = new double[setup.model().space().patches() * setup.pointModel().width()];
    double reached = 0;
    for (boolean going = true; going; ) {
      double wanted = observer.next();
      reached = trajectory.advanceTo(wanted, observer::proceed);
      going = reached == wanted && !trajectory.endsAt(reached);
      if (reached == wanted) {
        observer.at(wanted, repeat(trajectory.states(), all));
      }
    }
    return new End(
        reached,
        trajectory.outcomeAt(reached),
        repeat(trajectory.states(), all),
        trajectory.warnings().stream().map(RunWarning::text).toList());
  }

  static ContinuousRates rates(TrialSetup setup) {
    ContinuousRates rates = new ContinuousRates(setup.pointModel(), Reaction::limit);
    setup.pointModel().values().follow(rates::bind);
    return rates;
  }

  /**
   * A replicate at time 0. Where the patches stay alike, its states hold one that stands for all.
   */
  static OdeTrajectory start(TrialSetup setup, ContinuousRates rates, long key) {
    Space space = setup.model().space();
    int width = setup.pointModel().width();
    double[] states = new double[Math.multiplyExact(space.patches(), width)];
    for (int patch = 0; patch < space.patches(); patch++) {
      setup.initialise(patch, key, states, patch * width);
    }
    boolean placed =
        IntStream.of(setup.watchedTerms())
            .mapToObj(setup::patchTerm)
            .anyMatch(OdeSolver::namesPatch);
    if (space.patches() == 1 || placed || !staysUniform(setup.model(), states, width)) {
      return new OdeTrajectory(setup, rates, key, space, states, 0, null);
    }
    return new OdeTrajectory(
        setup, rates, key, new CompleteGraph(1), Arrays.copyOf(states, width), 0, null);
  }

  /** Whether equal patches stay equal, so that one can stand for all. */
  public static boolean staysUniform(Model model, double[] states, int width) {
    return model.neighbourhood().isEmpty()
        && model.forcing().transfers().isEmpty()
        && Arrays.equals(states, width, states.length, states, 0, states.length - width)
        && model.interventions().stream()
            .flatMap(OdeSolver::formulas)
            .noneMatch(OdeSolver::namesPatch)
        && LinkFlows.balanced(model.space());
  }

  /**
   * Whether a formula can differ between patches in the same state: by their places, or by chance.
   */
  public static boolean namesPatch(Expression formula) {
    return formula.anyLeaf(l -> l.isPlace() || l == Expression.Place.CHANCE);
  }

  private static Stream<Expression> formulas(Intervention intervention) {
    List<Expression> formulas = new ArrayList<>(List.of(intervention.where()));
    intervention.set().forEach(set -> formulas.add(set.value()));
    intervention.keep().forEach(keep -> formulas.add(keep.value()));
    intervention.condition().forEach(formulas::add);
    return formulas.stream();
  }

  static double[] repeat(double[] patch, double[] all) {
    for (int offset = 0; offset < all.length; offset += patch.length) {
      System.arraycopy(patch, 0, all, offset, patch.length);
    }
    return all;
  }
}
