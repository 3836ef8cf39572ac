package dev.patchwork.cluster;

import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.Order;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The driver's view of one pool. It has no coordinators until all its workers are ready. */
final class RemoteCoordinatorPool implements CoordinatorPool {
  private final int number;
  private final ClusterNode node;
  private final List<Peer> workers;
  private final Listener listener;
  private final @Nullable RemotePlacement placement;
  private final Map<Peer, ClusterMessage.Ready> ready = new HashMap<>();
  private final Map<Seat, Integer> seats = new HashMap<>();
  private List<Consumer<Order>> coordinators = List.of();
  private boolean over;

  /** One of a worker's coordinators. */
  private record Seat(Peer worker, int coordinator) {}

  RemoteCoordinatorPool(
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
          Objects.requireNonNull(seats.get(new Seat(from, delivered.coordinator()))),
          delivered.chunk());
    } else if (message instanceof ClusterMessage.Broke broke) {
      broke("worker " + from + ": " + broke.cause());
    } else if (message instanceof ClusterMessage.Ready answer) {
      ready.put(from, answer);
      if (formed()) {
        coordinators = placement == null ? seat() : List.of(placement::order);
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
  public synchronized List<Consumer<Order>> coordinators() {
    return coordinators;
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

  /**
   * Takes a coordinator from each worker in turn, so that a few replicates spread over them all.
   */
  private List<Consumer<Order>> seat() {
    List<Consumer<Order>> seated = new ArrayList<>();
    int most = ready.values().stream().mapToInt(ClusterMessage.Ready::coordinators).max().orElse(0);
    for (int coordinator = 0; coordinator < most; coordinator++) {
      for (Peer worker : workers) {
        if (coordinator < Objects.requireNonNull(ready.get(worker)).coordinators()) {
          seats.put(new Seat(worker, coordinator), seated.size());
          seated.add(remote(worker, coordinator));
        }
      }
    }
    return List.copyOf(seated);
  }

  private Consumer<Order> remote(Peer worker, int coordinator) {
    return command ->
        node.send(worker, new ClusterMessage.ToCoordinator(number, coordinator, command));
  }
}
