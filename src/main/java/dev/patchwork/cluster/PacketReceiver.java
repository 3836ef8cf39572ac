package dev.patchwork.cluster;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.Cluster;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import dev.patchwork.actors.ActorSupport;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Receives a node's packets, keeps its links' time, and tells who has come and gone. */
final class PacketReceiver extends AbstractBehavior<Object> {
  /** A link may be stuck for this many failure time-outs while its peer's heart still beats. */
  private static final int STUCK = 3;

  private enum Tick {
    TICK
  }

  private final ClusterNode node;
  private final ClusterNode.Listener listener;
  private final Duration stuck;
  private final Cluster cluster;
  private final Set<Peer> members = new HashSet<>();
  private final Set<Peer> drivers = new HashSet<>();

  private PacketReceiver(
      ActorContext<Object> context,
      ClusterNode node,
      ClusterNode.Listener listener,
      Duration failureTimeout) {
    super(context);
    this.node = node;
    this.listener = listener;
    stuck = failureTimeout.multipliedBy(STUCK);
    cluster = Cluster.get(context.getSystem());
    cluster.subscribe(
        Adapter.toClassic(context.getSelf()),
        ClusterEvent.initialStateAsEvents(),
        ClusterEvent.MemberEvent.class);
  }

  static Behavior<Object> create(
      ClusterNode node, ClusterNode.Listener listener, Duration failureTimeout) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(Tick.TICK, ReliableLink.TICK);
          return Behaviors.setup(
              context -> new PacketReceiver(context, node, listener, failureTimeout));
        });
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(Packet.class, packet -> guarded(() -> onPacket(packet)))
        .onMessage(Tick.class, tick -> guarded(this::onTick))
        .onMessage(ClusterEvent.MemberEvent.class, event -> guarded(() -> onMember(event.member())))
        .build();
  }

  /** After a failure a message may be missing, so nothing more is handed on. */
  private Behavior<Object> guarded(Runnable handler) {
    try {
      handler.run();
      return this;
    } catch (RuntimeException | VirtualMachineError e) {
      listener.broke(ActorSupport.explain(e));
      return Behaviors.ignore();
    }
  }

  private void onPacket(Packet packet) {
    if (packet.to() == node.self().uid()) {
      for (byte[] message : node.link(packet.from()).receive(packet)) {
        listener.received(packet.from(), ClusterMessage.CODEC.decode(message));
      }
    }
  }

  private void onTick() {
    for (Map.Entry<Peer, ReliableLink> link : node.links().entrySet()) {
      if (link.getValue().tick().compareTo(stuck) > 0) {
        expel(link.getKey());
      }
    }
    // Only the driver judges workers by their heartbeats, and they judge only the driver.
    for (Peer peer : List.copyOf(drivers.contains(node.self()) ? members : drivers)) {
      if (!cluster.failureDetector().isAvailable(ClusterNode.address(peer))) {
        expel(peer);
      }
    }
  }

  private void onMember(Member member) {
    Peer peer = ClusterNode.peer(member.uniqueAddress());
    if (member.status().equals(MemberStatus.down())
        || member.status().equals(MemberStatus.removed())) {
      forget(peer);
    } else if (members.add(peer)) {
      boolean driver = member.hasRole(ClusterNode.DRIVER_ROLE);
      if (driver) {
        drivers.add(peer);
      }
      listener.joined(
          peer,
          driver,
          member.getRoles().stream()
              .filter(role -> role.startsWith(ClusterNode.RELEASE_ROLE))
              .map(role -> role.substring(ClusterNode.RELEASE_ROLE.length()))
              .findAny()
              .orElse("unknown"));
    }
  }

  private void expel(Peer peer) {
    if (!drivers.contains(peer)) {
      cluster.down(ClusterNode.address(peer));
    }
    forget(peer);
  }

  private void forget(Peer peer) {
    members.remove(peer);
    drivers.remove(peer);
    if (node.link(peer).close()) {
      listener.gone(peer);
    }
  }
}
