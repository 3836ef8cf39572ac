package dev.patchwork.simulation;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.model.PointModel;
import dev.patchwork.observation.Observation;
import java.util.function.Consumer;

/** All that is committed of a replicate outside its patches. */
final class Committed {
  final Timetable timetable;
  final Stops stops;
  double time;
  long events;

  /** What was due at that time. */
  TimedChanges due = TimedChanges.NONE;

  /**
   * The hashes of the values that are bound, and of those under which the next events were drawn.
   */
  private int bound;

  private int drawn;

  Committed(PointModel pointModel, Stops stops) {
    this.stops = stops;
    timetable = new Timetable(pointModel);
  }

  void bind(int hash) {
    bound = hash;
    timetable.bind();
  }

  /** Goes along the timetable of a key up to a time, as for a checkpoint. */
  void start(long key, double at, long eventsSoFar, Consumer<Observation> out) {
    drawn = bound;
    events = eventsSoFar;
    timetable.start(key);
    reach(at, out);
  }

  void reach(double at, Consumer<Observation> out) {
    time = at;
    due = timetable.reach(at, out);
  }

  void load(State state) {
    drawn = state.valuesHash;
    time = state.time;
    events = state.events;
    due = state.due;
    timetable.load(state.timetable);
    stops.load(state);
  }

  void reseed(long key) {
    drawn = bound;
    timetable.reseed(key, time);
    stops.reseeded(time);
    reach(time, known -> {});
  }

  void save(State into) {
    into.valuesHash = drawn;
    into.time = time;
    into.events = events;
    into.due = due;
    timetable.save(into.timetable);
    stops.save(into);
  }

  void requireFresh() {
    if (drawn != bound) {
      throw new IllegalStateException("a state that was saved under other values must be reseeded");
    }
  }
}
