package dev.patchwork.dynamics.environment;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.interventions.Transfers;
import dev.patchwork.observation.Observation;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that happens to a replicate at set times: its timed interventions and transfers, and its
 * environment's changes.
 */
public final class Timetable {

  private final Model model;
  private final InterventionTimes interventions;
  private final @Nullable Transfers transfers;
  private final @Nullable EnvironmentPath environment;

  /** A lottery reads the environment at whole generations. */
  private final boolean whole;

  private double[] latest = TimedChanges.NONE.environment();

  public Timetable(PointModel pointModel) {
    model = pointModel.model();
    interventions = new InterventionTimes(model);
    transfers = model.forcing().transfers().orElse(null);
    environment =
        model.forcing().environment().map(e -> new EnvironmentPath(pointModel, e)).orElse(null);
    whole = model.population().inGenerations();
  }

  /** Begins a replicate. Time 0 is yet to be reached. */
  public void start(long replicateKey) {

    if (environment != null) {
      environment.start(replicateKey);
    }
  }

  /** Where a timetable stands. */
  public static final class Position {
    private final EnvironmentPath.Position path = new EnvironmentPath.Position();
    private double[] latest = TimedChanges.NONE.environment();
  }

  /** Takes in the values that have been bound. */
  public void bind() {
    if (environment != null) {
      environment.bind();
    }
  }

  public void save(Position into) {
    if (environment != null) {
      environment.save(into.path);
      into.latest = latest;
    }
  }

  public void load(Position from) {

    if (environment != null) {
      environment.load(from.path);
      latest = from.latest;
    }
  }

  /** Goes on from the time reached along a new course. That time is yet to be reached again. */
  public void reseed(long key, double time) {
    if (environment != null) {
      environment.branch(key, time, latest);
    }
  }

  /** The first time after the one reached at which anything happens, or infinity. */
  public double after(double reached) {
    double change = environment == null ? Double.POSITIVE_INFINITY : felt(environment.next());
    return Math.min(Math.min(change, nextTransfer(reached)), interventions.after(reached));
  }

  public boolean hasInterventionsAfter(double reached) {
    return Math.min(interventions.after(reached), nextTransfer(reached)) < Double.POSITIVE_INFINITY;
  }

  private double nextTransfer(double reached) {
    int row = transfers == null ? 0 : transfers.after(reached);
    return transfers == null || row == transfers.times().length
        ? Double.POSITIVE_INFINITY
        : transfers.times()[row];
  }

  /**
   * Goes on to a time, gives out the environment's changes on the way, and returns what is due
   * then.
   */
  public TimedChanges reach(double time, Consumer<Observation> out) {
    double[] counts = TimedChanges.NONE.environment();
    while (environment != null && environment.next() <= time) {
      double changed = environment.next();

      double[] taken = environment.take();
      latest = taken;
      out.accept(new Observation.EnvironmentChanged(changed, taken));
      // The patches start with its counts.
      counts = felt(changed) == time && time > 0 ? taken : counts;
    }
    return transfers == null
        ? new TimedChanges(interventions.due(time), counts)
        : new TimedChanges(
            interventions.due(time),
            counts,
            transfers.after(Math.nextDown(time)),
            transfers.after(time),
            -1);
  }

  private double felt(double change) {
    return whole ? Math.ceil(change) : change;
  }
}
