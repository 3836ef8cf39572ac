package dev.patchwork.theory;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Finds where one patch comes to rest while two types keep given shares of their total.
 *
 * <p>The unknowns are that total, then the environment's counts. Implicit Euler steps, (1/h − J)·Δ
 * = F, follow the flow however stiff it is, and turn into Newton's method near the end.
 */
final class StationarySolver {
  private static final int STEPS = 3000;
  private static final double CONVERGED = 1e-10;

  /** The types are counted in individuals, since one of them is the mutant. */
  private static final double DIED_OUT = 1e-9;

  private final RepresentativePatch habitat;
  private final ContinuousRates kinetics;
  private final int first;
  private final int second;
  private final int[] environment;

  /** What each reaction does to the unknowns. */
  private final double[][] changes;

  /** An amount of each unknown that is not yet negligible. */
  private final double[] units;

  private final StoichiometricSpace span = new StoichiometricSpace();
  private final BitSet active = new BitSet();

  /** A single resident is both the first and the second type. */
  StationarySolver(RepresentativePatch habitat, int first, int second) {
    this.habitat = habitat;
    this.first = first;
    this.second = second;
    kinetics = habitat.kinetics();
    environment = habitat.environment();
    units = unknowns(habitat.units());
    units[0] = 1;
    changes = new double[kinetics.reactions().size()][];
    for (int r = 0; r < changes.length; r++) {
      double[] change = new double[habitat.pointModel().width()];
      kinetics.reactions().get(r).changes().forEach(c -> change[c.species()] = c.amount());
      changes[r] = unknowns(change);
    }
  }

  /** Whether the types' total is tied to a conserved quantity, so that the start decides it. */
  boolean conservesTotal() {
    StoichiometricSpace all = new StoichiometricSpace();
    for (int r = 0; r < changes.length; r++) {
      if (!habitat.changesOthers(r, first, second)) {
        all.add(changes[r]);
      }
    }
    double[] total = new double[1 + environment.length];
    total[0] = 1;
    return all.add(total);
  }

  /** Whether the reactions met so far can change the share without changing the unknowns. */
  boolean sharesAreFree() {
    StoichiometricSpace full = new StoichiometricSpace();
    for (int r = active.nextSetBit(0); r >= 0; r = active.nextSetBit(r + 1)) {
      double[] change = Arrays.copyOf(changes[r], changes[r].length + 1);
      change[changes[r].length] = kinetics.amount(r, first);
      full.add(change);
    }
    return full.rank() > span.rank();
  }

  /**
   * The stationary state that the flow reaches from a patch's state.
   *
   * @throws BrokenAssumption with a predicate such as "dies out", for the caller to give a subject
   */
  double[] settle(double share, double[] from) throws BrokenAssumption {
    double[] y = unknowns(from);
    double drag = 0;
    for (int step = 0; step < STEPS; step++) {
      double[] rates = check(share, y);
      double[] flow = project(rates);
      if (Arrays.stream(flow).allMatch(change -> change == 0)) {
        return state(share, y);
      }
      RealMatrix jacobian = jacobian(share, y, rates);
      double[] next = step(y, flow, jacobian, 0);
      if (next != null && close(y, next)) {
        check(share, next);
        return state(share, next);
      }
      drag = drag > 0 ? drag / 2 : Math.max(jacobian.getNorm(), 1e-100);
      while (next == null && drag < Double.MAX_VALUE) {
        next = step(y, flow, jacobian, drag);
        drag *= next == null ? 3 : 1;
      }
      y = next == null ? y : next;
    }
    throw new BrokenAssumption("does not settle, and may cycle");
  }

  /**
   * The rate at which the slowest disturbance of a stationary state fades; infinite if conservation
   * leaves none.
   */
  double relaxation(double share, double[] state) throws BrokenAssumption {
    double[] y = unknowns(state);
    double[] rates = check(share, y);
    if (span.rank() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    RealMatrix jacobian = jacobian(share, y, rates);
    double turnover = 0;
    for (int r = 0; r < changes.length; r++) {
      turnover += Math.abs(changes[r][0]) * rates[r] / y[0];
    }
    double slowest = Double.POSITIVE_INFINITY;
    for (Complex value : eigenvalues(jacobian, y)) {
      double frequency = Math.abs(value.getImaginary());
      if (frequency > 0 && -value.getReal() < 1e-4 * frequency) {
        throw new BrokenAssumption("cycles around its stationary state");
      }
      slowest = Math.min(slowest, -value.getReal());
    }
    if (!(slowest > 1e-8 * turnover)) {
      throw new BrokenAssumption("does not return to its stationary state after a disturbance");
    }
    return slowest;
  }

  /** The library's thresholds are absolute, so the matrix is brought to a scale of one first. */
  private List<Complex> eigenvalues(RealMatrix jacobian, double[] y) {
    RealMatrix scaled = jacobian.copy();
    for (int i = 0; i < span.rank(); i++) {
      for (int j = 0; j < span.rank(); j++) {
        scaled.multiplyEntry(i, j, scale(y, span.pivot(j)) / scale(y, span.pivot(i)));
      }
    }
    double norm = scaled.getNorm();
    if (norm == 0) {
      return List.of(Complex.ZERO);
    }
    EigenDecomposition eigen = new EigenDecomposition(scaled.scalarMultiply(1 / norm));
    return IntStream.range(0, span.rank())
        .mapToObj(i -> new Complex(eigen.getRealEigenvalue(i), eigen.getImagEigenvalue(i)))
        .map(value -> value.multiply(norm))
        .toList();
  }

  /** The rates at a state on the way, whose reactions then count among the span's. */
  private double[] check(double share, double[] y) throws BrokenAssumption {
    if (y[0] < DIED_OUT) {
      throw new BrokenAssumption("dies out");
    }
    double[] state = state(share, y);
    Model model = habitat.pointModel().model();
    for (int s = 0; s < model.species().size(); s++) {
      if (state[s] > model.numerics().maxCount()) {
        throw new BrokenAssumption(
            "grows without bound (" + model.species().get(s) + " passes run.max-count)");
      }
    }
    double[] rates = new double[kinetics.size()];
    int error = kinetics.possibleRates(state, 0, rates);
    if (error >= 0) {
      throw new BrokenAssumption("meets a negative or undefined rate in " + kinetics.name(error));
    }
    for (int r = 0; r < changes.length; r++) {
      if (rates[r] > 0 && !active.get(r)) {
        active.set(r);
        span.add(changes[r]);
      }
    }
    return rates;
  }

  /** Null if the step is too long to trust: it would halve an unknown or add a quarter. */
  private double @Nullable [] step(double[] y, double[] flow, RealMatrix jacobian, double drag) {
    RealMatrix matrix = jacobian.scalarMultiply(-1);
    for (int i = 0; i < flow.length; i++) {
      matrix.addToEntry(i, i, drag);
    }
    DecompositionSolver solver = new LUDecomposition(matrix, Double.MIN_NORMAL).getSolver();
    if (!solver.isNonSingular()) {
      return null;
    }
    double[] along = solver.solve(new ArrayRealVector(flow, false)).toArray();
    double[] next = y.clone();
    for (int j = 0; j < y.length; j++) {
      for (int i = 0; i < along.length; i++) {
        next[j] += along[i] * span.vector(i)[j];
      }
      if (!(next[j] >= y[j] / 2 - 1e-12 * units[j] && next[j] <= y[j] + scale(y, j) / 4)) {
        return null;
      }
      next[j] = Math.max(0, next[j]);
    }
    return next;
  }

  private double scale(double[] y, int unknown) {
    return y[unknown] + units[unknown];
  }

  private boolean close(double[] y, double[] next) {
    return IntStream.range(0, y.length)
        .allMatch(j -> Math.abs(next[j] - y[j]) <= CONVERGED * y[j] + 1e-14 * units[j]);
  }

  /** By forward differences of the rates, in the span's coordinates. */
  private RealMatrix jacobian(double share, double[] y, double[] rates) {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(span.rank(), span.rank());
    double[] slopes = new double[rates.length];
    for (int j = 0; j < y.length; j++) {
      double[] nearby = y.clone();
      nearby[j] += 1e-7 * scale(y, j);
      kinetics.possibleRates(state(share, nearby), 0, slopes);
      for (int r = 0; r < changes.length; r++) {
        slopes[r] = (slopes[r] - rates[r]) / (nearby[j] - y[j]);
      }
      double[] column = project(slopes);
      for (int k = 0; k < column.length; k++) {
        for (int i = 0; i < column.length && span.vector(k)[j] != 0; i++) {
          jacobian.addToEntry(i, k, column[i] * span.vector(k)[j]);
        }
      }
    }
    return jacobian;
  }

  private double[] project(double[] rates) {
    double[] flow = new double[span.rank()];
    for (int r = 0; r < changes.length; r++) {
      for (int i = 0; i < flow.length; i++) {
        flow[i] += changes[r][span.pivot(i)] * rates[r];
      }
    }
    return flow;
  }

  private double[] unknowns(double[] state) {
    double[] y = new double[1 + environment.length];
    y[0] = state[first] + (first == second ? 0 : state[second]);
    for (int i = 0; i < environment.length; i++) {
      y[1 + i] = state[environment[i]];
    }
    return y;
  }

  private double[] state(double share, double[] y) {
    double[] state = habitat.empty();
    state[first] += share * y[0];
    state[second] += (1 - share) * y[0];
    for (int i = 0; i < environment.length; i++) {
      state[environment[i]] = y[1 + i];
    }
    return state;
  }
}
