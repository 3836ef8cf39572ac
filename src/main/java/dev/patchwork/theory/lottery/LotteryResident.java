package dev.patchwork.theory.lottery;

import dev.patchwork.dynamics.lottery.LotteryMethod;
import dev.patchwork.dynamics.lottery.PatchTraits;
import dev.patchwork.dynamics.lottery.TerritoryContest;
import dev.patchwork.dynamics.lottery.Trait;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.Optional;

/** Where a lottery type settles when it is alone, without mutation or interventions. */
public final class LotteryResident {
  private static final int ROUNDS = 100_000;
  private static final double SETTLED = 1e-12;

  /** Fewer adults than this in every patch are no population. */
  private static final double VANISHED = 1e-12;

  private final Space space;
  private final int resident;
  private final TerritoryContest contest;
  private final PatchTraits[] traits;

  private LotteryResident(PointModel pointModel, int resident, Optional<PatchTraits> shared) {
    this.resident = resident;
    space = pointModel.model().space();
    contest = LotteryMethod.of(pointModel.model()).contest();
    traits = new PatchTraits[space.patches()];
    Arrays.setAll(traits, patch -> shared.orElseGet(() -> traitsAtStart(pointModel, patch)));
  }

  /**
   * The counts of all types, unrounded: one patch's if all are alike, or else each patch's in turn.
   *
   * @throws InputException if the resident cannot persist
   */
  public static double[] of(PointModel pointModel, int resident) {
    Model model = pointModel.model();
    Optional<PatchTraits> shared = PatchTraits.shared(pointModel);
    double[] adults;
    // On a lattice or a complete graph, patches that are alike get back as much as they send.
    if (model.space().patches() == 1 || (shared.isPresent() && !(model.space() instanceof Graph))) {
      PatchTraits traits = traitsAtStart(pointModel, 0);
      double density =
          new LotteryCommunity(traits, LotteryMethod.of(model), resident).equilibrium(1)[0];
      adults = new double[] {density * traits.territories()};
    } else {
      adults = new LotteryResident(pointModel, resident, shared).settle();
    }
    double most = Arrays.stream(adults).max().orElseThrow();
    if (most <= (model.method().wholeCounts() ? 0.5 : VANISHED)) {
      throw new InputException(
          "invasion.types: "
              + model.species().get(resident)
              + " has no stationary state to invade: alone it dies out, because its recruits do not make up for its deaths");
    }
    int types = model.species().size();
    double[] counts = new double[adults.length * types];
    for (int patch = 0; patch < adults.length; patch++) {
      counts[patch * types + resident] = adults[patch];
    }
    return counts;
  }

  /** A patch's traits at time 0, checked. */
  static PatchTraits traitsAtStart(PointModel pointModel, int patch) {
    double[] state = new double[pointModel.width()];
    pointModel.initialise(patch, state, 0);
    PatchTraits traits = new PatchTraits(pointModel, patch, 0, state);
    Optional<String> problem = traits.problem(pointModel.model().space().outflowWithLosses(patch));
    if (problem.isPresent()) {
      throw new InputException(
          problem.get() + " in patch " + pointModel.model().space().name(patch));
    }
    return traits;
  }

  /**
   * Starts from full patches and lets each come to balance with the propagules that it gets. More
   * adults give more propagules, so the counts fall steadily to the largest fixed point.
   */
  private double[] settle() {
    double[] adults = Arrays.stream(traits).mapToDouble(PatchTraits::territories).toArray();
    for (int round = 0; round < ROUNDS; round++) {
      double[] propagules = disperse(adults);
      double most = 0;
      double change = 0;
      for (int patch = 0; patch < adults.length; patch++) {
        double next = balance(traits[patch], propagules[patch]);
        change = Math.max(change, Math.abs(next - adults[patch]));
        most = Math.max(most, next);
        adults[patch] = next;
      }
      if (change <= SETTLED * most || most <= VANISHED) {
        return adults;
      }
    }
    throw new InputException(
        "invasion.types: a resident is so close to dying out that its stationary state cannot be found");
  }

  private double[] disperse(double[] adults) {
    double[] propagules = new double[adults.length];
    double toEveryone = 0;
    for (int patch = 0; patch < adults.length; patch++) {
      double made = traits[patch].base(Trait.B, resident) * adults[patch];
      double sent = made * traits[patch].movement(resident);
      propagules[patch] += made * traits[patch].staying(resident, space.outflowWithLosses(patch));
      if (space instanceof CompleteGraph) {
        toEveryone += sent;
        propagules[patch] -= sent;
      } else {
        for (int link = 0, degree = space.degree(patch); link < degree; link++) {
          propagules[space.neighbour(patch, link)] += sent * space.weight(patch, link);
        }
      }
    }
    for (int patch = 0; patch < adults.length; patch++) {
      propagules[patch] += toEveryone;
    }
    return propagules;
  }

  /** The adults whose deaths equal the recruits from a steady supply of propagules. */
  private double balance(PatchTraits here, double propagules) {
    double d = here.base(Trait.D, resident);
    double[] l = new double[1];
    double[] c = {1};
    double[] success = new double[1];
    return here.territories()
        * ShareSolver.share(
            density -> {
              if (density == 1) {
                return -d;
              }
              l[0] = propagules / here.landingSites((1 - density) * here.territories());
              contest.success(1, l, c, success);
              return here.establishment(d) * (1 - density) * l[0] * success[0] - d * density;
            });
  }
}
