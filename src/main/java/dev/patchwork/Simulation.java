package dev.patchwork;

import dev.patchwork.curves.ReferenceCurveCalculator;
import dev.patchwork.experiment.CoordinatorPoolFactory;
import dev.patchwork.experiment.Experiment;
import dev.patchwork.experiment.RunMonitor;
import dev.patchwork.experiment.Trials;
import dev.patchwork.model.Scenario;
import dev.patchwork.report.ReportPage;
import dev.patchwork.results.RunFolder;
import dev.patchwork.scenario.ScenarioLoader;
import java.nio.file.Path;
import java.util.List;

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
    return PatchworkException.translating(
        () -> {
          Trials trials = new Trials(ScenarioLoader.reseeded(scenario));
          Experiment.prepare(trials, true);
          RunFolder created = RunFolder.at(folder, false);
          Experiment.run(trials, created, CoordinatorPoolFactory::local, RunMonitor.SILENT);
          ReportPage.write(created, ReferenceCurveCalculator::new);
          return Results.open(folder);
        });
  }
}
