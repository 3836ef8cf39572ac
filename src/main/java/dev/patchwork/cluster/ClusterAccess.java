package dev.patchwork.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.DefaultSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** On what terms a process takes part in a cluster: its keys and its patience. */
public final class ClusterAccess {
  /** The environment variable that holds the key store's password. */
  public static final String PASSWORD = "PATCHWORK_KEY_STORE_PASSWORD";

  private final ClusterKeys keys;
  private final Duration joinTimeout;
  private final Duration failureTimeout;

  /** Refuses a key store that cannot be used. Without one, the user's own key serves. */
  public ClusterAccess(
      Optional<Path> keyStore, String password, Duration joinTimeout, Duration failureTimeout) {
    keys =
        keyStore
            .map(file -> ClusterKeys.given(file, password))
            .orElseGet(() -> ClusterKeys.ofUser(PersonalKey.locate()));
    this.joinTimeout = joinTimeout;
    this.failureTimeout = failureTimeout;
  }

  /** Refuses an address that other machines can reach, unless the user has chosen the keys. */
  public void permit(Endpoint endpoint) {
    if (keys.personal() && !endpoint.host().isLoopbackAddress()) {
      throw new InputException(
          endpoint
              + " is not a loopback address, so it needs TLS with a key that the machines share: give the driver and every worker"
              + " --key-store FILE (docs/cluster.md shows how to make one)");
    }
  }

  Duration joinTimeout() {
    return joinTimeout;
  }

  Duration failureTimeout() {
    return failureTimeout;
  }

  ClusterKeys keys() {
    return keys;
  }

  /** What to try when the other side stays away. */
  String advice() {
    return "check that --listen and --join name the same address, and that "
        + (keys.personal()
            ? "one user has started both sides, without --key-store"
            : "each side's --key-store trusts the other's certificate")
        + "; --join-timeout waits longer";
  }

  /** The actor system's settings. No file or system property can overrule those made here. */
  Config config(Endpoint own, List<String> roles) {
    permit(own);
    Map<String, Object> fixed = new HashMap<>();
    fixed.put("actor.allow-java-serialization", false);
    // No peer may start an actor here. Untrusted mode would also stop the cluster's own messages.
    fixed.put("remote.deployment.enable-allow-list", true);
    fixed.put("remote.deployment.allowed-actor-classes", List.of());
    fixed.put("cluster.roles", roles);
    fixed.put("cluster.seed-nodes", List.of());
    Duration heartbeat = failureTimeout.dividedBy(5);
    fixed.put("cluster.failure-detector.heartbeat-interval", heartbeat);
    fixed.put(
        "cluster.failure-detector.acceptable-heartbeat-pause", failureTimeout.minus(heartbeat));
    fixed.put("remote.artery.enabled", true);
    fixed.put("remote.artery.transport", "tls-tcp");
    for (String address : List.of("canonical", "bind")) {
      fixed.put("remote.artery." + address + ".hostname", own.hostText());
    }
    fixed.put("remote.artery.canonical.port", own.port());
    return ConfigFactory.parseMap(fixed)
        .atKey("akka")
        .withFallback(DefaultSettings.load())
        .withFallback(ConfigFactory.parseResources(ClusterAccess.class, "cluster.conf"))
        .withFallback(ConfigFactory.defaultReference(ClusterAccess.class.getClassLoader()));
  }
}
