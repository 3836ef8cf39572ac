package dev.patchwork.dynamics.exact;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.LinkSum;
import dev.patchwork.model.space.Neighbourhood;
import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The oracle's sums over links: every one from every link, after every event. */
record PlainLinkSums(PointModel pointModel, double[][] state) {
  private double term(int sum, int patch, int other, int source, int link) {
    Space space = pointModel.model().space();
    return space.weight(source, link)
        * linked()
            .sums()
            .get(sum)
            .term()
            .evaluate(
                leaf ->
                    leaf instanceof Expression.LinkValue column
                        ? space.linkValue(column.name(), source, link)
                        : leaf instanceof Expression.Primed primed
                            ? pointModel.evaluate(primed.leaf(), other, 0, state[other], 0)
                            : pointModel.evaluate(leaf, patch, 0, state[patch], 0));
  }

  private Neighbourhood linked() {
    return pointModel.model().neighbourhood().orElseThrow();
  }

  /** A sum reads only those before it. */
  void writeAll() {
    Space space = pointModel.model().space();
    for (int sum = 0; sum < linked().sums().size(); sum++) {
      LinkSum what = linked().sums().get(sum);
      double[] totals = new double[state.length];
      for (int patch = 0; patch < state.length; patch++) {
        for (int link = 0; link < space.degree(patch); link++) {
          int other = space.neighbour(patch, link);
          if (what.incoming() && space instanceof Graph) {
            totals[other] += term(sum, other, patch, patch, link);
          } else {
            totals[patch] += term(sum, patch, other, patch, link);
          }
        }
      }
      for (int patch = 0; patch < state.length; patch++) {
        pointModel.assign(
            new Expression.Parameter(linked().firstParameter() + sum),
            what.kind() == LinkSum.Kind.MOVEMENT && totals[patch] > 0
                ? totals[patch] / space.outflow(patch)
                : totals[patch],
            state[patch],
            0);
      }
    }
  }

  int pick(int sum, int patch, double uniform) {
    Space space = pointModel.model().space();
    double[] running = new double[space.degree(patch)];
    Arrays.setAll(
        running,
        link ->
            (link == 0 ? 0 : running[link - 1])
                + term(sum, patch, space.neighbour(patch, link), patch, link));
    return space.neighbour(
        patch,
        IntStream.range(0, running.length)
            .filter(link -> uniform * running[running.length - 1] < running[link])
            .findFirst()
            .orElseThrow());
  }
}
