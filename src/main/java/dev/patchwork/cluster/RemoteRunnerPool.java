package dev.patchwork.cluster;

import dev.patchwork.engine.Coordinator;
import dev.patchwork.engine.ReplicateBatch;
import dev.patchwork.engine.Runner;
import dev.patchwork.engine.RunnerPool;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The driver's view of one pool. It has no runners until all its workers are ready. */
final class RemoteRunnerPool implements RunnerPool {
  private final int number;
  private final ClusterNode node;
  private final List<Peer> workers;
  private final Listener listener;
  private final @Nullable RemotePlacement placement;
  private final Map<Peer, ClusterMessage.Ready> ready = new HashMap<>();
  private final Map<Seat, Integer> seats = new HashMap<>();
  private List<Runner> runners = List.of();
  private boolean over;

  /** One of a worker's runners. */
  private record Seat(Peer worker, int runner) {}

  RemoteRunnerPool(
      int number,
      ClusterNode node,
      List<Peer> workers,
      Listener listener,
      @Nullable RemotePlacement placement) {
    this.number = number;
    this.node = node;
    this.workers = workers;
    this.listener = listener;
    this.placement = placement;
  }

  /** Whether its workers are ready, or the listener has heard why they never will be. */
  synchronized boolean formed() {
    return over || ready.size() == workers.size();
  }

  synchronized void received(Peer from, ClusterMessage.Internal message) {
    if (over || message.pool() != number) {
      return;
    }
    if (message instanceof ClusterMessage.Reported reported) {
      Objects.requireNonNull(placement).tell(reported.reported());
    } else if (message instanceof ClusterMessage.Delivered delivered) {
      listener.delivered(
          Objects.requireNonNull(seats.get(new Seat(from, delivered.runner()))), delivered.chunk());
    } else if (message instanceof ClusterMessage.Broke broke) {
      broke("worker " + from + ": " + broke.cause());
    } else if (message instanceof ClusterMessage.Ready answer) {
      ready.put(from, answer);
      if (formed()) {
        runners = placement == null ? seat() : List.of(Coordinator.runner(placement::tell));
      }
    }
  }

  synchronized void gone(Peer worker) {
    if (!over && workers.contains(worker)) {
      over = true;
      listener.lost("Worker " + worker + " is gone.");
    }
  }

  synchronized void broke(String cause) {
    if (!over) {
      over = true;
      listener.broke(cause);
    }
  }

  @Override
  public synchronized List<Runner> runners() {
    return runners;
  }

  @Override
  public synchronized int actors() {
    return ready.values().stream().mapToInt(ClusterMessage.Ready::actors).max().orElse(0);
  }

  @Override
  public synchronized void close() {
    over = true;
    if (placement != null) {
      placement.close();
    }
  }

  /** Takes a runner from each worker in turn, so that a few replicates spread over them all. */
  private List<Runner> seat() {
    List<Runner> seated = new ArrayList<>();
    int most = ready.values().stream().mapToInt(ClusterMessage.Ready::runners).max().orElse(0);
    for (int runner = 0; runner < most; runner++) {
      for (Peer worker : workers) {
        if (runner < Objects.requireNonNull(ready.get(worker)).runners()) {
          seats.put(new Seat(worker, runner), seated.size());
          seated.add(remote(worker, runner));
        }
      }
    }
    return List.copyOf(seated);
  }

  private Runner remote(Peer worker, int runner) {
    return new Runner() {
      @Override
      public void assign(ReplicateBatch batch) {
        node.send(worker, new ClusterMessage.Assign(number, runner, batch));
      }

      @Override
      public void proceed() {
        node.send(worker, new ClusterMessage.Proceed(number, runner));
      }

      @Override
      public void save() {
        node.send(worker, new ClusterMessage.Save(number, runner));
      }
    };
  }
}
