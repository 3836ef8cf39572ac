package dev.patchwork.report;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Family;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Readouts;
import dev.patchwork.model.plan.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the movie can be coloured by besides its columns: dominant types, means and formulas. */
final class MovieLayers {
  private static final int MOST = 12;

  private final int species;

  /** Null if the scenario cannot be read, which formulas need. */
  private final @Nullable PointModel model;

  private final double[] state;
  private final List<Layer> layers = new ArrayList<>();
  private boolean needsParameters;

  private interface Value {
    double in(int patch, double time);
  }

  /** With {@code labels}, the value is a place among them. */
  private record Layer(String name, List<String> labels, Value value) {}

  MovieLayers(ReportedRun run) {
    species = run.values().species().size();
    model = run.model().map(trials -> trials.pointModel(0, 0)).orElse(null);
    state = new double[model == null ? species : model.width()];
    Map<String, Expression> formulas = new LinkedHashMap<>();
    run.colours().forEach(colour -> formulas.put(colour.name(), colour.formula()));
    formulas.forEach((name, formula) -> add(run, name, formula, true));
    List<Integer> types = run.competitors();
    if (types.size() > 2) {
      layers.add(
          new Layer(
              "Dominant type",
              types.stream().map(run.values().species()::get).toList(),
              (patch, time) -> dominant(types)));
    }
    for (Family family : run.values().families()) {
      if (family.values().length > 0) {
        layers.add(
            new Layer(
                "Mean " + family.index() + " of " + family.name(),
                List.of(),
                (patch, time) -> family.mean(s -> state[s])));
      }
    }
    if (model != null) {
      addNamed(run, formulas);
    }
    if (layers.size() > MOST) {
      layers.subList(MOST, layers.size()).clear();
      run.notes()
          .remark(
              "The movie offers the first "
                  + MOST
                  + " formulas and means; patchwork report --colour adds any other.");
    }
  }

  private void addNamed(ReportedRun run, Map<String, Expression> formulas) {
    Readouts readouts = run.scenario().model().readouts();
    Set<String> members =
        run.scenario().reading().indexed().stream()
            .filter(entry -> entry.copies().size() > 1)
            .flatMap(entry -> entry.copies().stream())
            .collect(Collectors.toSet());
    // A family of formulas would crowd out the others.
    Stream.concat(readouts.observables().stream(), readouts.formulas().stream())
        .sorted(Comparator.comparing(named -> members.contains(named.name())))
        .filter(named -> formulas.putIfAbsent(named.name(), named.formula()) == null)
        .forEach(named -> add(run, named.name(), named.formula(), false));
  }

  /** patches.csv has the counts, but not the parameters that interventions set. */
  private void add(ReportedRun run, String name, Expression formula, boolean asked) {
    Scenario scenario = run.scenario();
    PointModel pointModel = Objects.requireNonNull(model);
    boolean sums =
        formula.anyLeaf(
            leaf ->
                leaf instanceof Expression.Slot slot && slot.index() >= scenario.species().size());
    boolean local =
        formula.anyLeaf(
            leaf -> leaf instanceof Expression.Parameter p && pointModel.varies(p.index()));
    boolean unknown =
        formula.readsNeighbours()
            || scenario.model().readsEnvironment(formula)
            || (local
                && scenario.model().interventions().stream()
                    .flatMap(i -> i.set().stream())
                    .anyMatch(set -> set.target() instanceof Expression.Parameter));
    if (asked && (sums || unknown)) {
      run.notes()
          .remark(
              "The movie cannot be coloured by "
                  + name
                  + ": it "
                  + (sums
                      ? "sums over patches."
                      : "reads neighbours, or a parameter that may change during the run."));
    } else if (!sums
        && !unknown
        && (asked || local || formula.anyLeaf(Expression.Slot.class::isInstance))) {
      needsParameters |= local;
      layers.add(
          new Layer(
              name,
              List.of(),
              (patch, time) -> pointModel.evaluate(formula, patch, time, state, 0)));
    }
  }

  /** The first of the most numerous, or NaN in an empty patch. */
  private double dominant(List<Integer> types) {
    int best = 0;
    for (int type = 1; type < types.size(); type++) {
      best = state[types.get(type)] > state[types.get(best)] ? type : best;
    }
    return state[types.get(best)] > 0 ? best : Double.NaN;
  }

  int size() {
    return layers.size();
  }

  /** Adds each layer's value in a patch with these counts. */
  void evaluate(int patch, double time, IntToDoubleFunction counts, PackedNumbers out) {
    if (needsParameters) {
      Objects.requireNonNull(model).initialise(patch, state, 0);
    }
    for (int s = 0; !layers.isEmpty() && s < species; s++) {
      state[s] = counts.applyAsDouble(s);
    }
    layers.forEach(layer -> out.add(layer.value().in(patch, time)));
  }

  List<JsonObject> json() {
    return layers.stream()
        .map(layer -> new JsonObject().put("name", layer.name()).put("labels", layer.labels()))
        .toList();
  }
}
