package dev.patchwork.report;

import dev.patchwork.experiment.Trials;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import dev.patchwork.model.Network;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.RunSettings;
import dev.patchwork.model.Scenario;
import dev.patchwork.store.RunFolder;
import dev.patchwork.store.RunInfo;
import java.util.ArrayList;
import java.util.List;

/** The run that a report is about. */
record Run(RunFolder folder, RunInfo info, Trials trials, Notes notes) {
  private static final int MOST_COLUMNS = 24;

  static Run of(RunFolder folder) {
    return new Run(
        folder, folder.info(), new Trials(folder.scenario(List.of())), new Notes(folder.path()));
  }

  Scenario scenario() {
    return trials.scenario();
  }

  boolean complete() {
    return info.status() == RunInfo.Status.COMPLETE;
  }

  /** Such as "cost = 0.02, X invading Y"; empty if there is only one trial. */
  String label(int trial) {
    String point = trials.describePoint(trials.point(trial));
    List<String> species = scenario().species();
    return trials
        .pair(trial)
        .map(pair -> species.get(pair.mutant()) + " invading " + species.get(pair.resident()))
        .map(pair -> point.isEmpty() ? pair : point + ", " + pair)
        .orElse(point);
  }

  boolean isLottery() {
    return scenario().population() instanceof Lottery;
  }

  /** The first of the tables' value columns: as many as a figure can tell apart. */
  List<String> columns() {
    List<String> all = scenario().columns();
    return all.subList(0, Math.min(MOST_COLUMNS, all.size()));
  }

  /** The competitors among the columns: an invasion's, or else the species that breed. */
  List<Integer> types() {
    List<Integer> types = new ArrayList<>();
    for (int s = 0; s < Math.min(MOST_COLUMNS, scenario().species().size()); s++) {
      if (scenario().invasion().isEmpty() ? breeds(s) : scenario().invasion().contains(s)) {
        types.add(s);
      }
    }
    return types;
  }

  /**
   * The scenario as theory needs it: counts need not be whole, and every species but the
   * competitors is their environment.
   */
  Scenario deterministic() {
    Scenario s = scenario();
    RunSettings r = s.run();
    return new Scenario(
        s.name(),
        s.description(),
        s.timeUnit(),
        s.parameters(),
        s.population(),
        s.space(),
        s.movement(),
        s.initial(),
        s.interventions(),
        s.outcomes(),
        types(),
        s.sweep(),
        new RunSettings(
            r.until(), r.every(), Method.ODE, r.window(), 1, r.precision(), r.seed(), r.maxCount()),
        s.output(),
        s.engine(),
        s.source());
  }

  private boolean breeds(int species) {
    if (!(scenario().population() instanceof Network network)) {
      return true;
    }
    for (Reaction reaction : network.reactions()) {
      for (Reaction.Change change : reaction.changes()) {
        if (change.species() == species
            && change.amount() > 0
            && reaction
                .propensity()
                .anyLeaf(leaf -> leaf instanceof Expression.Slot s && s.index() == species)) {
          return true;
        }
      }
    }
    return false;
  }
}
