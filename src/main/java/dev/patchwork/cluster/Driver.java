package dev.patchwork.cluster;

import dev.patchwork.actors.ActorSupport;
import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.study.Trials;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Computes a run on workers. This process only coordinates and writes. */
public final class Driver implements CoordinatorPoolFactory {
  private static final long POLL_NANOS = 10_000_000;
  private static final String REFUSAL =
      "it failed the TLS handshake, as a worker does that belongs to another user or has another --key-store";

  private final ClusterAccess access;
  private final int wanted;
  private final RunMonitor monitor;
  private final ClusterNode node;
  private final WorkerRegistry registry = new WorkerRegistry();
  private int pools;
  private boolean refused;

  private Driver(ClusterAccess access, Endpoint listen, int wanted, RunMonitor monitor) {
    this.access = access;
    this.wanted = wanted;
    this.monitor = monitor;
    node = new ClusterNode(access, listen, true);
    node.join(listen, registry);
  }

  /** Refuses a scenario that cannot be spread over machines. */
  public static void check(Scenario scenario) {
    if (scenario.method().isRateEquations()) {
      throw new InputException(
          "method ode is one coupled system and does not run on workers; leave out --listen and --workers");
    }
  }

  /** Listens for this many workers, lends them to an experiment, and then dismisses them. */
  public static <T> T lead(
      ClusterAccess access,
      Endpoint listen,
      int workers,
      RunMonitor monitor,
      Function<CoordinatorPoolFactory, T> experiment) {
    Driver driver = new Driver(access, listen, workers, monitor);
    Optional<String> failure = Optional.empty();
    try {
      return experiment.apply(driver);
    } catch (RuntimeException | VirtualMachineError e) {
      failure = Optional.of(ActorSupport.explain(e));
      throw e;
    } finally {
      driver.dismiss(failure);
    }
  }

  @Override
  public CoordinatorPool assemble(Trials trials, CoordinatorPool.Listener listener) {
    if (pools++ == 0) {
      gather();
    }
    if (monitor.interrupted()) {
      return new RemoteCoordinatorPool(pools, node, List.of(), listener, null);
    }
    Map<Peer, ClusterMessage.Hello> workers = registry.workers();
    if (workers.isEmpty()) {
      throw new RunFailure(
          "no worker is left; 'patchwork resume' goes on from the last checkpoint");
    }
    List<Peer> chosen = List.copyOf(workers.keySet());
    Optional<GridCut> cut = GridCut.choose(trials, workers);
    RemoteCoordinatorPool pool =
        new RemoteCoordinatorPool(
            pools,
            node,
            chosen,
            listener,
            cut.map(c -> new RemotePlacement(pools, c, trials, node, listener)).orElse(null));
    registry.appoint(pool, chosen);
    Scenario scenario = trials.scenario();
    OptionalInt packing = scenario.engine().patchesPerActor();
    node.broadcast(
        chosen,
        new ClusterMessage.Enlist(
            pools,
            scenario.name(),
            scenario.source(),
            packing.isPresent() ? Integer.toString(packing.getAsInt()) : "auto",
            cut));
    await(pool::formed);
    monitor.notice(
        cut.map(c -> "The grid is cut across " + count(c.hosts().size()) + ".")
            .orElse("Replicates are handed to " + count(chosen.size()) + "."));
    return pool;
  }

  private void gather() {
    monitor.notice("Waiting for " + count(wanted) + ": patchwork worker --join " + node.self());
    long began = System.nanoTime();
    await(
        () -> {
          int present = registry.workers().size();
          if (!refused && node.refusedAny()) {
            refused = true;
            monitor.notice("A connection was refused: " + REFUSAL + ".");
          }
          if (present < wanted && System.nanoTime() - began > access.joinTimeout().toNanos()) {
            throw new RunFailure(
                "timed out after "
                    + access.joinTimeout().toSeconds()
                    + " s with "
                    + present
                    + " of "
                    + count(wanted)
                    + " at "
                    + node.self()
                    + "; "
                    + (refused ? "a connection was refused: " + REFUSAL : access.advice()));
          }
          return present >= wanted;
        });
  }

  private void await(BooleanSupplier done) {
    boolean over = false;
    while (!over) {
      LockSupport.parkNanos(POLL_NANOS);
      over = monitor.interrupted() || done.getAsBoolean();
      registry.takeNotices().forEach(monitor::notice);
    }
  }

  private void dismiss(Optional<String> failure) {
    List<Peer> workers = registry.present();
    node.broadcast(workers, new ClusterMessage.Farewell(failure));
    node.close(workers, Duration.ofMillis(monitor.interrupted() ? 50 : 3000));
  }

  private static String count(int workers) {
    return workers + (workers == 1 ? " worker" : " workers");
  }
}
