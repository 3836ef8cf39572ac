package dev.patchwork.cluster;

import dev.patchwork.model.RunFailure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps track of the driver's workers, and hands what they say to the current pool. */
final class WorkerRegistry implements ClusterNode.Listener {
  private final Map<Peer, ClusterMessage.Hello> workers = new LinkedHashMap<>();
  private final List<String> notices = new ArrayList<>();
  private @Nullable RemoteCoordinatorPool pool;
  private @Nullable String failure;

  /** In the order in which they joined. Throws if the driver's own node has failed. */
  synchronized Map<Peer, ClusterMessage.Hello> workers() {
    if (failure != null) {
      throw new RunFailure(failure);
    }
    return new LinkedHashMap<>(workers);
  }

  synchronized List<Peer> present() {
    return List.copyOf(workers.keySet());
  }

  /** What the user has not yet been told. */
  synchronized List<String> takeNotices() {
    List<String> taken = List.copyOf(notices);
    notices.clear();
    return taken;
  }

  /**
   * Makes this the current pool, and tells it what has gone wrong since its workers were chosen.
   */
  synchronized void appoint(RemoteCoordinatorPool next, List<Peer> chosen) {
    pool = next;
    chosen.stream().filter(worker -> !workers.containsKey(worker)).forEach(next::gone);
    if (failure != null) {
      next.broke(failure);
    }
  }

  @Override
  public synchronized void joined(Peer peer, boolean driver, String release) {
    if (!release.equals(ClusterNode.RELEASE)) {
      notices.add(
          "Refused worker "
              + peer
              + ": it has version "
              + release
              + ", not "
              + ClusterNode.RELEASE
              + ".");
    }
  }

  @Override
  public synchronized void received(Peer from, ClusterMessage message) {
    if (message instanceof ClusterMessage.Internal internal && pool != null) {
      pool.received(from, internal);
    } else if (message instanceof ClusterMessage.Hello hello) {
      workers.put(from, hello);
      notices.add(
          "Worker "
              + from
              + " joined with "
              + hello.threads()
              + (hello.threads() == 1 ? " thread." : " threads."));
    } else if (message instanceof ClusterMessage.Farewell) {
      gone(from);
    }
  }

  @Override
  public synchronized void gone(Peer peer) {
    workers.remove(peer);
    if (pool != null) {
      pool.gone(peer);
    }
  }

  @Override
  public synchronized void broke(String cause) {
    failure = cause;
    if (pool != null) {
      pool.broke(cause);
    }
  }
}
