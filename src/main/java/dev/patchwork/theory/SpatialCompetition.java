package dev.patchwork.theory;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import java.util.Locale;
import java.util.Optional;

/**
 * Two types in a scenario's space. With rare migration each patch holds one type, and patches
 * change hands like the individuals of a Moran process.
 */
final class SpatialCompetition {
  /** Logarithms of probabilities that differ by less than this are a tie. */
  static final double TIE = 1e-6;

  private final RepresentativePatch habitat;
  private final DiffusionReduction reduction;

  SpatialCompetition(RepresentativePatch habitat, int first, int second) throws BrokenAssumption {
    this.habitat = habitat;
    reduction = new DiffusionReduction(habitat, first, second);
  }

  /** The patch that stands for all of a world's, with its invasion types. */
  static RepresentativePatch habitat(PointModel pointModel) throws BrokenAssumption {
    if (!(pointModel.model().population() instanceof ReactionNetwork)) {
      throw new BrokenAssumption("the model has no reactions");
    }
    if (pointModel.model().neighbourhood().isPresent()) {
      throw new BrokenAssumption("patches act on their neighbours");
    }
    Optional<String> variation = pointModel.model().variation();
    if (variation.isPresent()) {
      throw new BrokenAssumption(variation.get());
    }
    Optional<RepresentativePatch> habitat =
        RepresentativePatch.of(pointModel, pointModel.model().types());
    if (habitat.isEmpty()) {
      throw new BrokenAssumption("the patches differ in their parameters or initial environment");
    }
    return habitat.get();
  }

  DiffusionReduction reduction() {
    return reduction;
  }

  /** Why the rare-migration formulas do not hold on a regular graph with these movement rates. */
  Optional<String> obstacle() {
    double outflow = habitat.pointModel().model().space().outflow(0);
    for (int type : new int[] {reduction.first(), reduction.second()}) {
      for (int species : habitat.environment()) {
        if (emigration(type, species) > 0) {
          return Optional.of(
              "the environment does not stay put: " + habitat.name(species) + " moves");
        }
      }
      if (!(emigration(type, type) * outflow > 0)) {
        return Optional.of(habitat.name(type) + " never leaves its patch");
      }
      if (emigration(type, type) * outflow > reduction.births(type)) {
        return Optional.of(
            "migration is not rare: a patch of "
                + habitat.name(type)
                + " sends out more than one migrant a generation");
      }
    }
    return Optional.empty();
  }

  /** How many of a species go down one link in a unit of time, from a resident's patch. */
  private double emigration(int resident, int species) {
    double[] state = reduction.alone(resident);
    ContinuousRates kinetics = habitat.kinetics();
    return state[species] * SlowManifold.rates(kinetics, state)[kinetics.movement(species)];
  }

  /**
   * ln w, where w is the ratio of the rates at which a type's patch takes and loses a neighbour.
   * Types that are given no movement are taken to move alike.
   */
  double logPatchFitness(int type) {
    int other = reduction.other(type);
    double migrants = emigration(type, type) / emigration(other, other);
    if (Double.isNaN(migrants)) {
      migrants = reduction.alone(type)[type] / reduction.alone(other)[other];
    }
    return StrictMath.log(migrants) + reduction.logInvasion(type) - reduction.logInvasion(other);
  }

  /** ln Π, where Π = φ·(1 − 1/w) / (1 − w^−C) for C patches. */
  double logInvasion(int mutant, int patches) {
    if (patches == 1) {
      return reduction.logInvasion(mutant);
    }
    double fitness = logPatchFitness(mutant);
    return reduction.logInvasion(mutant)
        + FixationIntegral.logMean(-fitness)
        - FixationIntegral.logMean(-fitness * patches)
        - StrictMath.log(patches);
  }

  /** Positive if a type is the fitter: ln of the ratio of the invasion probabilities, or ln w. */
  double advantage(int type, Setting setting) {
    if (setting == Setting.MANY_PATCHES) {
      return logPatchFitness(type);
    }
    int patches = setting == Setting.ONE_PATCH ? 1 : habitat.pointModel().model().space().patches();
    return logInvasion(type, patches) - logInvasion(reduction.other(type), patches);
  }

  /** Where two types are compared. */
  enum Setting {
    ONE_PATCH,
    /** The scenario's own patches, with rare migration. */
    ALL_PATCHES,
    /** The limit of many patches, with rare migration. */
    MANY_PATCHES;

    String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    String words(Scenario scenario) {
      return switch (this) {
        case ONE_PATCH -> "in one patch";
        case ALL_PATCHES -> "on the " + scenario.space().patches() + " patches";
        case MANY_PATCHES -> "on many patches with rare migration";
      };
    }
  }
}
