package dev.patchwork.scenario.space;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.space.Links;
import dev.patchwork.scenario.formulas.ParameterFormulas;
import dev.patchwork.scenario.formulas.PlainNumber;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.landscape.GraphGenerator;
import java.util.List;

/** Reads {@code space.generate}. */
final class GeneratedGraph {
  private static final List<String> KINDS =
      List.of("regular", "random", "scale-free", "small-world", "star");

  private GeneratedGraph() {}

  /** {@code runSeed} serves if the block has no seed of its own. */
  static Links read(ConfigNode block, ConfigNode runSeed, ParameterFormulas numbers) {
    String kind = block.get("kind").required().choice("star", KINDS);
    int size = (int) numbers.fixed(block.get("size").required()).whole(2, InputLimits.PATCHES, 2);
    long seed =
        (block.get("seed").present() ? numbers.fixed(block.get("seed")) : runSeed)
            .whole(Long.MIN_VALUE, Long.MAX_VALUE, 0);
    ConfigNode mean = block.get("degree");
    double degree =
        kind.equals("star") ? 2 - 2.0 / size : PlainNumber.read(numbers.fixed(mean.required()), 1);
    ConfigNode moved = block.get("rewire");
    double rewire =
        PlainNumber.read(numbers.fixed(kind.equals("small-world") ? moved.required() : moved), 0);
    if (moved.present() && !(kind.equals("small-world") && rewire >= 0 && rewire <= 1)) {
      moved.reject("is a probability from 0 to 1, for kind = small-world");
    }
    block.origin().problems().throwIfAny();
    if (kind.equals("star") && mean.present()) {
      mean.warn("is not read, as a star's size decides it");
    }
    String problem =
        !(degree > 0 && degree <= size - 1)
            ? "must be above 0, and below size"
            : switch (kind) {
              case "regular" ->
                  degree % 1 == 0 && size * degree % 2 == 0
                      ? ""
                      : "must be whole, and even if size is odd";
              case "small-world" ->
                  degree % 2 == 0
                      ? ""
                      : "must be even, for as many neighbours on each side of the ring";
              case "scale-free" ->
                  degree >= 2 ? "" : "must be at least 2, as each new node brings a link";
              default -> "";
            };
    if (!problem.isEmpty()) {
      throw mean.fatal(problem);
    }
    if (!InputLimits.holdsGraph(size, 2 * size * degree) || size * degree > InputLimits.LINKS) {
      throw block.fatal(
          "would have "
              + NumberText.rounded(size * degree, 3)
              + " one-way links, which is more than the limit or than Java's memory holds; lower size or degree, or raise -Xmx in JAVA_OPTS");
    }
    GraphGenerator generator = new GraphGenerator(size, degree, seed);
    return switch (kind) {
      case "regular" -> generator.regular();
      case "random" -> generator.random();
      case "scale-free" -> generator.scaleFree();
      case "small-world" -> generator.smallWorld(rewire);
      default -> generator.star();
    };
  }
}
