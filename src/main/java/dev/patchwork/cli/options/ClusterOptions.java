package dev.patchwork.cli.options;

import dev.patchwork.cluster.Driver;
import dev.patchwork.cluster.Endpoint;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Whether a run uses other machines. */
public final class ClusterOptions {
  private static final int MOST_WORKERS = 1000;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Compute on workers, which join at this address of this machine.")
  private @Nullable String listen;

  @Option(names = "--workers", paramLabel = "N", description = "How many workers to wait for.")
  private @Nullable Integer workers;

  @Mixin private AccessOptions terms = new AccessOptions();

  /** Refuses options that do not fit the scenario, and returns whether the run is local. */
  boolean check(Scenario scenario) {
    if (listen == null && workers == null && !terms.given()) {
      return true;
    }
    if (listen == null || workers == null) {
      throw new InputException("a run on workers needs both --listen HOST:PORT and --workers N");
    }
    AccessOptions.within("--workers", workers, MOST_WORKERS);
    Driver.check(scenario);
    terms.new Reading().access().permit(Endpoint.parse("--listen", listen));
    return false;
  }

  public boolean listens() {
    return listen != null;
  }

  public RunInfo withPools(
      RunMonitor monitor, Function<CoordinatorPoolFactory, RunInfo> experiment) {
    if (listen == null || workers == null) {
      return experiment.apply(CoordinatorPoolFactory::local);
    }
    return Driver.lead(
        terms.new Reading().access(),
        Endpoint.parse("--listen", listen),
        workers,
        monitor,
        experiment);
  }
}
