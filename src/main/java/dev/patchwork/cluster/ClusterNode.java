package dev.patchwork.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.Cluster;
import akka.cluster.UniqueAddress;
import com.typesafe.config.Config;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.DefaultSettings;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/**
 * This process as a member of the cluster, with a {@link ReliableLink} to each peer that it talks
 * to.
 */
final class ClusterNode implements MessageSender {
  /** Members must agree on this. It travels as a role, which every release can read. */
  static final String RELEASE =
      DefaultSettings.version()
          + " (protocol "
          + Integer.toHexString(ClusterMessage.CODEC.fingerprint())
          + ")";

  static final String RELEASE_ROLE = "release ";
  static final String DRIVER_ROLE = "driver";

  private static final String SYSTEM = "patchwork";
  private static final String SWITCHBOARD = "switchboard";

  private final ClusterAccess access;
  private final MutualTls tls;
  private final ActorSystem<Void> system;
  private final Peer self;
  private final Map<Peer, ReliableLink> links = new ConcurrentHashMap<>();

  /**
   * Hears from the cluster, one call at a time except for {@link #broke}. No call may take long.
   */
  interface Listener {
    void joined(Peer peer, boolean driver, String release);

    void received(Peer from, ClusterMessage message);

    /** Nothing more comes from this peer, or reaches it. */
    void gone(Peer peer);

    /** This node cannot go on. */
    void broke(String cause);
  }

  /** Opens the port. */
  ClusterNode(ClusterAccess access, Endpoint own, boolean driver) {
    this.access = access;
    tls = new MutualTls(access.keys());
    Config config =
        access.config(own, List.of(driver ? DRIVER_ROLE : "worker", RELEASE_ROLE + RELEASE));
    try {
      system = ActorSystem.create(Behaviors.empty(), SYSTEM, tls.setup(config));
    } catch (RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new RunFailure("cannot listen on " + own + ": " + cause.getMessage(), e);
    }
    self = peer(Cluster.get(system).selfUniqueAddress());
  }

  static Peer peer(UniqueAddress member) {
    Address address = member.address();
    return new Peer(
        address.getHost().orElseThrow(), address.getPort().orElseThrow(), member.longUid());
  }

  static Address address(Peer peer) {
    return new Address("akka", SYSTEM, peer.host(), peer.port());
  }

  /** Keeps trying to join the driver at this address. The driver itself founds the cluster. */
  void join(Endpoint driver, Listener listener) {
    system.systemActorOf(
        PacketReceiver.create(this, listener, access.failureTimeout()), SWITCHBOARD, Props.empty());
    system
        .getWhenTerminated()
        .whenComplete(
            (done, failure) ->
                listener.broke("this process was dropped from the cluster, or is out of memory"));
    Cluster.get(system)
        .joinSeedNodes(List.of(address(new Peer(driver.hostText(), driver.port(), 0))));
  }

  /** Whether somebody has lately tried to connect without a trusted key. */
  boolean refusedAny() {
    return tls.anyFailed();
  }

  Peer self() {
    return self;
  }

  ActorSystem<Void> system() {
    return system;
  }

  Map<Peer, ReliableLink> links() {
    return links;
  }

  ReliableLink link(Peer peer) {
    return links.computeIfAbsent(peer, this::connect);
  }

  @Override
  public void add(Peer to, ClusterMessage message) {
    link(to).add(ClusterMessage.CODEC.encode(message));
  }

  @Override
  public void flush(Peer to) {
    link(to).flush();
  }

  /** Sends one copy of a message, which may be large, to several peers. */
  void broadcast(Collection<Peer> to, ClusterMessage message) {
    byte[] bytes = ClusterMessage.CODEC.encode(message);
    for (Peer peer : to) {
      link(peer).add(bytes);
      flush(peer);
    }
  }

  /** Waits at most this long for these peers to have all their messages, then shuts down. */
  void close(Collection<Peer> peers, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    while (System.nanoTime() - deadline < 0
        && !peers.stream().allMatch(peer -> link(peer).settled())) {
      LockSupport.parkNanos(5_000_000);
    }
    for (ReliableLink link : links.values()) {
      link.acknowledge();
      LoggerFactory.getLogger(ClusterNode.class).debug(link.traffic());
    }
    system.terminate();
    system
        .getWhenTerminated()
        .thenApply(done -> true)
        .toCompletableFuture()
        .completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  private ReliableLink connect(Peer peer) {
    ActorRef<Packet> remote =
        ActorRefResolver.get(system).resolveActorRef(address(peer) + "/system/" + SWITCHBOARD);
    return new ReliableLink(self, peer, remote::tell);
  }
}
