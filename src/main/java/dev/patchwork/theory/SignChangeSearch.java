package dev.patchwork.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Finds where a function changes sign near a starting value, with no bracket given. The function is
 * NaN where it is undefined, and within {@link SpatialCompetition#TIE} of zero it has no sign.
 */
final class SignChangeSearch {
  private static final int HALVINGS = 16;

  private final DoubleUnaryOperator function;

  /** Every value tried. */
  private final NavigableMap<Double, Double> known = new TreeMap<>();

  /** A zero, and whether the function is positive just below it. */
  record Root(double value, boolean positiveBelow) {}

  private SignChangeSearch(DoubleUnaryOperator function) {
    this.function = function;
  }

  /** Widens the search on both sides, from 1/32 of the start to a million times it. */
  static Optional<Root> near(double start, DoubleUnaryOperator function) {
    SignChangeSearch search = new SignChangeSearch(function);
    double scale = start == 0 ? 1e-6 : Math.abs(start) / 32;
    search.at(start);
    for (int doubling = 0; doubling <= (start == 0 ? 40 : 25); doubling++) {
      double reach = Math.scalb(scale, doubling);
      for (double value : new double[] {start + reach, start - reach, start * (scale / reach)}) {
        search.at(value + 0.0);
        search.approachEdges(value + 0.0);
      }
      Optional<Root> root = search.nearest(start);
      if (root.isPresent()) {
        return root;
      }
    }
    return Optional.empty();
  }

  private double at(double value) {
    return known.computeIfAbsent(value, function::applyAsDouble);
  }

  /** A zero may hide between the last defined value and where the function ends. */
  private void approachEdges(double value) {
    for (Double neighbour : Arrays.asList(known.lowerKey(value), known.higherKey(value))) {
      if (neighbour != null && Double.isNaN(at(value)) != Double.isNaN(at(neighbour))) {
        double defined = Double.isNaN(at(value)) ? neighbour : value;
        double undefined = Double.isNaN(at(value)) ? value : neighbour;
        for (int i = 0; i < HALVINGS; i++) {
          double middle = (defined + undefined) / 2;
          if (Double.isNaN(at(middle))) {
            undefined = middle;
          } else {
            defined = middle;
          }
        }
      }
    }
  }

  private Optional<Root> nearest(double start) {
    List<Root> roots = new ArrayList<>();
    double signed = Double.NaN;
    for (double value : List.copyOf(known.keySet())) {
      if (Double.isNaN(at(value))) {
        signed = Double.NaN;
      } else if (Math.abs(at(value)) > SpatialCompetition.TIE) {
        if (!Double.isNaN(signed) && (at(signed) > 0) != (at(value) > 0)) {
          solve(signed, value).ifPresent(roots::add);
        }
        signed = value;
      }
    }
    return roots.stream().min(Comparator.comparingDouble(root -> Math.abs(root.value() - start)));
  }

  /** Empty if the search runs into a gap where the function is undefined. */
  private Optional<Root> solve(double low, double high) {
    double accuracy = 1e-10 * (high - low);
    double root =
        new BrentSolver(1e-12, accuracy, 0)
            .solve(500, x -> Double.isNaN(at(x)) ? 0 : at(x), low, high);
    if (Double.isNaN(at(root))) {
      return Optional.empty();
    }
    boolean zero = low <= 0 && high >= 0 && Math.abs(at(0)) <= 1e-3 * SpatialCompetition.TIE;
    return Optional.of(new Root(zero ? 0 : root, at(low) > 0));
  }
}
