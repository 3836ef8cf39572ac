package dev.patchwork.cluster;

import dev.patchwork.model.RunFailure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps track of the driver's workers, and hands what they say to the current crew. */
final class Roster implements Node.Listener {
  private final Map<Peer, Message.Hello> workers = new LinkedHashMap<>();
  private final List<String> notices = new ArrayList<>();
  private @Nullable RemoteCrew crew;
  private @Nullable String failure;

  /** In the order in which they joined. Throws if the driver's own node has failed. */
  synchronized Map<Peer, Message.Hello> workers() {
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
   * Makes this the current crew, and tells it what has gone wrong since its workers were chosen.
   */
  synchronized void appoint(RemoteCrew next, List<Peer> chosen) {
    crew = next;
    chosen.stream().filter(worker -> !workers.containsKey(worker)).forEach(next::gone);
    if (failure != null) {
      next.broke(failure);
    }
  }

  @Override
  public synchronized void joined(Peer peer, boolean driver, String release) {
    if (!release.equals(Node.RELEASE)) {
      notices.add(
          "Refused worker " + peer + ": it has version " + release + ", not " + Node.RELEASE + ".");
    }
  }

  @Override
  public synchronized void received(Peer from, Message message) {
    if (message instanceof Message.Internal internal && crew != null) {
      crew.received(from, internal);
    } else if (message instanceof Message.Hello hello) {
      workers.put(from, hello);
      notices.add(
          "Worker "
              + from
              + " joined with "
              + hello.threads()
              + (hello.threads() == 1 ? " thread." : " threads."));
    } else if (message instanceof Message.Farewell) {
      gone(from);
    }
  }

  @Override
  public synchronized void gone(Peer peer) {
    workers.remove(peer);
    if (crew != null) {
      crew.gone(peer);
    }
  }

  @Override
  public synchronized void broke(String cause) {
    failure = cause;
    if (crew != null) {
      crew.broke(cause);
    }
  }
}
