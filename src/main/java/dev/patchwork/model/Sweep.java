package dev.patchwork.model;

import java.util.List;

/** Every combination of the axes' values. The last axis changes fastest. */
public record Sweep(List<Axis> axes) {
  public record Axis(int parameter, List<Double> values) {}

  /** One when there is no axis. */
  public int points() {
    int points = 1;
    for (Axis axis : axes) {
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
      rest /= axis.size();
    }
    return values;
  }
}
