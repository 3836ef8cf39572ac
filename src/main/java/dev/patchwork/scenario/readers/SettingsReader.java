package dev.patchwork.scenario.readers;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import dev.patchwork.dynamics.methods.Methods;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.EngineSettings;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Numerics;
import dev.patchwork.model.plan.DefaultSettings;
import dev.patchwork.model.plan.ExperimentPlan;
import dev.patchwork.model.plan.OutputSettings;
import dev.patchwork.model.plan.RunSettings;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.checks.PatchNumberCheck;
import dev.patchwork.scenario.formulas.PlainNumber;
import dev.patchwork.scenario.formulas.TimeReader;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ValueOrigin;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the {@code run}, {@code output} and {@code engine} blocks. */
public final class SettingsReader {

  private static final double LATEST_IN_RATES = 1e100;

  /** The replicates of run.rare unless given: without a precision, and with one. */
  private static final int REPEATS = 40;

  private static final int MOST_REPEATS = 10_000;

  private SettingsReader() {}

  public static MethodTraits method(ConfigNode node, boolean lottery) {
    List<MethodTraits> methods = Methods.serving(lottery);
    List<String> keys = methods.stream().map(MethodTraits::key).toList();
    if (Methods.serving(!lottery).stream()
        .anyMatch(other -> node.is(other.key()) && !keys.contains(other.key()))) {
      node.reject(
          node.text("")
              + " is not a method for "
              + (lottery ? "a lottery" : "reactions")
              + "; use one of "
              + String.join(", ", keys));
      return methods.get(0);
    }
    return methods.get(keys.indexOf(node.choice(keys.get(0), keys)));
  }

  /** An absent {@code max-count} is infinite here, until the initial counts are known. */
  public static Numerics numerics(ConfigNode block, ReaderContext context, boolean decides) {
    TimeReader times = context.times();
    ConfigNode end = block.get("until");
    if (!end.present() && !decides) {
      end.reject("is missing; give the end time, as in run { until = 50 } or --set run.until=50");
    }
    double until = end.present() ? times.instant(end) : Double.POSITIVE_INFINITY;
    MethodTraits method = context.method();
    ConfigNode window = block.get("window");
    if (window.present() && method.inGenerations()) {
      window.warn("is not used: a lottery's propagules move once in each generation");
    }
    ConfigNode most = block.get("max-count");
    double maxCount = PlainNumber.read(most, Double.POSITIVE_INFINITY);
    if (most.present()
        && (maxCount < 1 || (method.wholeCounts() && maxCount > InputLimits.COUNT))) {
      most.reject("must be from 1 to 2^53, not " + most.text(""));
    }
    return new Numerics(
        method,
        algorithm(block.get("algorithm"), method),
        until,
        times.interval(window, until, InputLimits.WINDOWS),
        maxCount,
        tolerance(block.get("tolerance"), method),
        Optional.empty());
  }

  public static RunSettings run(
      ConfigNode block, TimeReader times, double until, boolean decides, ExperimentPlan plan) {
    return new RunSettings(
        times.interval(block.get("every"), until, InputLimits.SAMPLES),
        listedTimes(block.get("at"), times, until),
        block
            .get("replicates")
            .whole(
                1,
                InputLimits.REPLICATES,
                plan.rare().isEmpty()
                    ? 1
                    : plan.relativePrecision().isEmpty() ? REPEATS : MOST_REPEATS),
        precision(block, decides),
        block.get("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE, 0),
        plan);
  }

  private static List<Double> listedTimes(ConfigNode node, TimeReader times, double until) {
    List<Double> listed = node.items().stream().map(times::instant).sorted().distinct().toList();
    if (!listed.isEmpty() && listed.get(listed.size() - 1) > until) {
      node.warn("has times after run.until, which are not reached");
    }
    return listed;
  }

  private static double tolerance(ConfigNode node, MethodTraits method) {
    double tolerance = PlainNumber.read(node, 0.03);
    if (!(tolerance > 0 && tolerance <= 0.3)) {
      node.reject("must be above 0 and at most 0.3, not " + node.text(""));
    } else if (node.present() && !method.hasWindow()) {
      node.warn(
          "is for the methods split, leap and sde, and changes nothing under " + method.key());
    }
    return tolerance;
  }

  private static Algorithm algorithm(ConfigNode node, MethodTraits method) {
    List<String> keys = Stream.of(Algorithm.values()).map(Algorithm::key).toList();
    Algorithm algorithm = Algorithm.values()[keys.indexOf(node.choice("direct", keys))];
    if (node.present() && method.inGenerations()) {
      node.reject("chooses how reactions are sampled, and a lottery has none; remove it");
    } else if (node.present() && !method.wholeCounts()) {
      node.reject(
          "chooses how single events are sampled, and method "
              + method.key()
              + " has none; use method exact or split, or remove it, as with --set run.algorithm=null");
    }
    return algorithm;
  }

  /** Rejection where a rate reads the time, and otherwise as given. */
  public static Algorithm algorithmFor(Scenario scenario, ConfigNode block) {
    Numerics run = scenario.model().numerics();
    if (!scenario.model().readsTime()
        || scenario.population() instanceof Lottery
        || !run.method().wholeCounts()) {
      return run.algorithm();
    }
    if (block.get("algorithm").is("direct")) {
      block
          .get("algorithm")
          .reject(
              "direct cannot follow a rate that reads time or a series; use rejection, or remove the key");
    }
    if (Double.isFinite(run.until()) && run.until() > LATEST_IN_RATES) {
      block.get("until").reject("must be at most 1e100 where a rate reads time");
    }
    return Algorithm.REJECTION;
  }

  private static OptionalDouble precision(ConfigNode block, boolean decides) {
    ConfigNode node = block.get("precision");
    if (!node.present()) {
      return OptionalDouble.empty();
    }
    double precision = PlainNumber.read(node, 0.5);
    if (precision <= 0 || precision >= 1) {
      node.reject("must be above 0 and below 1, not " + node.text(""));
    }
    if (!decides) {
      node.reject("needs outcomes or invasion, whose intervals it narrows");
    }
    if (!block.get("replicates").present()) {
      node.reject("needs run.replicates, the most replicates to run");
    }
    return OptionalDouble.of(precision);
  }

  public static OutputSettings output(
      ConfigNode block, ReaderContext context, double until, ExperimentPlan plan, Space space) {
    ConfigNode snapshots = block.get("patches-every");
    ConfigNode checkpoints = block.get("checkpoint-every");
    int[] events = recorded(block.get("events"), space);
    MethodTraits method = context.method();
    if (events.length > 0 && !method.hasEvents()) {
      block.get("events").reject("method " + method.key() + " has no events to record");
    }
    return new OutputSettings(
        snapshots.is("never") || plan.rare().isPresent()
            ? OptionalDouble.of(Double.POSITIVE_INFINITY)
            : context.times().interval(snapshots, until, InputLimits.SAMPLES),
        events,
        checkpoints.present() ? TimeReader.wallClock(checkpoints) : Duration.ofMinutes(1));
  }

  private static int[] recorded(ConfigNode node, Space space) {
    if (node.is("all") || node.is("none")) {
      return IntStream.range(0, node.is("all") ? space.patches() : 0).toArray();
    }
    return node.items().stream().mapToInt(item -> patch(item, space)).sorted().distinct().toArray();
  }

  private static int patch(ConfigNode node, Space space) {
    String text = node.text("0");
    if (space instanceof Graph graph
        && !graph.names().isEmpty()
        && Double.isNaN(Decimals.parse(text))) {
      int patch = graph.names().indexOf(text);
      if (patch < 0) {
        node.reject(NameSuggestions.unknown("patch", text, graph.names()));
      }
      return patch;
    }
    if (space instanceof Graph graph && Decimals.parse(text) >= graph.patches()) {
      Optional<String> doubt = new PatchNumberCheck(graph).picked(Decimals.parse(text));
      if (doubt.isPresent()) {
        node.reject(doubt.get());
        return 0;
      }
    }
    return (int) node.whole(0, space.patches() - 1, 0);
  }

  public static EngineSettings engine(ConfigNode block) {
    Config defaults = DefaultSettings.load();
    ConfigNode threads = orDefault(block, "threads", defaults);
    ConfigNode packing = orDefault(block, "patches-per-actor", defaults);
    return new EngineSettings(
        threads.is("all")
            ? Runtime.getRuntime().availableProcessors()
            : (int) threads.whole(1, InputLimits.THREADS, 1),
        packing.is("auto")
            ? OptionalInt.empty()
            : OptionalInt.of((int) packing.whole(1, Integer.MAX_VALUE, 1)),
        lanes(orDefault(block, "lanes", defaults)));
  }

  private static EngineSettings.Lanes lanes(ConfigNode node) {
    if (node.is("true") || node.is("false")) {
      return node.is("true") ? EngineSettings.Lanes.ON : EngineSettings.Lanes.OFF;
    }
    return EngineSettings.Lanes.valueOf(
        node.choice("auto", List.of("auto", "on", "off")).toUpperCase(Locale.ROOT));
  }

  private static ConfigNode orDefault(ConfigNode block, String key, Config defaults) {
    if (block.get(key).present()) {
      return block.get(key);
    }
    String path = "engine." + key;
    if (!defaults.hasPath(path)) {
      return block.get(key).required();
    }
    ConfigValue value = defaults.getValue(path);
    ValueOrigin scenario = block.origin();
    ValueOrigin origin =
        new ValueOrigin(
            value.origin().description(), scenario.folder(), false, scenario.problems());
    return ConfigNode.ofText(path, origin, String.valueOf(value.unwrapped()));
  }
}
