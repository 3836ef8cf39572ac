package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.AbstractActor;
import akka.actor.ActorSystem;
import akka.actor.Deploy;
import akka.actor.Props;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.Cluster;
import akka.event.Logging;
import akka.remote.RemoteScope;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class RemoteDeploymentTest {
  private static final String ENABLE = "akka.remote.deployment.enable-allow-list";
  private static final String ALLOWED = "akka.remote.deployment.allowed-actor-classes";

  /** Tells its actor system that it has started. */
  public static final class Guest extends AbstractActor {
    @Override
    public Receive createReceive() {
      getContext().getSystem().getEventStream().publish("started");
      return emptyBehavior();
    }
  }

  private static final class Observer extends AbstractActor {
    private final CompletableFuture<String> outcome;

    Observer(CompletableFuture<String> outcome) {
      this.outcome = outcome;
    }

    @Override
    public Receive createReceive() {
      return receiveBuilder()
          .match(String.class, outcome::complete)
          .match(Logging.Error.class, error -> outcome.complete(error.cause().toString()))
          .build();
    }
  }

  @Test
  void aNodeRefusesAPeersActorWhateverItsUserHasSet() throws Exception {
    Map<String, String> properties =
        Map.of(ENABLE, "off", ALLOWED + ".0", Guest.class.getCanonicalName());
    Config config;
    try {
      properties.forEach(System::setProperty);
      ConfigFactory.invalidateCaches();
      config = nodeConfig();
    } finally {
      properties.keySet().forEach(System::clearProperty);
      ConfigFactory.invalidateCaches();
    }
    assertThat(deployOnto(config)).contains("NotAllowedClassRemoteDeploymentAttemptException");
  }

  @Test
  void withoutTheRestrictionTheSameActorStarts() throws Exception {
    assertThat(deployOnto(ConfigFactory.parseMap(Map.of(ENABLE, false)).withFallback(nodeConfig())))
        .isEqualTo("started");
  }

  private static ClusterAccess access() {
    Duration patience = Duration.ofMinutes(2);
    return new ClusterAccess(Optional.empty(), "", patience, patience);
  }

  private static ActorSystem start(String name, Config config) {
    return ActorSystem.create(name, new MutualTls(access().keys()).setup(config));
  }

  private static Config nodeConfig() {
    return access().config(new Endpoint(InetAddress.getLoopbackAddress(), 0), List.of());
  }

  private static String deployOnto(Config config) throws Exception {
    Config publishingErrors =
        ConfigFactory.parseString(
            "akka { use-slf4j = off, loggers = [], loglevel = ERROR,"
                + " logging-filter = akka.event.DefaultLoggingFilter }");
    ActorSystem node = start("node", publishingErrors.withFallback(config));
    Config deployingWithoutJoining =
        ConfigFactory.parseString(
            "akka { actor.provider = remote, remote.use-unsafe-remote-features-outside-cluster = on }");
    ActorSystem peer = start("peer", deployingWithoutJoining.withFallback(config));
    try {
      CompletableFuture<String> outcome = new CompletableFuture<>();
      var observer = node.actorOf(Props.create(Observer.class, () -> new Observer(outcome)));
      node.getEventStream().subscribe(observer, String.class);
      node.getEventStream().subscribe(observer, Logging.Error.class);
      Deploy onNode = new Deploy(new RemoteScope(Cluster.get(node).selfAddress()));
      peer.actorOf(Props.create(Guest.class).withDeploy(onNode));
      return outcome.get(1, TimeUnit.MINUTES);
    } finally {
      peer.terminate();
      node.terminate();
    }
  }
}
