package dev.patchwork.run.estimates;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.observation.Observation;
import dev.patchwork.run.statistics.OutcomeTally;
import dev.patchwork.simulation.Audience;
import dev.patchwork.simulation.CompiledModels;
import dev.patchwork.simulation.DirectBlocks;
import dev.patchwork.simulation.Replicate;
import dev.patchwork.study.Study;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/**
 * What a short real run on one thread has shown. It writes nothing.
 *
 * @param finished the replicates that it got through
 * @param precise whether those were enough for the precision that is asked
 * @param reached the time of the first, if that is unfinished
 * @param seconds for one replicate, as are the {@code events}. Those of an unfinished one go on at
 *     its latest pace, if it has an end time
 * @param perEvent the seconds for one event at that pace
 * @param failure why the run would fail
 */
record TrialRun(
    long finished,
    boolean precise,
    double reached,
    double seconds,
    double events,
    double perEvent,
    Optional<String> failure) {

  /** Writing a number to a table takes about so long. */
  private static final double SECONDS_A_NUMBER = 1e-7;

  /** The golden ratio spreads any number of replicates evenly over the trials. */
  private static final double SPREAD = 0.6180339887498949;

  /**
   * A run that looks long is tried for longer, since it may not yet be compiled or have met its
   * longest replicates.
   */
  private static final double LONG = 8;

  static TrialRun of(Trials trials, double budget, double longest) {
    Clock clock = new Clock(trials, budget, longest);
    Optional<String> failure = Optional.empty();
    try {
      CompiledModels models = trials.models();
      Study study = Study.of(trials, new Replicate(models, new DirectBlocks(models)));
      long number = 0;
      for (int batch = 0; number < trials.replicates() && !clock.isPrecise(); batch++) {
        int trial = (int) ((0.5 + batch * SPREAD) % 1 * trials.count());
        // Batches grow, as they do in a run, so that replicates can share vector lanes.
        long most = trials.isDrawn() ? 1 : Math.min(512, 1 + number / (16 + trials.count()));
        int size = (int) Math.min(most, (long) trials.replicates() - number);
        for (int left = size; left > 0 && clock.wants(trial); left--, number++) {
          study.run(trials.trial(trial, number), number, left, Optional.empty(), clock);
        }
      }
    } catch (CancellationException e) {
      // The time is up.
    } catch (RunFailure | InputException e) {
      failure = Optional.ofNullable(e.getMessage());
    }
    return clock.result(failure);
  }

  /** How far a run has come after so many seconds. */
  private record Mark(double seconds, double events, long finished, double time) {}

  private static final class Clock implements Audience {
    private final Trials trials;
    private final double longest;
    private double budget;

    /**
     * Where trials stop at a precision: the tally and the replicates of each, and those that have
     * reached it.
     */
    private final Map<Integer, OutcomeTally> tallies = new HashMap<>();

    private final Map<Integer, Long> runs = new HashMap<>();
    private final BitSet precise = new BitSet();
    private int trial;
    private final long began = System.nanoTime();
    private final List<Mark> marks = new ArrayList<>();
    private double firstStep = Double.NaN;
    private double writing;
    private double events;
    private long finished;
    private double time;

    Clock(Trials trials, double budget, double longest) {
      this.trials = trials;
      this.budget = budget;
      this.longest = longest;
    }

    /** Whether a trial needs another replicate, which then follows. */
    boolean wants(int next) {
      trial = next;
      return !precise.get(next);
    }

    boolean isPrecise() {
      return precise.cardinality() == trials.count();
    }

    @Override
    public void accept(Observation observation) {
      if (trials.scenario().run().stopsEarly()) {
        OutcomeTally tally =
            tallies.computeIfAbsent(
                trial, unused -> OutcomeTally.of(trials.scenario(), new double[0]));
        tally.add(observation);
        if (observation instanceof Observation.Ended
            && tally.isPrecise(runs.merge(trial, 1L, Long::sum))) {
          precise.set(trial);
        }
      }
      if (observation instanceof Observation.Ended) {
        finished++;
        time = 0;
      } else if (observation instanceof Observation.Sample
          || observation instanceof Observation.Frame) {
        writing += SECONDS_A_NUMBER * (double) observation.weight() / Double.BYTES;
      }
    }

    @Override
    public void stepped(double reached, long more, boolean usedLanes) {
      double elapsed = (System.nanoTime() - began) / 1e9;
      firstStep = Double.isNaN(firstStep) ? elapsed : firstStep;
      events += (double) more;
      time = reached;
      if (marks.isEmpty()
          || elapsed + writing > marks.get(marks.size() - 1).seconds + budget / 100) {
        marks.add(mark());
      }
      if (elapsed - firstStep > budget) {
        if (budget >= longest
            || ((finished > 0 || time > 0)
                && result(Optional.empty()).seconds * trials.replicates() < LONG)) {
          throw new CancellationException();
        }
        budget = longest;
      }
    }

    private Mark mark() {
      return new Mark((System.nanoTime() - began) / 1e9 + writing, events, finished, time);
    }

    /** By the last third, in which the code has been compiled. */
    TrialRun result(Optional<String> failure) {
      double until = trials.scenario().until();
      Mark end = mark();
      Mark from = marks.isEmpty() ? end : marks.get(0);
      for (Mark mark : marks) {
        from =
            mark.seconds <= end.seconds - budget / 3 && (mark.events < events || events == 0)
                ? mark
                : from;
      }
      double span = end.seconds - from.seconds;
      double perEvent = events > from.events ? span / (events - from.events) : 0;
      if (finished > 0) {
        // A few long replicates may hold most events, so all of them count.
        double whole = end.seconds - firstStep;
        double latest =
            finished - from.finished >= 100 || events == 0
                ? span / (double) Math.max(1, finished - from.finished)
                : 0;
        double seconds =
            Math.min(
                whole / (double) finished,
                Math.max(latest, (perEvent > 0 ? perEvent * events : whole) / (double) finished));
        return new TrialRun(
            finished, isPrecise(), 0, seconds, events / finished, perEvent, failure);
      }
      double rest =
          Double.isFinite(until) && time > from.time ? (until - time) / (time - from.time) : 0;
      return new TrialRun(
          0,
          false,
          time,
          end.seconds + rest * span,
          events + rest * (events - from.events),
          perEvent,
          failure);
    }
  }
}
