package dev.patchwork.cluster;

import dev.patchwork.actors.ActorSupport;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lends this process to a driver for one run. */
public final class Worker {
  private final ClusterAccess access;
  private final int threads;
  private final RunMonitor monitor;
  private final ClusterNode node;

  /** Work for the main thread, which may take long or end the worker. */
  private final BlockingQueue<Runnable> chores = new LinkedBlockingQueue<>();

  private volatile @Nullable Peer driver;
  private volatile @Nullable Enlisted enlisted;
  private volatile boolean left;
  private boolean dismissed;

  private record Enlisted(int pool, WorkerTask task) {}

  private Worker(ClusterAccess access, Endpoint own, int threads, RunMonitor monitor) {
    this.access = access;
    this.threads = threads;
    this.monitor = monitor;
    node = new ClusterNode(access, own, false);
  }

  /**
   * Returns when the run is over or this process is interrupted.
   *
   * @param bind this worker's own address; by default the one that faces the driver
   */
  public static void serve(
      ClusterAccess access,
      Endpoint driver,
      Optional<Endpoint> bind,
      int threads,
      RunMonitor monitor) {
    access.permit(driver);
    Worker worker = new Worker(access, bind.orElseGet(driver::facing), threads, monitor);
    try {
      worker.work(driver);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailure("the worker's thread was interrupted", e);
    } finally {
      worker.leave();
    }
  }

  private void work(Endpoint address) throws InterruptedException {
    monitor.notice("Worker " + node.self() + " is looking for a driver at " + address + ".");
    node.join(address, new Ear());
    long began = System.nanoTime();
    probe(address);
    while (!dismissed && !monitor.interrupted()) {
      Runnable chore = chores.poll(100, TimeUnit.MILLISECONDS);
      if (chore != null) {
        chore.run();
      } else if (driver == null && System.nanoTime() - began > access.joinTimeout().toNanos()) {
        throw new RunFailure(
            "timed out after "
                + access.joinTimeout().toSeconds()
                + " s with no driver at "
                + address
                + "; "
                + access.advice());
      }
    }
  }

  /** On a thread of its own, as whatever listens there may never answer. */
  private void probe(Endpoint address) {
    Thread thread =
        new Thread(
            () ->
                HandshakeProbe.refusal(address, access.keys(), () -> driver == null && !left)
                    .ifPresent(cause -> chores.add(() -> refused(cause))),
            "handshake-probe");
    thread.setDaemon(true);
    thread.start();
  }

  private void refused(String cause) {
    if (driver == null) {
      throw new RunFailure(cause);
    }
  }

  private void greet(Peer found, String release) {
    if (!release.equals(ClusterNode.RELEASE)) {
      throw new InputException(
          "the driver has version "
              + release
              + " and this worker "
              + ClusterNode.RELEASE
              + "; use the same jar on every machine");
    }
    driver = found;
    node.send(found, new ClusterMessage.Hello(threads, Runtime.getRuntime().maxMemory()));
    monitor.notice("Joined the driver at " + found + ".");
  }

  private void enlist(Peer by, ClusterMessage.Enlist order) {
    standDown();
    try {
      List<String> overrides =
          List.of(
              "engine.threads=" + threads, "engine.patches-per-actor=" + order.patchesPerActor());
      Trials trials = new Trials(ScenarioLoader.load(order.name(), order.source(), overrides));
      GridCut cut = order.cut().orElse(null);
      WorkerTask task =
          cut == null
              ? new ReplicateTask(order.pool(), trials, node, by)
              : new BlockTask(order.pool(), cut, trials, threads, node, node.self(), by);
      enlisted = new Enlisted(order.pool(), task);
      node.send(by, task.ready());
    } catch (RuntimeException | VirtualMachineError e) {
      node.send(by, new ClusterMessage.Broke(order.pool(), ActorSupport.explain(e)));
    }
  }

  private void standDown() {
    Enlisted previous = enlisted;
    enlisted = null;
    if (previous != null) {
      previous.task().close();
    }
  }

  private void dismiss(ClusterMessage.Farewell farewell) {
    dismissed = true;
    if (farewell.failure().isPresent()) {
      throw new RunFailure("the run failed: " + farewell.failure().get());
    }
    monitor.notice("The run is over.");
  }

  /** The farewell goes first, or the driver would take the stopping actors for a failure. */
  private void leave() {
    left = true;
    List<Peer> toTell = Stream.ofNullable(dismissed ? null : driver).toList();
    node.broadcast(toTell, new ClusterMessage.Farewell(Optional.empty()));
    standDown();
    node.close(toTell, Duration.ofMillis(700));
  }

  private final class Ear implements ClusterNode.Listener {
    @Override
    public void joined(Peer peer, boolean isDriver, String release) {
      if (isDriver) {
        chores.add(() -> greet(peer, release));
      }
    }

    @Override
    public void received(Peer from, ClusterMessage message) {
      Enlisted current = enlisted;
      if (message instanceof ClusterMessage.Internal internal) {
        if (current != null && current.pool() == internal.pool()) {
          current.task().accept(internal);
        }
      } else if (message instanceof ClusterMessage.Enlist order) {
        chores.add(() -> enlist(from, order));
      } else if (message instanceof ClusterMessage.Farewell farewell) {
        chores.add(() -> dismiss(farewell));
      }
    }

    @Override
    public void gone(Peer peer) {
      chores.add(
          () -> {
            if (peer.equals(driver)) {
              throw new RunFailure(
                  "the driver at "
                      + peer
                      + " no longer answers; 'patchwork resume' continues its run");
            } else if (peer.equals(node.self())) {
              throw new RunFailure(
                  "the run has gone on without this worker, which did not answer in time");
            }
          });
    }

    @Override
    public void broke(String cause) {
      chores.add(
          () -> {
            throw new RunFailure(cause);
          });
    }
  }
}
