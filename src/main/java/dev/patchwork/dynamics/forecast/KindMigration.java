package dev.patchwork.dynamics.forecast;

import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Moves the migrants of a forecast's step: along the links where it follows every patch, and
 * otherwise through one pool.
 */
final class KindMigration {
  /** The share of a patch that may leave in an accurate step along links. */
  private static final double MOST_LEAVING = 0.25;

  /**
   * What a window adds to growth A and flow Q, by Strang's splitting and Heun's rule: [Q,[Q,A]]/12
   * − [A,[A,Q]]/24 − Q³/6.
   */
  private static final List<Map.Entry<String, Double>> SPLIT_ERROR =
      List.of(
          Map.entry("QQA", 1 / 12.0),
          Map.entry("QAQ", -1 / 6.0),
          Map.entry("AQQ", 1 / 12.0),
          Map.entry("AAQ", -1 / 24.0),
          Map.entry("AQA", 1 / 12.0),
          Map.entry("QAA", -1 / 24.0),
          Map.entry("QQQ", -1 / 6.0));

  private final Space space;
  private final List<PatchCourse> courses;
  private final int species;

  KindMigration(Space space, List<PatchCourse> courses, int species) {
    this.space = space;
    this.courses = courses;
    this.species = species;
  }

  boolean followsLinks() {
    return courses.size() > 1 && courses.size() == space.patches();
  }

  /** By what factor the step that was last attempted is too long. */
  double excess() {
    double most = 0;
    for (int patch = 0; followsLinks() && patch < courses.size(); patch++) {
      for (double hops : courses.get(patch).hops) {
        most = Math.max(most, hops * space.outflowWithLosses(patch));
      }
    }
    return most / MOST_LEAVING;
  }

  /**
   * The rough course hops once, or else to second order, in windows that are these shares of the
   * step.
   */
  void move(double share, double splitShare) {
    for (int s = 0; courses.size() > 1 && s < species; s++) {
      if (followsLinks()) {
        alongLinks(s, courses.stream().map(course -> course.rough).toList(), share, splitShare);
        alongLinks(s, courses.stream().map(course -> course.accurate).toList(), 0, 0);
      } else {
        throughPool(s, courses.stream().map(course -> course.rough).toList());
        throughPool(s, courses.stream().map(course -> course.accurate).toList());
      }
      for (PatchCourse course : courses) {
        course.scaleDeviation(s, 1 - leaving(course, s) * (1 - course.kind.share()));
      }
    }
  }

  private double leaving(PatchCourse course, int mover) {
    return -StrictMath.expm1(-course.hops[mover] * space.outflow(course.kind.patch()));
  }

  private void alongLinks(int mover, List<double[]> states, double share, double splitShare) {
    double[] term = states.stream().mapToDouble(state -> state[mover]).toArray();
    double[] sum = term.clone();
    // The step's reactions have come first, so its typical state lies halfway through the flow.
    double[] typical = term.clone();
    add(typical, 0.5, flow(mover, term));
    for (Map.Entry<String, Double> error :
        splitShare == 0 ? List.<Map.Entry<String, Double>>of() : SPLIT_ERROR) {
      double[] product = typical;
      for (char factor : error.getKey().toCharArray()) {
        product = factor == 'Q' ? flow(mover, product) : growth(mover, product);
      }
      add(sum, error.getValue() * splitShare * splitShare, product);
    }
    double coefficient = 1;
    for (int power = 1; power <= 4; power++) {
      coefficient *= (1 - (power - 1) * share) / power;
      term = flow(mover, term);
      add(sum, coefficient, term);
    }
    for (int patch = 0; patch < sum.length; patch++) {
      states.get(patch)[mover] = Math.max(0, sum[patch]);
    }
  }

  private double[] flow(int mover, double[] counts) {
    double[] change = new double[counts.length];
    for (int patch = 0; patch < counts.length; patch++) {
      double sent = counts[patch] * courses.get(patch).hops[mover];
      change[patch] -= sent * space.outflowWithLosses(patch);
      for (int link = 0; link < space.degree(patch); link++) {
        change[space.neighbour(patch, link)] += sent * space.weight(patch, link);
      }
    }
    return change;
  }

  private double[] growth(int mover, double[] counts) {
    return IntStream.range(0, counts.length)
        .mapToDouble(patch -> counts[patch] * courses.get(patch).growth[mover])
        .toArray();
  }

  private static void add(double[] sum, double factor, double[] term) {
    Arrays.setAll(sum, patch -> sum[patch] + factor * term[patch]);
  }

  /** Each patch gets as many from the pool as any other. */
  private void throughPool(int mover, List<double[]> states) {
    double pool = 0;
    for (int i = 0; i < states.size(); i++) {
      double sent = leaving(courses.get(i), mover) * states.get(i)[mover];
      states.get(i)[mover] -= sent;
      pool += courses.get(i).kind.share() * sent;
    }
    for (double[] state : states) {
      state[mover] += pool;
    }
  }
}
