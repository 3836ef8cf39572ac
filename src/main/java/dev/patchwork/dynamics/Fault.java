package dev.patchwork.dynamics;

import dev.patchwork.expression.Numbers;
import dev.patchwork.model.World;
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
public record Fault(double time, int patch, String message, boolean excusable) {

  /** A fault whose message gives the cause, patch, time and counts. */
  public static Fault of(
      World world, String cause, int patch, double time, double[] state, int offset) {
    StringJoiner counts = new StringJoiner(", ");
    List<String> species = world.scenario().species();
    for (int s = 0; s < species.size(); s++) {
      counts.add(species.get(s) + " = " + Numbers.exact(state[offset + s]));
    }
    String place =
        "in patch " + world.scenario().space().name(patch) + " at time " + Numbers.exact(time);
    return new Fault(time, patch, cause + " " + place + " (" + counts + ")", false);
  }

  public Fault excused() {
    return new Fault(time, patch, message, true);
  }

  /** The cause to give when a species outgrows the scenario's bound. */
  public static String runaway(World world, int species) {
    return world.scenario().species().get(species)
        + " grew past run.max-count = "
        + Numbers.exact(world.scenario().run().maxCount())
        + ", so its growth may be unbounded,";
  }

  /** The first, in an order that is the same for every layout. */
  public static @Nullable Fault first(@Nullable Fault a, @Nullable Fault b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    Comparator<Fault> order =
        Comparator.comparingDouble(Fault::time)
            .thenComparing(Fault::excusable)
            .thenComparingInt(Fault::patch);
    return order.compare(a, b) <= 0 ? a : b;
  }
}
