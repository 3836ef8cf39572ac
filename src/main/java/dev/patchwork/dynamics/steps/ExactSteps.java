package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.ValueRange;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.space.LinkRewriting;
import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Finds the models in which no long step is good enough, or none that is would save time. */
public final class ExactSteps {
  /** A window costs as much as so many exact events, and so many more for each patch. */
  private static final double WINDOW_COST = 10;

  private static final double PATCH_COST = 0.3;

  /** Like patches have long windows, which soon pay if the population grows. */
  private static final double ALIKE_SHARE = 0.03;

  private static final int SAMPLED = 256;

  private ExactSteps() {}

  /** Why a model as written is better run event by event, if its method can do that. */
  public static Optional<String> cause(Model model, Supplier<TrialSetup> first) {
    MethodTraits method = model.method();
    if (!method.hasWindow() || !method.hasEvents()) {
      return Optional.empty();
    }
    boolean linked = model.space().patches() > 1 && LinkRewriting.applies(model);
    String cause = null;
    if (movesOnCondition(model)) {
      cause = "a when changes a movement rate";
    } else if (method.leaps()) {
      cause = linked && staysSmall(model, first.get()) ? "counts are too small to leap" : null;
    } else if (linked) {
      cause = "patches read their neighbours";
    } else if (!model.couplesPatches()) {
      cause = "nothing moves";
    } else if (model.forcing().transfers().isPresent()) {
      cause = "individuals are transferred";
    } else if (!setOnCondition(model).isEmpty()) {
      cause = "a when changes a parameter";
    } else if (model.types().isEmpty() && startsWithEmptyWindows(first.get())) {
      cause = "a window that is short enough would hold few events";
    }
    return Optional.ofNullable(cause);
  }

  /** Whether a season of movement can begin and end between two exchanges. */
  public static boolean movesOnCondition(Model model) {
    Set<Expression> read = new HashSet<>();
    model.movement().forEach(rate -> rate.forEachLeaf(leaf -> read.add(leaf.unprimed())));
    for (int i = model.parameters().size() - 1; i >= 0; i--) {
      if (read.contains(new Expression.Parameter(i))) {
        model.parameters().get(i).formula().forEachLeaf(read::add);
      }
    }
    return model.space().patches() > 1 && !Collections.disjoint(read, setOnCondition(model));
  }

  private static List<Expression> setOnCondition(Model model) {
    return model.interventions().stream()
        .filter(one -> one.trigger() instanceof Intervention.When)
        .flatMap(one -> one.set().stream().map(Assignment::target))
        .filter(Expression.Parameter.class::isInstance)
        .toList();
  }

  /** At the start, by the paces of evenly spaced patches and the events of all. */
  private static boolean startsWithEmptyWindows(TrialSetup setup) {
    StepNeeds needs = StepNeeds.of(setup).orElseThrow();
    Space space = setup.model().space();
    int width = setup.pointModel().width();
    int count = Math.min(SAMPLED, space.patches());
    int[] sample =
        IntStream.range(0, count).map(i -> (int) ((long) i * space.patches() / count)).toArray();
    double[] states = new double[count * width];
    for (int i = 0; i < count; i++) {
      setup.pointModel().initialise(sample[i], states, i * width);
    }
    double[] maxima = new StepGauge(needs, sample).measure(states, width, 0, 0).maxima();
    double window = WindowLimits.longest(needs, kind -> maxima[kind.ordinal()], 0);
    double missing =
        (WINDOW_COST + PATCH_COST * space.patches()) * (needs.strict ? 1 : ALIKE_SHARE) / window;
    PatchMotion motion = new PatchMotion(needs);
    for (int patch = 0; patch < space.patches() && missing > 0; patch++) {
      setup.pointModel().initialise(patch, states, 0);
      motion.at(states);
      missing -= Arrays.stream(motion.most, 0, needs.rateLaws.reactions().size()).sum();
      for (int s = 0; s < setup.model().species().size(); s++) {
        missing -= states[s] * motion.most[needs.rateLaws.movement(s)] * space.outflow(patch);
      }
    }
    return missing > 0;
  }

  /** Whether each patch starts small, and nothing takes it past the count at which leaps begin. */
  private static boolean staysSmall(Model model, TrialSetup setup) {
    double most = StepNeeds.abundant(model);
    double[] parameters = setup.pointModel().parameters();
    double[] state = new double[setup.pointModel().width()];
    return IntStream.range(0, model.species().size()).noneMatch(model::moves)
        && model.forcing().transfers().isEmpty()
        && model.interventions().isEmpty()
        && ((ReactionNetwork) model.population())
            .reactions().stream()
                .allMatch(
                    one ->
                        stopsBy(most, one.changes(), one.propensity(), parameters)
                            && stopsBy(
                                most,
                                one.across().orElse(List.of()),
                                one.propensity().primed(),
                                parameters))
        && IntStream.range(0, model.space().patches())
            .allMatch(
                patch -> {
                  setup.typicalStart(patch, state);
                  return Arrays.stream(state, 0, model.species().size()).sum() < most;
                });
  }

  /** Whether changes add nobody to a patch, or a factor of their rate stops them by a count. */
  private static boolean stopsBy(
      double most, List<Reaction.Change> changes, Expression rate, double[] parameters) {
    if (changes.stream().mapToInt(Reaction.Change::amount).sum() <= 0) {
      return true;
    }
    Set<Expression> raised = new HashSet<>();
    changes.stream()
        .filter(c -> c.amount() > 0)
        .forEach(c -> raised.add(new Expression.Slot(c.species())));
    // Whatever else it reads is taken as not negative.
    Expression bounded =
        rate.mapLeaves(
            leaf ->
                leaf instanceof Expression.Constant || leaf instanceof Expression.Parameter
                    ? leaf
                    : new Expression.Slot(raised.contains(leaf) ? 0 : 1));
    ValueRange[] ranges = {new ValueRange(most, 0x1p53), new ValueRange(0, 0x1p53)};
    return ValueRange.of(bounded, ranges, parameters).high() <= 0;
  }
}
