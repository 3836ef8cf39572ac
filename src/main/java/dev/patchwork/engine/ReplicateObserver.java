package dev.patchwork.engine;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.BriefState;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.observation.ValidityReadings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Turns the blocks' censuses of one trial into observations. */
final class ReplicateObserver {
  private final TrialSetup setup;
  private final BlockLayout layout;
  private final int measures;
  private final Consumer<Observation> out;

  /** Sums of fractions depend on their order, so these are made in order of patch. */
  private final boolean fractional;

  private ValidityReadings readings = ValidityReadings.NONE;

  ReplicateObserver(Workload.Trial trial, BlockLayout layout, Consumer<Observation> out) {
    this.layout = layout;
    this.out = out;
    setup = trial.setup();
    measures = trial.dynamics().measures();
    fractional =
        layout.blocks() > 1
            && (!setup.scenario().run().method().wholeCounts()
                || measures > setup.scenario().species().size());
  }

  BlockCommand collect(double time, boolean rows, boolean states) {
    return new BlockCommand.Collect(time, rows || fractional, states);
  }

  double[] totals(BlockReport[] reports) {
    double[] totals = sums(reports);
    setup.total(totals);
    return totals;
  }

  private double[] sums(BlockReport[] reports) {
    if (reports.length == 1) {
      return census(reports[0]).totals();
    }
    double[] totals = new double[measures];
    for (double[] values :
        fractional
            ? List.of(rows(reports))
            : Stream.of(reports).map(r -> census(r).totals()).toList()) {
      for (int i = 0; i < values.length; i++) {
        totals[i % measures] += values[i];
      }
    }
    return totals;
  }

  void baseline(BlockReport[] reports) {
    int species = setup.scenario().species().size();
    double[] rows = rows(reports);
    double[] counts = new double[setup.recorded().length * species];
    for (int i = 0; i < setup.recorded().length; i++) {
      System.arraycopy(rows, setup.recorded()[i] * measures, counts, i * species, species);
    }
    out.accept(new Observation.Baseline(counts));
  }

  List<BriefState> briefStates(BlockReport[] reports) {
    List<BriefState> states = new ArrayList<>();
    for (BlockReport report : reports) {
      states.addAll(census(report).brief());
    }

    return states;
  }

  /** Takes the readings, and gives out the events but for the interventions that are undone. */
  void recorded(BlockReport[] reports, List<BriefState> restored) {
    for (BlockReport report : reports) {
      readings = readings.merge(census(report).readings());
    }
    if (setup.recorded().length > 0) {
      Map<Integer, Integer> undone = new HashMap<>();
      int species = setup.scenario().species().size();
      restored.forEach(state -> undone.put(state.patch(), state.interventions() * (species + 1)));
      out.accept(
          new Observation.Recorded(
              Stream.of(reports)
                  .map(r -> census(r).events().withoutLast(undone))
                  .filter(events -> events.size() > 0)
                  .toList()));
    }
  }

  void ended(int outcome, double time, long events) {
    measured();
    out.accept(new Observation.Ended(outcome, time, events));
  }

  private void measured() {
    if (!readings.isEmpty()) {
      out.accept(new Observation.Measured(readings));
      readings = ValidityReadings.NONE;
    }
  }

  void frame(double time, BlockReport[] reports) {
    out.accept(new Observation.Frame(time, rows(reports)));
  }

  void saved(double time, long events, BlockReport[] reports, boolean last) {
    measured();
    List<byte[]> parts =
        Stream.of(reports).flatMap(report -> census(report).states().stream()).toList();
    out.accept(new Observation.Saved(new Snapshot(time, events, parts), last));
  }

  private double[] rows(BlockReport[] reports) {
    double[] rows = new double[setup.scenario().space().patches() * measures];
    for (int part = 0; part < reports.length; part++) {
      int[] patches = layout.patches(part);
      for (int i = 0; i < patches.length; i++) {
        System.arraycopy(
            census(reports[part]).rows(), i * measures, rows, patches[i] * measures, measures);
      }
    }
    return rows;
  }

  private static BlockReport.Census census(BlockReport report) {
    return Objects.requireNonNull(report.census());
  }
}
