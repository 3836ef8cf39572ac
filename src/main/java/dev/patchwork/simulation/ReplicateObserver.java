package dev.patchwork.simulation;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Knows when a replicate is to be sampled or saved, and turns the censuses into observations. */
final class ReplicateObserver {
  private final TrialSetup setup;
  private final BlockLayout layout;
  private final int measures;
  private Audience out = observation -> {};

  /** Sums of fractions depend on their order, so these are made in order of patch. */
  private final boolean fractional;

  private final boolean savable;
  private final IdleInterventions idle;
  private final Committed now;
  private SamplingTimes sampling;

  /** Rows up to this time are in the tables already. */
  private double written;

  ReplicateObserver(Dynamics dynamics, BlockLayout layout, boolean savable, Committed now) {
    this.now = now;
    this.savable = savable;
    this.layout = layout;
    setup = dynamics.setup();
    sampling = SamplingTimes.none(setup.model().until());
    idle = new IdleInterventions(setup);
    measures = Dynamics.measures(dynamics);
    fractional =
        layout.blocks() > 1
            && (!setup.model().method().wholeCounts() || measures > setup.model().species().size());
  }

  void bind() {
    idle.bind();
  }

  void serve(SamplingTimes times, Audience audience) {
    sampling = times;
    out = audience;
  }

  Audience audience() {
    return out;
  }

  void begin(double writtenUpTo) {
    written = writtenUpTo;
  }

  private boolean saveWanted() {
    return savable && out.wantsSnapshot();
  }

  double until() {
    return sampling.until();
  }

  double nextSample(double time) {
    return sampling.after(time);
  }

  boolean isDue(double time) {
    return saveWanted() || sampling.after(Math.nextDown(time)) == time;
  }

  /** Whether the last census must hold more than any other. */
  boolean needsMoreAtEnd() {
    return sampling.lastFrame() || savesEnd();
  }

  private boolean savesEnd() {
    return savable && sampling.lastSnapshot();
  }

  BlockCommand collect(double time, boolean last, boolean pauses) {
    return new BlockCommand.Collect(
        time,
        fractional || isFrame(time, last),
        saveWanted() || (last && savesEnd()),
        setup.model().method().leaps()
            && (last || pauses || sampling.isSample(time) || sampling.isFrame(time)));
  }

  private boolean isFrame(double time, boolean last) {
    return sampling.isFrame(time) || (last && sampling.lastFrame());
  }

  /** Gives out the sample, frame and snapshot that are due. */
  void observe(double time, double[] totals, BlockReport[] reports, boolean last, boolean decided) {
    // A decided replicate shows the state that has decided it.
    double[] inside =
        decided || reports[0].collected().sampled().length == 0
            ? null
            : rows(reports, BlockReport.Census::sampled);
    if (time > written && (last || sampling.isSample(time))) {
      out.accept(new Observation.Sample(time, inside == null ? totals : totals(time, inside)));
    }
    if (time > written && isFrame(time, last)) {
      out.accept(new Observation.Frame(time, inside == null ? rows(reports) : inside));
    }
    if ((!last || savesEnd()) && !reports[0].collected().states().isEmpty()) {
      out.accept(new Observation.Saved(snapshot(reports), last));
    }
  }

  /** The totals as a sample would show them, given the committed ones. */
  double[] shown(double time, double[] totals, BlockReport[] reports) {
    return reports[0].collected().sampled().length == 0
        ? totals
        : totals(time, rows(reports, BlockReport.Census::sampled));
  }

  double[] totals(double time, BlockReport[] reports) {
    double[] totals = sums(reports);
    setup.total(time, totals);
    return totals;
  }

  private double[] totals(double time, double[] rows) {
    double[] totals = summed(List.of(rows));
    setup.total(time, totals);
    return totals;
  }

  private double[] sums(BlockReport[] reports) {
    if (reports.length == 1) {
      return reports[0].collected().totals();
    }
    return summed(
        fractional
            ? List.of(rows(reports))
            : Stream.of(reports).map(r -> r.collected().totals()).toList());
  }

  private double[] summed(List<double[]> parts) {
    double[] totals = new double[measures];
    for (double[] values : parts) {
      for (int i = 0; i < values.length; i++) {
        totals[i % measures] += values[i];
      }
    }
    return totals;
  }

  void baseline(BlockReport[] reports) {
    int species = setup.model().species().size();
    double[] rows = rows(reports);
    double[] counts = new double[setup.recorded().length * species];
    for (int i = 0; i < setup.recorded().length; i++) {
      System.arraycopy(rows, setup.recorded()[i] * measures, counts, i * species, species);
    }
    out.accept(new Observation.Baseline(counts));
  }

  /** Takes what the blocks hand over, less the records of the interventions that are undone. */
  void take(BlockReport[] reports, List<ReplacedState> restored) {
    for (BlockReport report : reports) {

      report.collected().warnings().forEach(warning -> out.accept(new Observation.Warned(warning)));
    }
    if (setup.recorded().length > 0) {
      Map<Integer, Integer> undone = new HashMap<>();
      int species = setup.model().species().size();
      restored.forEach(state -> undone.put(state.patch(), state.interventions() * (species + 1)));
      out.accept(
          new Observation.Recorded(
              Stream.of(reports)
                  .map(r -> r.collected().events().withoutLast(undone))
                  .filter(events -> events.size() > 0)
                  .toList()));
    }
  }

  void ended(int outcome, double time, long events, BlockReport[] reports) {
    now.stops.report(out);
    idle.report(time, reports, out);
    out.accept(new Observation.Ended(outcome, time, events));
  }

  /** Tells of the steps first, as a snapshot holds no count of them. */
  private Snapshot snapshot(BlockReport[] reports) {
    now.stops.report(out);
    State state = new State();
    now.save(state);
    return state.snapshot(BlockReport.states(reports));
  }

  double[] rows(BlockReport[] reports) {
    return rows(reports, BlockReport.Census::rows);
  }

  private double[] rows(BlockReport[] reports, Function<BlockReport.Census, double[]> which) {
    double[] rows = new double[setup.model().space().patches() * measures];
    for (int part = 0; part < reports.length; part++) {
      int[] patches = layout.patches(part);
      for (int i = 0; i < patches.length; i++) {
        System.arraycopy(
            which.apply(reports[part].collected()),
            i * measures,
            rows,
            patches[i] * measures,
            measures);
      }
    }
    return rows;
  }
}
