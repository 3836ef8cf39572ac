package dev.patchwork.report;

import dev.patchwork.run.statistics.EndedReplicates;
import dev.patchwork.run.statistics.RunningMoments;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One trial's totals over time. Whenever it outgrows its room, it drops every other sample. */
public final class TimeCourse {
  private final int trial;
  private final int width;
  private final int room;
  private List<Sample> samples = new ArrayList<>();
  private long stride = 1;

  /** The last sample, which is kept even if the stride passes it by. */
  private @Nullable Sample tail;

  final EndedReplicates ended;

  /**
   * {@code moments} are of the replicates that have reached it. {@code first} is the first
   * replicate's row, or empty if that has stopped.
   */
  public record Sample(double time, RunningMoments moments, double[] first) {}

  TimeCourse(int trial, int width, int room) {
    this.trial = trial;
    this.width = width;
    this.room = room;
    ended = new EndedReplicates(width);
  }

  /** Adds a replicate's {@code index}th row; {@code closing} if no replicate has a later one. */
  void add(long replicate, long index, double time, double[] values, boolean closing) {
    if (index % stride == 0 && index / stride >= room) {
      samples = everyOther(samples);
      stride *= 2;
    }
    if (index % stride == 0) {
      if (index / stride == samples.size()) {
        samples.add(sample(replicate, time, values));
      }
      samples.get((int) (index / stride)).moments.add(values);
    }
    if (closing) {
      tail = tail == null ? sample(replicate, time, values) : tail;
      tail.moments.add(values);
    }
  }

  static <T> List<T> everyOther(List<T> items) {
    List<T> kept = new ArrayList<>();
    for (int i = 0; i < items.size(); i += 2) {
      kept.add(items.get(i));
    }
    return kept;
  }

  private Sample sample(long replicate, double time, double[] values) {
    return new Sample(
        time, new RunningMoments(width), replicate == 0 ? values.clone() : new double[0]);
  }

  public int trial() {
    return trial;
  }

  long stride() {
    return stride;
  }

  public List<Sample> samples() {
    List<Sample> all = new ArrayList<>(samples);
    if (tail != null && tail.time > all.get(all.size() - 1).time) {
      all.add(tail);
    }
    if (ended.latest() > all.get(all.size() - 1).time) {
      all.add(sample(-1, ended.latest(), new double[0]));
    }
    return all;
  }

  /** The values are in rows, one for each time. It can be asked for once. */
  JsonObject json() {
    PackedNumbers times = new PackedNumbers();
    PackedNumbers runs = new PackedNumbers();
    PackedNumbers means = new PackedNumbers();
    PackedNumbers deviations = new PackedNumbers();
    PackedNumbers first = new PackedNumbers();
    boolean replicated = samples.get(0).moments.runs() > 1;
    for (Sample sample : samples()) {
      times.exact(sample.time);
      runs.add((double) sample.moments.runs());
      RunningMoments all = ended.beside(sample.moments, sample.time);
      for (int column = 0; column < width; column++) {
        means.add(all.mean(column));
        if (replicated) {
          deviations.add(all.deviation(column));
          first.add(sample.first.length == 0 ? Double.NaN : sample.first[column]);
        }
      }
    }
    return new JsonObject()
        .put("times", times)
        .put("runs", runs)
        .put("means", means)
        .put("deviations", deviations)
        .put("first", first);
  }
}
