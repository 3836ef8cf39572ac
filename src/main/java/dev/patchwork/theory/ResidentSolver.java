package dev.patchwork.theory;

import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ode.DormandPrinceStep;
import dev.patchwork.dynamics.ode.DormandPrinceStepper;
import dev.patchwork.dynamics.ode.LinkFlows;
import dev.patchwork.dynamics.ode.RateEquations;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The state that a mutant invades. Interventions play no part in it. */
public final class ResidentSolver {
  static final String TOO_FEW = "dies out, or holds less than one individual in a patch";

  private static final int STEPS = 200_000;

  /** Looking for rest costs as much as a few evaluations, so it is not done at each step. */
  private static final int STEPS_BETWEEN_LOOKS = 8;

  private final PointModel pointModel;
  private final RateEquations equations;
  private double[] counts;
  private String fate = "does not settle: it may cycle, or its equations may be too stiff";
  private boolean settled;
  private int steps;

  /**
   * A type's stable stationary state with the other invasion types absent, not rounded: one patch's
   * counts if all patches are alike, and otherwise each patch's in turn.
   *
   * @throws InputException if there is none
   */
  public static double[] of(PointModel pointModel, int resident) {
    Model model = pointModel.model();
    List<Integer> types =
        Stream.concat(model.types().stream(), Stream.of(resident)).distinct().toList();
    Optional<RepresentativePatch> habitat =
        model.neighbourhood().isPresent()
            ? Optional.empty()
            : RepresentativePatch.of(pointModel, types);
    try {
      if (habitat.isPresent() && LinkFlows.balanced(model.space())) {
        return Arrays.copyOf(habitat.get().resident(resident).state(), model.species().size());
      }
      return new ResidentSolver(pointModel, types, resident).settle(resident);
    } catch (BrokenAssumption e) {
      throw new InputException("invasion.types: " + e.reason());
    }
  }

  /** For patches that differ, where the coupled equations are integrated until they rest. */
  private ResidentSolver(PointModel pointModel, List<Integer> types, int resident) {
    this.pointModel = pointModel;
    Space space = pointModel.model().space();
    double[] states = new double[Math.multiplyExact(space.patches(), pointModel.width())];
    double all = 0;
    for (int patch = 0; patch < space.patches(); patch++) {
      int offset = patch * pointModel.width();
      pointModel.initialise(patch, states, offset);
      double total = 0;
      for (int type : types) {
        total += states[offset + type];
        states[offset + type] = 0;
      }
      states[offset + resident] = total;
      all += total;
    }
    for (int offset = 0; offset < states.length && all == 0; offset += pointModel.width()) {
      states[offset + resident] = 1;
    }
    int[] absent = types.stream().mapToInt(type -> type).filter(t -> t != resident).toArray();
    equations = new RateEquations(pointModel, space, states, absent);
    counts = equations.counts();
  }

  private double[] settle(int resident) throws BrokenAssumption {
    DormandPrinceStepper stepper = new DormandPrinceStepper(equations);
    stepper.restart(counts);
    double time = 0;
    do {
      DormandPrinceStep step = stepper.advance(time, Double.POSITIVE_INFINITY);
      time += step.length();
      counts = step.counts(1);
    } while (proceed(time));
    List<String> species = pointModel.model().species();
    boolean present =
        IntStream.range(0, counts.length)
            .anyMatch(i -> i % species.size() == resident && counts[i] >= 0.5);
    if (!settled || !present) {
      throw new BrokenAssumption(
          RepresentativePatch.none(species.get(resident), settled ? TOO_FEW : fate));
    }
    equations.load(counts, s -> true);
    return equations.counts();
  }

  private boolean proceed(double time) {
    equations.load(counts);
    PatchFault fault = equations.fault(time);
    equations.distrust(false);
    if (fault != null) {
      double most = pointModel.model().numerics().maxCount();
      boolean runaway = Arrays.stream(counts).anyMatch(count -> count > most);
      fate = (runaway ? "grows without bound: " : "meets an error: ") + fault.message();
      return false;
    }
    settled = ++steps % STEPS_BETWEEN_LOOKS == 0 && equations.equilibrium().holds(counts);
    return !settled && steps < STEPS;
  }
}
