package dev.patchwork.report;

import dev.patchwork.results.RunFolder;
import dev.patchwork.run.stored.EndTimes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * When the replicates have ended, and with what: survival curves and histograms from
 * replicates.csv.
 */
final class EndDistributions {
  private static final int MOST_TRIALS = 24;
  private static final int MOST_OUTCOMES = 12;
  private static final int MOST_OBSERVABLES = 6;

  /** The replicates of a trial that are drawn. More would not move a curve visibly. */
  private static final int MOST_REPLICATES = 20_000;

  private static final int STEPS = 60;
  private static final int BINS = 30;

  private final ReportedRun run;
  private final List<String> names;
  private final int outcomes;
  private final List<String> quantities;

  private record Ending(int row, double time, double[] values) {}

  private EndDistributions(ReportedRun run) {
    this.run = run;
    names = run.outline().endings().outcomes();
    outcomes = names.size();
    quantities =
        Stream.concat(
                run.columns().stream(), run.values().observables().stream().limit(MOST_OBSERVABLES))
            .toList();
  }

  static Optional<JsonObject> read(ReportedRun run) {
    return run.complete() && run.info().files().contains(RunFolder.REPLICATES)
        ? Optional.of(new EndDistributions(run).json())
        : Optional.empty();
  }

  private JsonObject json() {
    int count = run.grid().count();
    int step = (count - 1) / MOST_TRIALS + 1;
    List<JsonObject> trials = new ArrayList<>();
    try (EndTimes ends = new EndTimes(run.folder(), run.grid(), names)) {
      for (int trial = 0; trial < count; trial++) {
        List<Ending> endings = new ArrayList<>();
        long[] seen = new long[outcomes + 1];
        int most = trial % step == 0 ? MOST_REPLICATES : 0;
        ends.nextTrial(
            (row, time) -> {
              seen[row]++;
              if (endings.size() < most) {
                endings.add(new Ending(row, time, values(ends)));
              }
            });
        if (!endings.isEmpty()) {
          trials.add(
              trial(endings).put("label", run.label(trial)).put("all", LongStream.of(seen).sum()));
        }
      }
    }
    if (step > 1) {
      run.notes()
          .remark(
              "The distributions of times and final values are shown for one setting in "
                  + step
                  + ".");
    }
    return new JsonObject()
        .put("outcomes", names.stream().limit(MOST_OUTCOMES).toList())
        .put("quantities", quantities)
        .put("trials", trials);
  }

  private double[] values(EndTimes ends) {
    int ofPatches = run.values().species().size() + run.values().derived().size();
    int columns = ofPatches + run.values().observables().size();
    int shown = run.columns().size();
    double[] values = new double[quantities.size()];
    Arrays.setAll(
        values,
        q ->
            q < shown
                ? run.shown().value(q, column -> ends.value(column, columns))
                : ends.value(ofPatches + q - shown, columns));
    return values;
  }

  private JsonObject trial(List<Ending> endings) {
    List<PackedNumbers> curves = new ArrayList<>();
    List<PackedNumbers> times = new ArrayList<>();
    for (int row = -1; outcomes > 0 && row < Math.min(outcomes, MOST_OUTCOMES); row++) {
      int wanted = row;
      double[] sorted =
          endings.stream()
              .filter(end -> wanted < 0 ? end.row < outcomes : end.row == wanted)
              .mapToDouble(Ending::time)
              .sorted()
              .toArray();
      curves.add(curve(sorted));
      times.add(histogram(sorted));
    }
    List<PackedNumbers> finals =
        IntStream.range(0, quantities.size())
            .mapToObj(
                q ->
                    histogram(
                        endings.stream()
                            .mapToDouble(end -> end.values[q])
                            .filter(Double::isFinite)
                            .sorted()
                            .toArray()))
            .toList();
    return new JsonObject()
        .put("runs", endings.size())
        .put("last", endings.stream().mapToDouble(Ending::time).max().orElse(0))
        .put("curves", curves)
        .put("times", times)
        .put("finals", finals);
  }

  /**
   * Pairs of a time and how many have ended by then. All that are censored last to the end, so that
   * is all a curve needs.
   */
  private static PackedNumbers curve(double[] sorted) {
    PackedNumbers curve = new PackedNumbers();
    for (int i = 0, shown = -1; i < sorted.length; i++) {
      boolean lastOfTime = i + 1 == sorted.length || sorted[i + 1] > sorted[i];
      // Steps get finer towards the tail, which a logarithmic scale shows.
      if (lastOfTime && i - shown >= Math.min(sorted.length / STEPS, (sorted.length - i) / 8)) {
        curve.add(sorted[i]).add(i + 1);
        shown = i;
      }
    }
    return curve;
  }

  /**
   * The first bin's lower edge, the bins' width, and their counts. Whole values get bins of equally
   * many.
   */
  private static PackedNumbers histogram(double[] sorted) {
    PackedNumbers packed = new PackedNumbers();
    if (sorted.length == 0) {
      return packed;
    }
    double span = sorted[sorted.length - 1] - sorted[0];
    boolean whole = DoubleStream.of(sorted).allMatch(value -> value == Math.rint(value));
    double width = whole || span == 0 ? Math.ceil((span + 1) / BINS) : span / BINS;
    double low = sorted[0] - (whole || span == 0 ? 0.5 : 0);
    int[] counts = new int[(int) Math.min(BINS, Math.floor(span / width) + 1)];
    DoubleStream.of(sorted)
        .forEach(value -> counts[(int) Math.min(counts.length - 1, (value - low) / width)]++);
    packed.exact(low).exact(width);
    IntStream.of(counts).forEach(packed::add);
    return packed;
  }
}
