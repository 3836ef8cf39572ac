package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.random.RandomStreams;
import java.util.List;

/** Lets interventions act alike on two courses: it thins by the mean, and repeats its draws. */
final class RepeatableEffects implements Interventions.Patch {
  private final List<Intervention> interventions;
  private final long replicateKey;
  private long bits;
  private boolean whenFired;

  RepeatableEffects(List<Intervention> interventions, long replicateKey) {
    this.interventions = interventions;
    this.replicateKey = replicateKey;
  }

  /** The draws that follow depend on these alone. */
  void prepare(int patch, double time) {
    bits =
        RandomStreams.derive(
            RandomStreams.derive(replicateKey, patch), Double.doubleToLongBits(time));
  }

  boolean whenFired() {
    return whenFired;
  }

  @Override
  public double thin(double count, double probability) {
    return count * probability;
  }

  @Override
  public long randomBits() {
    bits = RandomStreams.derive(bits, 0);
    return bits;
  }

  @Override
  public void applied(int intervention) {
    whenFired |= interventions.get(intervention).trigger() instanceof Intervention.When;
  }
}
