package dev.patchwork.dynamics;

import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;

/**
 * Patches in one array of states, as transfers see them under a method that keeps no event log.
 *
 * @param index gives a patch's place in the array
 * @param failure takes a patch and the cause of its fault
 */
public record TransferredAmounts(
    double[] states,
    int width,
    IntUnaryOperator index,
    Choice choice,
    BiConsumer<Integer, String> failure)
    implements TransferRunner.Patches {
  public interface Choice {
    double of(int patch, double count, double probability);
  }

  @Override
  public double count(int patch, int species) {
    return states[index.applyAsInt(patch) * width + species];
  }

  @Override
  public double choose(int patch, double count, double probability) {
    return choice.of(patch, count, probability);
  }

  @Override
  public void transfer(int patch, int species, double amount, int other, double time) {
    states[index.applyAsInt(patch) * width + species] += amount;
  }

  @Override
  public void refuse(int patch, double time, String cause) {
    failure.accept(patch, cause);
  }
}
