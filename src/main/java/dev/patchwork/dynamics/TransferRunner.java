package dev.patchwork.dynamics;

import dev.patchwork.model.Model;
import dev.patchwork.model.interventions.Transfers;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntPredicate;

/**
 * Makes the transfers of one time in a block: first all leave, in the file's order, and then all
 * land.
 */
public final class TransferRunner {
  private final Transfers transfers;
  private final List<String> names;
  private final Patches patches;

  /** The room for rounding in amounts that are not whole, as a share. */
  private final double slack;

  /** What a method supplies. Patches are by their numbers. */
  public interface Patches {
    double count(int patch, int species);

    /** How many of {@code count} individuals are chosen when each is with a probability. */
    double choose(int patch, double count, double probability);

    /** Adds arrivals, or with a negative amount takes departures away. */
    void transfer(int patch, int species, double amount, int other, double time);

    void refuse(int patch, double time, String cause);
  }

  /** Takes what a row moves. */
  public interface Departure {
    void add(int row, double amount);
  }

  public TransferRunner(Model model, Patches patches) {
    this.patches = patches;
    transfers = model.forcing().transfers().orElseThrow();
    names = model.species();
    slack = model.method().wholeCounts() ? 0 : 1e-9;
  }

  public int source(int row) {
    return transfers.sources()[row];
  }

  public int target(int row) {
    return transfers.targets()[row];
  }

  /** For the rows whose sources are hosted. */
  public void leave(TimedChanges due, double time, IntPredicate hosted, Departure departures) {
    for (int row = due.firstTransfer(); row < due.endTransfer(); row++) {
      int patch = source(row);
      int species = transfers.species()[row];
      if (hosted.test(patch)) {
        double count = Math.max(0, patches.count(patch, species));
        double amount =
            transfers.shares().get(row)
                ? patches.choose(patch, count, transfers.amounts()[row])
                : transfers.amounts()[row];
        if (amount > count * (1 + slack)) {
          patches.refuse(patch, time, transfers.tooMany(row, names.get(species)));
        } else if (amount > 0) {
          patches.transfer(patch, species, -Math.min(amount, count), target(row), time);
          departures.add(row, Math.min(amount, count));
        }
      }
    }
  }

  /** {@code amounts} are by row. */
  public void land(SortedMap<Integer, Double> amounts, double time) {
    amounts.forEach(
        (row, amount) ->
            patches.transfer(target(row), transfers.species()[row], amount, source(row), time));
  }
}
