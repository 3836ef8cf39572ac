package dev.patchwork.dynamics.steps;

import dev.patchwork.model.Reaction;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.ValueRange;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.space.LinkRewriting;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the models in which no long step is good enough, or none that is would save time. */
public final class ExactSteps {
  /** Below so many individuals, and so many more for each patch, a short window costs more than its events. */
  private static final int FEW = 100;

  private static final int FEW_A_PATCH = 2;

  private ExactSteps() {}

  /** Why a model as written is better run event by event, if its method can do that. */
  public static Optional<String> cause(Model model) {
    MethodTraits method = model.method();
    if (!method.hasWindow() || !method.hasEvents() ) {
      return Optional.empty();
    }
    boolean linked = model.space().patches() > 1 && LinkRewriting.applies(model);
    String cause = null;
    if (movesOnCondition(model)) {
      cause = "a when changes a movement rate";
    } else if (method.leaps()) {
      cause = linked && staysSmall(model) ? "counts are too small to leap" : null;
    } else if (linked) {
      cause = "patches read their neighbours";
    } else if (!model.couplesPatches()) {
      cause = "nothing moves";
    } else if (model.forcing().transfers().isPresent()) {
      cause = "individuals are transferred";
    } else if (!setOnCondition(model).isEmpty()) {
      cause = "a when changes a parameter";
    } else if (StepNeeds.showsPatches(model) && startsWithFew(model)) {
      cause = "patches differ, and hold few individuals";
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

  private static DoubleStream startingSizes(Model model) {
    PointModel pointModel = new PointModel(model, model.undecided());
    double[] state = new double[pointModel.width()];
    return IntStream.range(0, model.space().patches())
        .mapToDouble(
            patch -> {
              pointModel.initialise(patch, state, 0);
              return Arrays.stream(state, 0, model.species().size()).sum();
            });
  }

  private static boolean startsWithFew(Model model) {
    double[] missing = {FEW + FEW_A_PATCH * (double) model.space().patches()};
    return startingSizes(model).noneMatch(size -> (missing[0] -= size) <= 0);
  }

  /** Whether each patch starts small, and nothing takes it past the count at which leaps begin. */
  private static boolean staysSmall(Model model) {
    double most = StepNeeds.abundant(model);
    double[] parameters = new PointModel(model, model.undecided()).parameters();
    return IntStream.range(0, model.species().size()).noneMatch(model::moves)
        && model.forcing().transfers().isEmpty()
        && model.interventions().isEmpty()
        && ((ReactionNetwork) model.population())
            .reactions().stream()
                .allMatch(
                    one ->
                        stopsBy(most, one.changes(), one.propensity(), parameters)
                            && stopsBy(most, one.across().orElse(List.of()), one.propensity().primed(), parameters))
        && startingSizes(model).allMatch(size -> size < most);
  }

  /** Whether changes add nobody to a patch, or a factor of their rate stops them by a count. */
  private static boolean stopsBy(
      double most, List<Reaction.Change> changes, Expression rate, double[] parameters) {
    if (changes.stream().mapToInt(Reaction.Change::amount).sum() <= 0) {
      return true;
    }
    Set<Expression> raised = new HashSet<>();
    changes.stream().filter(c -> c.amount() > 0).forEach(c -> raised.add(new Expression.Slot(c.species())));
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
