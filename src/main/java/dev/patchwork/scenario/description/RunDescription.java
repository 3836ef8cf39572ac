package dev.patchwork.scenario.description;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.Numerics;
import dev.patchwork.model.plan.RunSettings;
import dev.patchwork.model.plan.Scenario;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** A run's settings in words. */
final class RunDescription {
  private RunDescription() {}

  static String of(Scenario scenario, DoubleFunction<String> time) {
    RunSettings run = scenario.run();
    Numerics numerics = scenario.model().numerics();
    StringJoiner parts = new StringJoiner(", ").add("method " + numerics.method().key());
    if (numerics.algorithm() != Algorithm.DIRECT) {
      parts.add("algorithm " + numerics.algorithm().key());
    }
    numerics.exactSteps().ifPresent(cause -> parts.add("in exact steps since " + cause));
    if (numerics.method().hasWindow()) {
      parts.add("tolerance " + NumberText.exact(numerics.tolerance()));
    }
    parts.add(
        Double.isFinite(numerics.until())
            ? "until " + time.apply(numerics.until())
            : "until decided");
    run.every().ifPresent(every -> parts.add("sampled every " + time.apply(every)));
    if (!run.at().isEmpty()) {
      parts.add(
          "sampled at "
              + run.at().stream().limit(8).map(time::apply).collect(Collectors.joining(", "))
              + (run.at().size() > 8 ? ", …" : ""));
    }
    run.plan()
        .arrival()
        .ifPresent(
            arrival ->
                parts.add(
                    "the mutant "
                        + (arrival.replaces() ? "replaces a resident" : "arrives")
                        + " at "
                        + time.apply(arrival.time())
                        + (arrival.where().isPresent()
                            ? " in a patch that meets invasion.where"
                            : "")));
    run.plan().rare().ifPresent(rare -> parts.add("by multilevel splitting"));
    run.plan()
        .relativePrecision()
        .ifPresent(share -> parts.add("relative precision " + NumberText.exact(share)));
    run.plan().part().ifPresent(part -> parts.add(part.text()));
    numerics
        .window()
        .ifPresent(
            window ->
                parts.add(
                    (numerics.method().hasWindow() ? "window at most " : "window ")
                        + time.apply(window)));
    run.precision().ifPresent(width -> parts.add("precision " + NumberText.exact(width)));
    String cap = run.stopsEarly() ? "at most " : "";
    parts.add(cap + run.replicates() + (run.replicates() == 1 ? " replicate" : " replicates"));
    return parts
        .add("seed " + run.seed())
        .add("max-count " + NumberText.exact(numerics.maxCount()))
        .toString();
  }
}
