package dev.patchwork.model;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Species that were declared together, such as X[i]. They follow each other.
 *
 * @param index the names of its indices
 * @param first the first member's place among the species
 * @param values the index's value for each member; empty unless there is one plain index
 */
public record Family(String name, String index, int first, List<String> labels, double[] values) {
  public int size() {
    return labels.size();
  }

  public double sum(IntToDoubleFunction counts) {
    double sum = 0;
    for (int member = 0; member < size(); member++) {
      sum += counts.applyAsDouble(first + member);
    }
    return sum;
  }

  /** The index's mean over the individuals, given each species' count. NaN if there is none. */
  public double mean(IntToDoubleFunction counts) {
    double weighted = values.length == 0 ? Double.NaN : 0;
    for (int member = 0; member < values.length; member++) {
      weighted += values[member] * counts.applyAsDouble(first + member);
    }
    return weighted / sum(counts);
  }
}
