package dev.patchwork.dynamics.forecast;

import dev.patchwork.model.space.Space;
import java.util.List;

/**
 * Moves the migrants of a forecast's step: along the links where it follows every patch, and
 * otherwise through one pool.
 */
final class KindMigration {
  /** The share of a patch that may leave in an accurate step along links. */
  private static final double MOST_LEAVING = 0.25;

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

  /** The rough course hops once in each window, which is this share of the step. */
  void move(double share) {
    for (int s = 0; courses.size() > 1 && s < species; s++) {
      if (followsLinks()) {
        alongLinks(s, courses.stream().map(course -> course.rough).toList(), share);
        alongLinks(s, courses.stream().map(course -> course.accurate).toList(), 0);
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

  /** By the binomial series of (1 + share·Q)^(1 / share), which for a share of 0 is that of e^Q. */
  private void alongLinks(int mover, List<double[]> states, double share) {
    double[] term = states.stream().mapToDouble(state -> state[mover]).toArray();
    double[] sum = term.clone();
    for (int power = 1; power <= 4; power++) {
      double[] next = new double[term.length];
      double factor = (1 - (power - 1) * share) / power;
      for (int patch = 0; patch < term.length; patch++) {
        double sent = term[patch] * courses.get(patch).hops[mover] * factor;
        next[patch] -= sent * space.outflowWithLosses(patch);
        for (int link = 0; link < space.degree(patch); link++) {
          next[space.neighbour(patch, link)] += sent * space.weight(patch, link);
        }
      }
      term = next;
      for (int patch = 0; patch < term.length; patch++) {
        sum[patch] += term[patch];
      }
    }
    for (int patch = 0; patch < sum.length; patch++) {
      states.get(patch)[mover] = Math.max(0, sum[patch]);
    }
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
