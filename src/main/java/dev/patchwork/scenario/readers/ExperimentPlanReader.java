package dev.patchwork.scenario.readers;

import dev.patchwork.files.InputLimits;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.Definition;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import dev.patchwork.model.plan.ExperimentPlan;
import dev.patchwork.model.plan.InvasionOutcome;
import dev.patchwork.model.plan.MutantArrival;
import dev.patchwork.model.plan.Part;
import dev.patchwork.model.plan.RareEvent;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.formulas.PlainNumber;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads how the mutant arrives, {@code run.rare}, {@code run.relative-precision} and {@code
 * run.part}.
 */
public final class ExperimentPlanReader {
  private static final Pattern PART = Pattern.compile("(\\d{1,9}) */ *(\\d{1,9})");
  private static final int MOST_CLONES = 1_000_000;

  private final ConfigNode root;
  private final ConfigNode run;
  private final ReaderContext context;
  private final List<String> outcomes;

  private ExperimentPlanReader(ConfigNode root, ReaderContext context, List<Definition> listed) {
    this.root = root;
    this.context = context;
    run = root.get("run");
    outcomes =
        root.get("invasion").present()
            ? List.of(InvasionOutcome.LOST.label(), InvasionOutcome.FIXED.label())
            : listed.stream().map(Definition::name).toList();
  }

  public static ExperimentPlan read(
      ConfigNode root, ReaderContext context, List<Definition> outcomes) {
    ExperimentPlanReader reader = new ExperimentPlanReader(root, context, outcomes);
    Optional<MutantArrival> arrival = reader.arrival();
    Optional<RareEvent> rare = reader.rare();
    return new ExperimentPlan(
        arrival, rare, reader.relativePrecision(rare.isPresent()), reader.part());
  }

  private Optional<MutantArrival> arrival() {
    ConfigNode block = root.get("invasion");
    ConfigNode burnIn = block.get("burn-in");
    ConfigNode where = block.get("where");
    double time = burnIn.present() ? context.times().instant(burnIn) : 0;
    boolean replaces = block.get("replace").present() && block.get("replace").flag();
    if (time == 0 && !replaces && !where.present()) {
      return Optional.empty();
    }

    if (run.get("until").present() && time >= context.times().instant(run.get("until"))) {
      (burnIn.present() ? burnIn : block)
          .reject(
              "the mutant must arrive before run.until, which counts from the start of the burn-in");
    }
    return Optional.of(
        new MutantArrival(
            time,
            replaces,
            where.present()
                ? OptionalInt.of(
                    context
                        .scope()
                        .patchTerms()
                        .sum(context.scope().condition(where, Sees.EVERYTHING))
                        .index())
                : OptionalInt.empty()));
  }

  private Optional<RareEvent> rare() {
    ConfigNode node = run.get("rare");
    if (!node.present() || (!node.isBlock() && !node.flag())) {
      return Optional.empty();
    }
    boolean invasion = root.get("invasion").present();
    if (outcomes.isEmpty()) {
      throw node.fatal("needs outcomes or invasion, whose probability it estimates");
    }
    if (!invasion && !(node.isBlock() && node.get("progress").present())) {
      throw node.fatal(
          "needs an outcome and a formula that grows on the way to it, as in { outcome = fixed, progress = \"X\" }");
    }
    refuseBesideRare(node);
    if (!node.isBlock()) {
      return Optional.of(
          new RareEvent(
              InvasionOutcome.FIXED.ordinal(), Optional.empty(), OptionalInt.empty(), false));
    }
    ConfigNode outcome =
        invasion || outcomes.size() == 1 ? node.get("outcome") : node.get("outcome").required();
    String name = outcome.text(outcomes.get(outcomes.size() - 1));
    if (!outcomes.contains(name)) {
      throw outcome.fatal(NameSuggestions.unknown("outcome", name, outcomes));
    }
    return Optional.of(
        new RareEvent(
            outcomes.indexOf(name),
            node.get("progress").present()
                ? Optional.of(context.scope().formula(node.get("progress"), Sees.TOTALS))
                : Optional.empty(),
            node.get("clones").present()
                ? OptionalInt.of((int) node.get("clones").whole(10, MOST_CLONES, 10))
                : OptionalInt.empty(),
            node.get("prune").flag()));
  }

  private void refuseBesideRare(ConfigNode rare) {
    MethodTraits method = context.method();
    if (method.isRateEquations() || (context.times().inGenerations() && !method.wholeCounts())) {
      rare.reject("needs a stochastic method, and " + method.key() + " gives one course only");
    }
    if (run.get("precision").present()) {
      run.get("precision")
          .reject(
              "is a width, which any tiny probability meets at once; with run.rare use run.relative-precision");
    }
    ConfigNode events = root.get("output").get("events");
    if (events.present() && !events.is("none")) {
      events.reject("a repeat of run.rare is many trajectories, and has no one history to record");
    }
    for (ConfigNode sampling :
        List.of(run.get("every"), run.get("at"), root.get("output").get("patches-every"))) {
      if (sampling.present() && !sampling.is("never")) {
        sampling.warn(
            "is not used: a repeat of run.rare is many trajectories, and has no one course to sample");
      }
    }
    long repeats = run.get("replicates").whole(1, InputLimits.REPLICATES, 2);
    if (repeats == 1) {
      run.get("replicates")
          .reject(
              "must be at least 2 with run.rare, whose interval comes from independent repeats");
    } else if (repeats > 1000 && !run.get("relative-precision").present()) {
      run.get("replicates")
          .warn(
              "with run.rare each replicate is a repeat of thousands of trajectories, so this may take long; some dozens are usual, or set run.relative-precision");
    }
  }

  private OptionalDouble relativePrecision(boolean rare) {
    ConfigNode node = run.get("relative-precision");
    if (!node.present()) {
      return OptionalDouble.empty();
    }
    double share = PlainNumber.read(node, 0.5);
    if (!(share > 0 && share <= 2)) {
      node.reject("must be above 0 and at most 2, not " + node.text(""));
    }
    if (outcomes.isEmpty()) {
      node.reject("needs outcomes or invasion, whose intervals it narrows");
    } else if (!run.get("replicates").present() && !rare) {
      node.reject("needs run.replicates, the most replicates to run");
    }
    return OptionalDouble.of(share);
  }

  private Optional<Part> part() {
    ConfigNode node = run.get("part");
    if (!node.present()) {
      return Optional.empty();
    }
    Matcher numbers = PART.matcher(node.text("").strip());
    Part part =
        numbers.matches()
            ? new Part(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)))
            : new Part(0, 0);
    if (part.number() < 1 || part.number() > part.of()) {
      throw node.fatal("must be K/N with K from 1 to N, as in 3/20, not " + node.text(""));
    }
    for (String key : List.of("precision", "relative-precision")) {
      if (run.get(key).present()) {
        run.get(key)
            .reject(
                "a part cannot stop by precision, as it does not see the other parts; give run.replicates alone");
      }
    }
    return Optional.of(part);
  }

  /** Doubts a stationary state in which the resident does not live. */
  public static void checkInvasion(Scenario scenario, ConfigNode block) {
    Model model = scenario.model();
    if (model.types().isEmpty()) {
      return;
    }
    Optional<String> cause =
        Optional.of("interventions act on it")
            .filter(text -> !model.interventions().isEmpty())
            .or(
                () ->
                    Optional.of("patches act on their neighbours")
                        .filter(
                            text -> model.neighbourhood().isPresent() && model.method().hasNoise()))
            .or(
                () ->
                    model
                        .variation()
                        .filter(
                            text ->
                                model.readsTime()
                                    || model.forcing().environment().isPresent()
                                    || model.forcing().transfers().isPresent()
                                    || model.initial().drawsParameters()));
    if (cause.isPresent() && !block.get("burn-in").present()) {
      block.doubt(
          "the resident does not live at its stationary state, since "
              + cause.get()
              + "; give invasion.burn-in, the time for which it first runs alone. With burn-in = 0 the mutant meets the stationary state for the conditions at time 0");
    }
  }
}
