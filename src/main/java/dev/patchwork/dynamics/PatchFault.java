package dev.patchwork.dynamics;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.PointModel;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An error in a patch. It counts only if its window is committed.
 *
 * @param excusable whether the state is sound and only has no future, so that an outcome met at the
 *     same time takes precedence: X / (X + Y) has no value once both are extinct
 */
public record PatchFault(double time, int patch, String message, boolean excusable) {

  /** A fault whose message gives the cause, patch, time and counts. */
  public static PatchFault of(
      PointModel pointModel, String cause, int patch, double time, double[] state, int offset) {
    StringJoiner counts = new StringJoiner(", ");
    List<String> species = pointModel.model().species();
    for (int s = 0; s < species.size(); s++) {
      counts.add(species.get(s) + " = " + NumberText.exact(state[offset + s]));
    }
    String place =
        "in patch " + pointModel.model().space().name(patch) + " at time " + NumberText.exact(time);
    return new PatchFault(time, patch, cause + " " + place + " (" + counts + ")", false);
  }

  public PatchFault excused() {
    return new PatchFault(time, patch, message, true);
  }

  /** The cause to give when a species outgrows the scenario's bound. */
  public static String runaway(PointModel pointModel, int species) {
    return pointModel.model().species().get(species)
        + " grew past run.max-count = "
        + NumberText.exact(pointModel.model().numerics().maxCount())
        + ", so its growth may be unbounded (if that many are meant, raise the bound, as with --set run.max-count="
        + NumberText.rounded(Math.min(9e15, 1000 * pointModel.model().numerics().maxCount()), 1)
        + "),";
  }

  /** The first, in an order that is the same for every layout. */
  public static @Nullable PatchFault first(@Nullable PatchFault a, @Nullable PatchFault b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    Comparator<PatchFault> order =
        Comparator.comparingDouble(PatchFault::time)
            .thenComparing(PatchFault::excusable)
            .thenComparingInt(PatchFault::patch);
    return order.compare(a, b) <= 0 ? a : b;
  }
}
