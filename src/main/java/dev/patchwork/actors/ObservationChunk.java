package dev.patchwork.actors;

import dev.patchwork.observation.Observation;
import java.util.List;

/**
 * The next observations of a coordinator's batch.
 *
 * @param time how far the current replicate has come
 * @param events how many the batch has simulated since its previous chunk
 * @param last whether the batch is over and the coordinator free
 */
public record ObservationChunk(
    List<Observation> observations, double time, long events, boolean usedLanes, boolean last) {

  public long weight() {
    long weight = 64;
    for (Observation observation : observations) {
      weight += observation.weight();
    }
    return weight;
  }
}
