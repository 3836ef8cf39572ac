package dev.patchwork.theory;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.ode.OdeSolver;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One patch that stands for all: its parameters, its environment, and the types that compete. */
final class RepresentativePatch {
  /** Counts from which a resident is tried if it fails from the scenario's own. */
  private static final double[] SEEDS = {1, 1e2, 1e4, 1e6};

  /** A start that leaves a conserved total as it is. */
  private static final double TRACE = 1e-7;

  private final PointModel pointModel;
  private final ContinuousRates kinetics;
  private final List<Integer> types;
  private final double[] start;
  private final Map<Integer, Stationary> residents = new HashMap<>();

  /**
   * A stable stationary state.
   *
   * @param state a patch's {@link PointModel#width} numbers
   * @param relaxation the rate at which the slowest disturbance fades
   */
  record Stationary(double[] state, double relaxation) {}

  private RepresentativePatch(PointModel pointModel, List<Integer> types, double[] start) {
    this.pointModel = pointModel;
    this.types = types;
    this.start = start;
    kinetics = new ContinuousRates(pointModel, Reaction::limit);
  }

  /** Empty unless all patches have the same parameters and start with the same environment. */
  static Optional<RepresentativePatch> of(PointModel pointModel, List<Integer> types) {
    InitialState initial = pointModel.model().initial();
    boolean uniform =
        initial.table().isEmpty()
            && pointModel.model().landscape().measures().isEmpty()
            && initial.rules().isEmpty()
            && initial.counts().stream().noneMatch(OdeSolver::namesPatch);
    int patches = uniform ? 1 : pointModel.model().space().patches();
    double[] mean = new double[pointModel.width()];
    pointModel.initialise(0, mean, 0);
    int compared = pointModel.width();
    for (int i = 0; i < pointModel.model().interventions().size(); i++) {
      compared -= pointModel.flag(i) < 0 ? 0 : 1;
    }
    double[] state = new double[mean.length];
    for (int patch = 1; patch < patches; patch++) {
      pointModel.initialise(patch, state, 0);
      for (int type : types) {
        mean[type] += (state[type] - mean[type]) / (patch + 1);
        state[type] = mean[type];
      }
      if (!Arrays.equals(mean, 0, compared, state, 0, compared)) {
        return Optional.empty();
      }
    }
    return Optional.of(new RepresentativePatch(pointModel, types, mean));
  }

  /**
   * An amount of each species that is not yet negligible. That is one individual, or less for an
   * environment in other units: its start, or else what it gains in a lifetime of the types.
   */
  double[] units() {
    double[] state = empty();
    types.forEach(type -> state[type] = 1);
    double[] turnover = new double[pointModel.model().species().size()];
    kinetics.addTurnover(SlowManifold.rates(kinetics, state), turnover, 0);
    double pace = types.stream().mapToDouble(type -> turnover[type]).max().orElse(0);
    double[] units = new double[turnover.length];
    Arrays.setAll(units, s -> Math.min(1, state[s] > 0 ? state[s] : turnover[s] / pace));
    double smallest = DoubleStream.of(units).filter(unit -> unit > 0).min().orElse(1);
    return DoubleStream.of(units).map(unit -> unit > 0 ? unit : smallest).toArray();
  }

  PointModel pointModel() {
    return pointModel;
  }

  /** The rate laws at large counts. */
  ContinuousRates kinetics() {
    return kinetics;
  }

  String name(int species) {
    return pointModel.model().species().get(species);
  }

  /** The species that are not among the types. */
  int[] environment() {
    return IntStream.range(0, pointModel.model().species().size())
        .filter(species -> !types.contains(species))
        .toArray();
  }

  /** A species' initial count, as the mean over the patches. */
  double initial(int species) {
    return start[species];
  }

  /** A new copy of the initial state, without any of the types. */
  double[] empty() {
    double[] state = start.clone();
    for (int type : types) {
      state[type] = 0;
    }
    return state;
  }

  /** Whether a reaction changes a type other than these two. */
  boolean changesOthers(int reaction, int first, int second) {
    for (int type : types) {
      if (type != first && type != second && kinetics.amount(reaction, type) != 0) {
        return true;
      }
    }
    return false;
  }

  /** A type's state alone. It starts with the individuals of all types, so totals are kept. */
  Stationary resident(int type) throws BrokenAssumption {
    Stationary known = residents.get(type);
    if (known != null) {
      return known;
    }
    double total = types.stream().mapToDouble(this::initial).sum();
    boolean conserved = new StationarySolver(this, type, type).conservesTotal();
    double[] seeds =
        conserved
            ? new double[] {Math.max(total, TRACE)}
            : DoubleStream.concat(DoubleStream.of(total), DoubleStream.of(SEEDS))
                .filter(seed -> seed > 0)
                .toArray();
    List<String> failures = new ArrayList<>();
    for (double seed : seeds) {
      try {
        Stationary found = settle(type, seed);
        residents.put(type, found);
        return found;
      } catch (BrokenAssumption e) {
        failures.add(e.reason());
      }
    }
    throw new BrokenAssumption(none(name(type), failures.get(0)));
  }

  /** Says that a type has no resident state, and what it does instead. */
  static String none(String type, String fate) {
    return type + " has no stable stationary state: alone, it " + fate;
  }

  private Stationary settle(int type, double seed) throws BrokenAssumption {
    StationarySolver balance = new StationarySolver(this, type, type);
    double[] from = empty();
    from[type] = seed;
    double[] state = balance.settle(1, from);
    if (state[type] < 0.5) {
      throw new BrokenAssumption(ResidentSolver.TOO_FEW);
    }
    return new Stationary(state, balance.relaxation(1, state));
  }
}
