package dev.patchwork;

import dev.patchwork.curves.ReferenceCurveCalculator;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.report.ReportPage;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.Resumption;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A scenario that is checked and ready to run. Immutable. Its methods, and those of {@link
 * Results}, throw {@link PatchworkException}.
 *
 * <pre>{@code
 * Results results = Simulation.load(Path.of("grid.conf"), "run.seed=7").run(Path.of("runs/grid"));
 * }</pre>
 */
public final class Simulation {
  private final Scenario scenario;

  private Simulation(Scenario scenario) {
    this.scenario = scenario;
  }

  /** Reads a scenario or SBML file. Each override is {@code KEY=VALUE}, as for {@code --set}. */
  public static Simulation load(Path file, String... overrides) {
    return PatchworkException.translating(
        () -> new Simulation(ScenarioLoader.load(file, List.of(overrides))));
  }

  /** Reads a scenario's text. The files that it names are looked for in the working directory. */
  public static Simulation parse(String text, String... overrides) {
    return PatchworkException.translating(
        () ->
            new Simulation(
                ScenarioLoader.loadText("scenario", text, Path.of(""), List.of(overrides))));
  }

  /** Finishes an interrupted or cancelled run. */
  public static Results resume(Path folder) {
    return resume(folder, progress -> {});
  }

  public static Results resume(Path folder, RunListener listener) {
    return PatchworkException.translating(
        () -> {
          RunFolder stored = RunFolder.open(folder);
          Trials trials =
              Resumption.trials(StoredRun.of(stored), OptionalDouble.empty(), List.of());
          Experiment.prepare(trials, true);
          return reported(
              stored,
              trials,
              Resumption.resume(trials, stored, CoordinatorPoolFactory::local, monitor(listener)));
        });
  }

  /**
   * What is allowed but may not be intended, such as a window too long for split. What shows only
   * in a run is added in {@link Results#warnings}.
   */
  public List<String> warnings() {
    return PatchworkException.translating(() -> new Trials(scenario).warnings());
  }

  /**
   * Runs to the end, writing a run folder at a path that is new or empty. A scenario without a seed
   * gets a fresh one each time.
   */
  public Results run(Path folder) {
    return run(folder, progress -> {});
  }

  public Results run(Path folder, RunListener listener) {
    return PatchworkException.translating(
        () -> {
          Trials trials = new Trials(ScenarioLoader.reseeded(scenario));
          Experiment.prepare(trials, true);
          RunFolder created = RunFolder.at(folder, false);
          return reported(
              created,
              trials,
              Experiment.run(trials, created, CoordinatorPoolFactory::local, monitor(listener)));
        });
  }

  private static Results reported(RunFolder folder, Trials trials, RunInfo info) {
    if (info.status() == RunInfo.Status.COMPLETE
        && trials.scenario().run().plan().part().isEmpty()) {
      ReportPage.write(folder, ReferenceCurveCalculator::new);
    }
    return Results.open(folder.path());
  }

  private static RunMonitor monitor(RunListener listener) {
    return new RunMonitor() {
      @Override
      public void progress(RunMonitor.Progress now) {
        listener.progress(new RunProgress(now.share(), now.time(), now.finished(), now.events()));
      }

      @Override
      public boolean interrupted() {
        return listener.cancelled();
      }
    };
  }
}
