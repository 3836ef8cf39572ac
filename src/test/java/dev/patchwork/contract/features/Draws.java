package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.Term;
import dev.patchwork.contract.reference.Threshold;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** Random choices that features share. */
final class Draws {
  private Draws() {}

  /** With two decimals. */
  static double between(Random random, double low, double high) {
    return Math.rint(100 * random.nextDouble(low, high)) / 100;
  }

  static <T> T oneOf(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  static Occasion at(ModelSpec model, Random random, int... ticks) {
    return new Occasion.Listed(
        IntStream.of(ticks).mapToObj(tick -> model.timeScale.write(tick, random)).toList());
  }

  /** Times that often coincide with samples, and so with each other. */
  static Occasion times(ModelSpec model, Random random) {
    int every = model.every;
    int anywhere = random.nextInt(1, every);
    return switch (random.nextInt(6)) {
      case 0 -> at(model, random, every + anywhere);
      case 1 -> at(model, random, every * random.nextInt(3));
      case 2 -> at(model, random, anywhere, 2 * every, model.until);
      case 3 -> repeated(model, random, anywhere, every);
      case 4 -> repeated(model, random, every / 2, 3 * every / 2);
      default -> new Occasion.Repeated(Optional.empty(), model.timeScale.write(every, random));
    };
  }

  private static Occasion repeated(ModelSpec model, Random random, int first, int interval) {
    return new Occasion.Repeated(
        Optional.of(model.timeScale.write(first, random)), model.timeScale.write(interval, random));
  }

  /**
   * A level that B passes early in most patches. Between whole numbers, it means the same to ode.
   */
  static Threshold riseOfB(ModelSpec model, Random random) {
    return Threshold.reaches(
        Features.B, Math.rint(100 * between(random, 1.3, 1.9)) * model.scale / 100);
  }

  /** Some of the patches. */
  static Term place(ModelSpec model, Random random) {
    int patch = random.nextInt(model.space.patches());
    return oneOf(
        random,
        List.of(
            name("patch").is(patch),
            name("patch").isNot(patch),
            name("column").is(random.nextInt(model.space.columns())),
            model.space.rows() > 1 ? name("row").is(1) : name("column").isNot(0)));
  }
}
