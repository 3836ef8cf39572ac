package dev.patchwork.experiment;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import dev.patchwork.results.WarningState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Gathers what the trials warn of. Of a thousand sweep points with one trouble it names the worst.
 */
final class WarningCollector {
  private final Trials trials;
  private final Dynamics dynamics;
  private final Map<String, WarningState.Topic> topics = new LinkedHashMap<>();
  private ValidityReadings readings;

  WarningCollector(Trials trials, Dynamics dynamics, WarningState from) {
    this.trials = trials;
    this.dynamics = dynamics;
    readings = from.readings();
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

  /** Judges the readings of a trial that is over. */
  void conclude(int trial) {
    dynamics.warnings(readings).forEach(warning -> add(trial, warning));
    readings = ValidityReadings.NONE;
  }

  WarningState save() {
    return new WarningState(readings, List.copyOf(topics.values()));
  }

  /** Those so far, with what there is of the trial that is under way. */
  List<String> sentences(int trial) {
    WarningCollector all = new WarningCollector(trials, dynamics, save());
    all.conclude(trial);
    return all.topics.values().stream().map(this::sentence).toList();
  }

  private String sentence(WarningState.Topic topic) {
    if (trials.count() == 1) {
      return topic.worst().text();
    }
    String others =
        topic.trials() == 1
            ? ""
            : " (and in " + (topic.trials() - 1) + " more of the " + trials.count() + " settings)";
    return "at " + trials.describe(topic.trial()) + others + ", " + topic.worst().text();
  }
}
