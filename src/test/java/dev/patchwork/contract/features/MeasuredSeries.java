package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ForcingSpec;
import dev.patchwork.contract.reference.ModelSpec;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A series from a file, in steps or linear, which repeats. */
final class MeasuredSeries extends ForcedRates {
  @Override
  ForcingSpec forcing(ModelSpec model, Random random) {
    int ticks = random.nextInt(17, 30);
    double interval = model.timeScale.time(ticks);
    double[] values = {0, Draws.between(random, 1, 2), 0.25, Draws.between(random, 0.5, 1)};
    boolean steps = random.nextBoolean();
    StringBuilder file = new StringBuilder("time,mm\n");
    IntStream.range(0, values.length)
        .forEach(row -> file.append(row * interval).append(',').append(values[row]).append('\n'));
    model.files.put("rain.csv", file.toString());
    model.definitions.add(
        "series.rain { file = rain.csv, between = "
            + (steps ? "step" : "linear")
            + ", repeat = "
            + values.length * interval
            + " }");
    DoubleUnaryOperator function =
        time -> {
          int row = (int) (time / interval);
          double from = values[row % values.length];
          return steps
              ? from
              : from + (values[(row + 1) % values.length] - from) * (time / interval - row);
        };
    return new ForcingSpec(
        "rain",
        function,
        IntStream.iterate(ticks, tick -> tick < model.until, tick -> tick + ticks)
            .boxed()
            .toList());
  }
}
