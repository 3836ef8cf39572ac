package dev.patchwork.run;

import dev.patchwork.dynamics.steps.StepLog;
import dev.patchwork.expression.Expression;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import dev.patchwork.results.WarningState;
import dev.patchwork.study.Trials;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gathers what the trials warn of. Of a thousand sweep points with one trouble it names the worst.
 */
final class WarningCollector {
  private static final int MOST_NAMED = 10;

  private final Trials trials;

  private final Map<String, WarningState.Topic> topics = new LinkedHashMap<>();
  private ValidityReadings readings;

  /** The interventions that no replicate has fired, and those that the latest has not. */
  private Optional<List<Integer>> idle;

  private int[] lastIdle = new int[0];

  WarningCollector(Trials trials, WarningState from) {
    this.trials = trials;

    readings = from.readings();
    idle = from.idle();
    from.topics().forEach(topic -> topics.put(topic.worst().topic(), topic));
  }

  void add(ValidityReadings more) {
    readings = readings.merge(more);
  }

  void add(int trial, RunWarning warning) {
    topics.merge(
        warning.topic(),
        new WarningState.Topic(warning, trial, 1, trial),
        (known, added) -> {
          WarningState.Topic worse = warning.severity() > known.worst().severity() ? added : known;
          return new WarningState.Topic(
              worse.worst(),
              worse.trial(),
              known.trials() + (known.lastTrial() == trial ? 0 : 1),
              trial);
        });
  }

  void add(Observation.Idle latest) {
    lastIdle = latest.interventions();
  }

  void replicateEnded() {
    if (idle.isEmpty() || !idle.get().isEmpty()) {
      List<Integer> latest = IntStream.of(lastIdle).boxed().toList();
      idle =
          Optional.of(
              idle.orElse(latest).stream()
                  .filter(i -> Arrays.binarySearch(lastIdle, i) >= 0)
                  .toList());
    }
    lastIdle = new int[0];
  }

  /** Judges the readings of a trial that is over. */
  void conclude(int trial) {
    StepLog.warning(readings, trials.scenario().model()).ifPresent(warning -> add(trial, warning));
    readings = StepLog.carried(readings);
  }

  ValidityReadings readings() {
    return readings;
  }

  WarningState save() {
    return new WarningState(readings, List.copyOf(topics.values()), idle);
  }

  /** Those so far, with what there is of the trial that is under way. */
  List<String> sentences(int trial) {
    WarningCollector all = new WarningCollector(trials, save());
    all.conclude(trial);
    return Stream.concat(
            all.topics.values().stream().map(this::sentence),
            trial == trials.count() && trials.grid().part() == null
                ? neverFired().stream()
                : Stream.empty())
        .toList();
  }

  /** The mutant's arrival and the clock of SBML events are not the user's. */
  private Optional<String> neverFired() {
    List<Intervention> all = trials.scenario().model().interventions();
    List<String> names =
        idle.orElse(List.of()).stream()
            .filter(i -> i < all.size())
            .map(all::get)
            .filter(
                one ->
                    one.set().size() != 1
                        || one.set().get(0).value() != Expression.Place.TIME
                        || !(one.trigger() instanceof Intervention.At))
            .map(one -> "'" + InputProblems.printable(one.name()) + "'")
            .toList();
    if (names.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        (names.size() == 1 ? "the intervention " : "the interventions ")
            + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
            + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "")
            + " never fired"
            + (trials.replicates() > 1 ? " in any replicate" : ""));
  }

  private String sentence(WarningState.Topic topic) {
    if (trials.count() == 1) {
      return topic.worst().text();
    }
    String others =
        topic.trials() == 1
            ? ""
            : " (and in " + (topic.trials() - 1) + " more of the " + trials.count() + " settings)";
    return "at " + trials.grid().describe(topic.trial()) + others + ", " + topic.worst().text();
  }
}
