package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.model.Goal;
import dev.patchwork.model.Model;
import dev.patchwork.observation.Snapshot;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One trajectory of a model, which its caller drives. One thread uses it at a time.
 *
 * <pre>{@code
 * replicate.bind(values);
 * replicate.start(key);
 * replicate.advance(10);
 * State fork = replicate.save(null);
 * replicate.load(fork);
 * replicate.reseed(otherKey);
 * }</pre>
 *
 * <p>A key gives one trajectory for any {@link Blocks}, and however it is cut into advances. On
 * direct blocks, binding, loading and saving into a used state allocate nothing.
 */
public final class Replicate {
  private final CompiledModels models;
  private final Blocks blocks;
  private final double[] values;
  private Goal goal = Goal.NONE;
  private boolean changed = true;
  private SamplingTimes sampling;
  private Audience audience = observation -> {};
  private Block.@Nullable Upcoming upcoming;
  private @Nullable WindowPlanner planner;

  /** That of the goal before, as two often take turns. */
  private @Nullable WindowPlanner spare;

  /**
   * The blocks must get their dynamics from these models, or from their like on another machine.
   */
  public Replicate(CompiledModels models, Blocks blocks) {
    this.models = models;
    this.blocks = blocks;
    values = models.model().undecided();
    sampling = SamplingTimes.none(models.model().until());
  }

  /** With all patches in one block, on the caller's thread. */
  public static Replicate of(Model model) {
    CompiledModels models = new CompiledModels(model, Execution.PLAIN);
    return new Replicate(models, new DirectBlocks(models));
  }

  /** Sets the goal, from the next start or load on. */
  @SuppressWarnings("ReferenceEquality")
  public void aim(Goal other) {
    changed |= other != goal;
    goal = other;
  }

  /**
   * Gives each parameter a value, from the next start or load on. One that is NaN follows its
   * definition. Nothing is built unless the values change the model's structure. A parameter that
   * patches hold themselves is part of their state.
   */
  public void bind(double[] parameters) {
    changed |= !Arrays.equals(parameters, values);
    System.arraycopy(parameters, 0, values, 0, values.length);
  }

  /** Says when it is sampled and who hears of it, from the next start or load on. */
  public void observe(SamplingTimes times, Audience listener) {
    sampling = times;
    audience = listener;
  }

  /** Tells of the next start and those that will follow it, which may then run side by side. */
  public void expect(Block.Upcoming starts) {
    upcoming = starts;
  }

  /** Begins at time 0. */
  public void start(long key) {
    WindowPlanner prepared = prepare();
    if (upcoming != null) {
      blocks.expect(upcoming);
      upcoming = null;
    }
    prepared.start(key);
  }

  /** Goes on from a checkpoint of the replicate that has this key. */
  public void resume(long key, Snapshot snapshot) {
    State state = State.of(snapshot);
    prepare().resume(key, state);
    blocks.load(state);
  }

  /**
   * Goes back to a state of this model. One that was saved under other values must then be
   * reseeded.
   */
  public void load(State state) {
    prepare().load(state);
    blocks.load(state);
  }

  /** Gives the state that has just been loaded a future of its own. */
  public void reseed(long key) {
    planner().reseed(key);
  }

  /**
   * Runs to a time, to the goal's pause, or to its end. Generations stop at the last whole time.
   * What is sampled where it pauses is given out when it goes on, after any {@link #change}.
   *
   * @throws RunFailure if the model cannot go on
   */
  public Stop advance(double until) {

    blocks.perform(planner().advance(until), planner()::next);
    return planner().stop();
  }

  /** Fires interventions at the present time. */
  public void change(TimedChanges change) {
    blocks.perform(arrived().change(change), planner()::next);
  }

  /** Ends it at the present time, with an outcome that the caller has found. */
  public Stop end(int outcome) {
    blocks.perform(arrived().end(outcome), planner()::next);
    return planner().stop();
  }

  /**
   * Writes the first of the totals of the model's measures: the species, then what is derived from
   * them.
   */
  public void measure(double[] totals) {
    System.arraycopy(arrived().totals, 0, totals, 0, totals.length);
  }

  /** The value of each parameter. Callers do not change the array. */
  public double[] parameters() {
    return models.compiled(goal, values).setup().pointModel().parameters();
  }

  /** Each patch's measures in turn. */
  public double[] measurePatches() {
    return arrived()
        .rows(blocks.perform(new BlockCommand.Collect(planner().now.time, true, false, false)));
  }

  /** The present state, written into one that is no longer needed if there is such. */
  public State save(@Nullable State reuse) {
    State state = reuse == null ? new State() : reuse;
    (planner().owesCommands() ? arrived() : planner()).now.save(state);
    blocks.save(state);
    return state;
  }

  /**
   * Fails unless the live state meets every invariant. With assertions on, every census does the
   * same.
   */
  public void verify() {
    arrived();
    blocks.perform(new BlockCommand.Verify());
  }

  /** With whatever a start or load has left to do done. */
  private WindowPlanner arrived() {
    if (planner().isEntering()) {
      advance(planner().now.time);
    }
    return planner();
  }

  private WindowPlanner prepare() {
    if (changed) {
      Dynamics dynamics = models.compiled(goal, values);
      if (planner == null || !planner.drives(dynamics)) {
        WindowPlanner next =
            spare != null && spare.drives(dynamics)
                ? spare
                : new WindowPlanner(dynamics, blocks.layout());
        spare = planner;
        planner = next;
      }
      planner.bind(Arrays.hashCode(values));
      blocks.use(goal, values);
      changed = false;
    }

    planner().observe(sampling, audience);
    return planner();
  }

  private WindowPlanner planner() {
    return Objects.requireNonNull(planner, "no replicate has started");
  }
}
