package dev.patchwork.model.plan;

import java.util.List;

/**
 * Every combination of the axes' values. The last axis changes fastest.
 *
 * @param designed how many of the first axes are a design's columns, which change together
 */
public record Sweep(List<Axis> axes, int designed) {
  public record Axis(int parameter, List<Double> values) {}

  /** One when there is no axis. */
  public int points() {
    int points = 1;
    for (Axis axis : axes.subList(Math.max(0, designed - 1), axes.size())) {
      points = Math.multiplyExact(points, axis.values().size());
    }
    return points;
  }

  /** Each axis's value at a point. */
  public double[] at(int point) {
    double[] values = new double[axes.size()];
    int rest = point;
    for (int i = values.length - 1; i >= 0; i--) {
      List<Double> axis = axes.get(i).values();
      values[i] = axis.get(rest % axis.size());
      rest /= i < designed ? 1 : axis.size();
    }
    return values;
  }

  public Sweep without(int parameter) {
    int columns =
        (int) axes.stream().limit(designed).filter(axis -> axis.parameter() != parameter).count();
    return new Sweep(axes.stream().filter(axis -> axis.parameter() != parameter).toList(), columns);
  }
}
