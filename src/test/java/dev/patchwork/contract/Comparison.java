package dev.patchwork.contract;

import static java.util.Objects.requireNonNull;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.contract.reference.Expectation;
import dev.patchwork.contract.reference.Forecast;
import dev.patchwork.contract.reference.ModelSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compares the tables of one sweep point with their forecast. */
final class Comparison {
  /** Chance gives five standard errors once in two million, and a round has some 20,000 values. */
  private static final double ERRORS = 5;

  /** Fewer replicates say little about a variance. */
  private static final int ENOUGH_FOR_VARIANCE = 50;

  private final ModelSpec model;
  private final Forecast forecast;
  private final int replicates;
  private final double statedError;
  private final List<Integer> ticks;
  private final SampledTable totals;
  private final SampledTable patches;
  private final List<Row> outcomes;
  private final List<String> misses = new ArrayList<>();

  Comparison(ContractCase test, ContractMethod method, int point, Path run) {
    model = test.model;
    forecast = method.forecasts(test).get(point);
    replicates = method.replicates(model);
    statedError = method.statedError();
    ticks = model.sampleTicks();
    Map<String, Double> swept = model.points().get(point);
    totals = new SampledTable(run.resolve("totals.csv"), swept);
    patches = model.hasSpace() ? new SampledTable(run.resolve("patches.csv"), swept) : totals;
    outcomes =
        model.outcomes.isEmpty()
            ? List.of()
            : Cli.table(run, "outcomes").stream()
                .filter(
                    row ->
                        swept.keySet().stream()
                            .allMatch(key -> swept.get(key).equals(row.number(key))))
                .toList();
  }

  /** Each series has one row for each sample, up to an outcome, which adds a last row. */
  Optional<String> wrongTimes() {
    if (totals.size() != replicates) {
      return Optional.of(totals.size() + " replicates for " + replicates);
    }
    for (int replicate = 0; replicate < replicates; replicate++) {
      double[] times = totals.times(replicate, Forecast.TOTAL);
      if (!areSampleTimes(times)) {
        return Optional.of("replicate " + replicate + " is sampled at " + Arrays.toString(times));
      }
      for (int patch = 0; model.hasSpace() && patch < model.space.patches(); patch++) {
        double[] frames = patches.times(replicate, patch);
        if (!Arrays.equals(frames, times)) {
          return Optional.of(
              "patch "
                  + patch
                  + " is sampled at "
                  + Arrays.toString(frames)
                  + ", and the totals at "
                  + Arrays.toString(times));
        }
      }
    }
    return Optional.empty();
  }

  private boolean areSampleTimes(double[] times) {
    boolean mayStop = !model.outcomes.isEmpty();
    if (times.length == 0
        || times.length > ticks.size()
        || (!mayStop && times.length < ticks.size())) {
      return false;
    }
    for (int i = 0; i < times.length; i++) {
      double due = model.timeScale.time(ticks.get(i));
      boolean stop =
          mayStop
              && i > 0
              && i == times.length - 1
              && times[i] < due
              && times[i] > times[i - 1] + 1e-14;
      if (!stop && Math.abs(times[i] - due) > 1e-14) {
        return false;
      }
    }
    return true;
  }

  /** The values that are further off than chance and the method's error explain. */
  List<String> wrongValues() {
    forecast.counts.keySet().stream().filter(probe -> isTelling(probe.tick())).forEach(this::count);
    forecast.running.forEach(
        (tick, expected) -> {
          if (!model.outcomes.isEmpty() && isTelling(tick)) {
            double running =
                IntStream.range(0, replicates)
                    .filter(replicate -> isRunning(replicate, tick))
                    .count();
            check(
                "share running at " + model.timeScale.time(tick),
                running / replicates,
                expected,
                error());
          }
        });
    forecast.outcomes.forEach(this::outcome);
    return misses;
  }

  /** The totals do not tell a replicate that stopped at the very end from one that ran out. */
  private boolean isTelling(int tick) {
    return model.outcomes.isEmpty() || tick < model.until;
  }

  private boolean isRunning(int replicate, int tick) {
    return model.outcomes.isEmpty()
        || totals.rows(replicate, Forecast.TOTAL).size() > ticks.indexOf(tick) + 1;
  }

  private double error() {
    return statedError + forecast.precision;
  }

  private void count(Forecast.Probe probe) {
    SampledTable table = probe.patch() == Forecast.TOTAL ? totals : patches;
    int column = table.column(probe.species());
    int sample = ticks.indexOf(probe.tick());
    double[] values = new double[replicates];
    for (int replicate = 0; replicate < replicates; replicate++) {
      if (isRunning(replicate, probe.tick())) {
        values[replicate] = table.rows(replicate, probe.patch()).get(sample)[column];
      }
    }
    String what =
        probe.species()
            + (probe.patch() == Forecast.TOTAL ? "" : " in patch " + probe.patch())
            + " at "
            + model.timeScale.time(probe.tick());
    double size = size(probe);
    double mean = Arrays.stream(values).sum() / replicates;
    check("mean of " + what, mean, requireNonNull(forecast.counts.get(probe)), error() * size);
    Expectation square = forecast.squares.get(probe);
    if (square != null && replicates >= ENOUGH_FOR_VARIANCE) {
      double variance =
          Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum() / (replicates - 1);

      check(
          "variance of " + what,
          variance,
          square,
          error() * (2 * square.mean() + size) + ERRORS * square.mean() / replicates);
    }
  }

  /** What a relative error is a share of. A patch's error may come from its fullest neighbour. */
  private double size(Forecast.Probe probe) {
    IntStream places =
        probe.patch() == Forecast.TOTAL
            ? IntStream.of(Forecast.TOTAL)
            : IntStream.range(0, model.space.patches());
    return places
        .mapToObj(
            patch ->
                requireNonNull(
                    forecast.counts.get(new Forecast.Probe(probe.tick(), patch, probe.species()))))
        .mapToDouble(count -> Math.sqrt(count.mean() * count.mean() + count.variance()))
        .max()
        .orElseThrow();
  }

  private void outcome(String outcome, Expectation expected) {
    Row row =
        outcomes.stream().filter(r -> r.text("outcome").equals(outcome)).findAny().orElseThrow();
    check("probability of " + outcome, row.number("probability"), expected, error());
    if (expected.mean() == 1 && forecast.stoppingTime.isPresent()) {
      // Where a count changes slowly, a small error in it is a larger one in the time.
      check(
          "time of " + outcome,
          row.number("mean_time"),
          new Expectation(forecast.stoppingTime.getAsDouble(), 0, 0),
          10 * error());
    }
  }

  /** The term in the skew is the Cornish–Fisher correction, which matters for rare values. */
  private void check(String what, double observed, Expectation expected, double allowance) {
    double chance =
        ERRORS * Math.sqrt(expected.variance() / replicates)
            + (ERRORS * ERRORS - 1) / 6 * expected.skew() / replicates;
    double tolerance = chance + allowance + 1e-9;
    if (!(Math.abs(observed - expected.mean()) <= tolerance)) {
      misses.add(
          String.format(
              Locale.ROOT,
              "%s is %.7g, not %.7g ± %.2g",
              what,
              observed,
              expected.mean(),
              tolerance));
    }
  }
}
