package dev.patchwork.cluster;

import dev.patchwork.engine.Actors;
import dev.patchwork.engine.Crew;
import dev.patchwork.experiment.Monitor;
import dev.patchwork.experiment.Site;
import dev.patchwork.experiment.Trials;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Method;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Computes a run on workers. This process only coordinates and writes. */
public final class Driver implements Site {
  private static final long POLL_NANOS = 10_000_000;
  private static final String REFUSAL =
      "it failed the TLS handshake, as a worker does that has another certificate or no --key-store";

  private final Access access;
  private final int wanted;
  private final Monitor monitor;
  private final Node node;
  private final Roster roster = new Roster();
  private int crews;
  private boolean refused;

  private Driver(Access access, Endpoint listen, int wanted, Monitor monitor) {
    this.access = access;
    this.wanted = wanted;
    this.monitor = monitor;
    node = new Node(access, listen, true);
    node.join(listen, roster);
  }

  /** Refuses a scenario that cannot be spread over machines. */
  public static void check(Scenario scenario) {
    if (scenario.run().method() == Method.ODE) {
      throw new InputException(
          "method ode is one coupled system and does not run on workers; leave out --listen and --workers");
    }
  }

  /** Listens for this many workers, lends them to an experiment, and then dismisses them. */
  public static <T> T lead(
      Access access, Endpoint listen, int workers, Monitor monitor, Function<Site, T> experiment) {
    Driver driver = new Driver(access, listen, workers, monitor);
    Optional<String> failure = Optional.empty();
    try {
      return experiment.apply(driver);
    } catch (RuntimeException | VirtualMachineError e) {
      failure = Optional.of(Actors.explain(e));
      throw e;
    } finally {
      driver.dismiss(failure);
    }
  }

  @Override
  public Crew assemble(Trials trials, Crew.Listener listener) {
    if (crews++ == 0) {
      gather();
    }
    if (monitor.interrupted()) {
      return new RemoteCrew(crews, node, List.of(), listener, null);
    }
    Map<Peer, Message.Hello> workers = roster.workers();
    if (workers.isEmpty()) {
      throw new RunFailure(
          "no worker is left; 'patchwork resume' goes on from the last checkpoint");
    }
    List<Peer> chosen = List.copyOf(workers.keySet());
    Optional<Cut> cut = Cut.choose(trials, workers);
    RemoteCrew crew =
        new RemoteCrew(
            crews,
            node,
            chosen,
            listener,
            cut.map(c -> new RemotePlacement(crews, c, c.workload(trials), node, listener))
                .orElse(null));
    roster.appoint(crew, chosen);
    Scenario scenario = trials.scenario();
    OptionalInt packing = scenario.engine().patchesPerActor();
    node.broadcast(
        chosen,
        new Message.Enlist(
            crews,
            scenario.name(),
            scenario.source(),
            packing.isPresent() ? Integer.toString(packing.getAsInt()) : "auto",
            cut));
    await(crew::formed);
    monitor.notice(
        cut.map(c -> "The grid is cut across " + count(c.hosts().size()) + ".")
            .orElse("Replicates are handed to " + count(chosen.size()) + "."));
    return crew;
  }

  private void gather() {
    monitor.notice("Waiting for " + count(wanted) + ": patchwork worker --join " + node.self());
    long began = System.nanoTime();
    await(
        () -> {
          int present = roster.workers().size();
          if (!refused && WatchedHandshakes.anyFailed(node.system().classicSystem())) {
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
      roster.takeNotices().forEach(monitor::notice);
    }
  }

  private void dismiss(Optional<String> failure) {
    List<Peer> workers = roster.present();
    node.broadcast(workers, new Message.Farewell(failure));
    node.close(workers, Duration.ofMillis(monitor.interrupted() ? 50 : 3000));
  }

  private static String count(int workers) {
    return workers + (workers == 1 ? " worker" : " workers");
  }
}
