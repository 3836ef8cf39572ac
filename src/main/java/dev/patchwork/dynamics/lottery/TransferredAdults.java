package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.TransferRunner;
import dev.patchwork.dynamics.TrialSetup;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A block's lottery patches as transfers see them. */
final class TransferredAdults implements TransferRunner.Patches {
  private final TrialSetup setup;
  private final Map<Integer, LotteryPatch> patches;
  private final LotteryLog log;
  private final BiConsumer<LotteryPatch, String> failure;

  TransferredAdults(
      TrialSetup setup,
      LotteryPatch[] hosted,
      LotteryLog log,
      BiConsumer<LotteryPatch, String> failure) {
    this.setup = setup;
    this.log = log;
    this.failure = failure;
    patches = Stream.of(hosted).collect(Collectors.toMap(patch -> patch.id, patch -> patch));
  }

  private LotteryPatch get(int patch) {
    return Objects.requireNonNull(patches.get(patch));
  }

  @Override
  public double count(int patch, int species) {
    return get(patch).state[species];
  }

  @Override
  public double choose(int patch, double count, double probability) {
    return get(patch).chance.thin(setup.model().method(), count, probability);
  }

  @Override
  public void transfer(int patch, int species, double amount, int other, double time) {
    get(patch).state[species] += amount;
    get(patch).recount(species);
    get(patch).still = false;
    if (setup.records(patch)) {
      log.transfer(time, patch, species, amount, other);
    }
  }

  @Override
  public void refuse(int patch, double time, String cause) {
    failure.accept(get(patch), cause);
  }
}
