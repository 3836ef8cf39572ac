package dev.patchwork.results.outline;

import dev.patchwork.observation.EventType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * All that is needed to read a run's tables and event log, so that they open without its scenario.
 * It is stored as it stands: a change to its records is a change to the run folder's format.
 */
public record Outline(
    String description,
    Sampler sampler,
    Timing timing,
    TrialGrid trials,
    Endings endings,
    ValueColumns columns,
    Places places,
    Recording recording) {

  /** A file that lacks a part is damaged. */
  public Outline {
    Stream.of(description, sampler, timing, trials, endings, columns, places, recording)
        .forEach(Objects::requireNonNull);
  }

  public Outline with(Places other) {
    return new Outline(description, sampler, timing, trials, endings, columns, other, recording);
  }

  /** How the counts were computed. */
  public record Sampler(
      String method,
      String algorithm,
      boolean wholeCounts,
      boolean hasEvents,
      boolean lottery,
      boolean traitsMutate) {}

  /**
   * How replicates and trials end.
   *
   * @param outcomes the names of the scenario's, or of an invasion's
   * @param rare the place of the one that {@code run.rare} estimates, or −1
   * @param byPrecision whether a trial may have ended before its last replicate
   */
  public record Endings(List<String> outcomes, int rare, boolean byPrecision) {
    public boolean any() {
      return !outcomes.isEmpty();
    }

    public boolean bySplitting() {
      return rare >= 0;
    }
  }

  /**
   * What the event log holds.
   *
   * @param patches ascending
   * @param types the meaning of each code, with typical values for coefficients that vary
   */
  public record Recording(int[] patches, List<EventType> types) {
    public boolean has(int patch) {
      return Arrays.binarySearch(patches, patch) >= 0;
    }
  }
}
