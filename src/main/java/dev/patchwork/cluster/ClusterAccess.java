package dev.patchwork.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.patchwork.model.DefaultSettings;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** On what terms a process takes part in a cluster: its keys and its patience. */
public final class ClusterAccess {
  /** The environment variable that holds the key store's password. */
  public static final String PASSWORD = "PATCHWORK_KEY_STORE_PASSWORD";

  private final Optional<Path> keyStore;
  private final String password;
  private final Duration joinTimeout;
  private final Duration failureTimeout;

  /** Refuses a key store that cannot be used. Without one, there is no TLS. */
  public ClusterAccess(
      Optional<Path> keyStore, String password, Duration joinTimeout, Duration failureTimeout) {
    this.keyStore = keyStore;
    this.password = password;
    this.joinTimeout = joinTimeout;
    this.failureTimeout = failureTimeout;
    keyStore.ifPresent(file -> verify(file, password));
  }

  /** Refuses an address that other machines can reach, unless TLS guards it. */
  public void permit(Endpoint endpoint) {
    if (keyStore.isEmpty() && !endpoint.host().isLoopbackAddress()) {
      throw new InputException(
          endpoint
              + " is not a loopback address, so it needs TLS: give the driver and every worker"
              + " --key-store FILE (docs/cluster.md shows how to make one)");
    }
  }

  Duration joinTimeout() {
    return joinTimeout;
  }

  Duration failureTimeout() {
    return failureTimeout;
  }

  /** Fails if the driver and this worker do not trust each other. */
  void requireTrust(Endpoint driver) {
    keyStore
        .flatMap(file -> HandshakeProbe.refusal(driver, file, password))
        .ifPresent(
            cause -> {
              throw new RunFailure(
                  cause + "; give both sides a copy of one key store (see docs/cluster.md)");
            });
  }

  /** What to try when the other side stays away. */
  String advice() {
    return "check that --listen and --join name the same address, and that "
        + (keyStore.isPresent()
            ? "each side's --key-store trusts the other's certificate"
            : "both sides or neither have a --key-store")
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
    fixed.put("remote.artery.transport", keyStore.isPresent() ? "tls-tcp" : "tcp");
    for (String address : List.of("canonical", "bind")) {
      fixed.put("remote.artery." + address + ".hostname", own.hostText());
    }
    fixed.put("remote.artery.canonical.port", own.port());
    if (keyStore.isPresent()) {
      fixed.put("remote.artery.ssl.ssl-engine-provider", WatchedHandshakes.class.getName());
      String tls = "remote.artery.ssl.config-ssl-engine.";
      fixed.put(tls + "require-mutual-authentication", true);
      fixed.put(tls + "key-password", password);
      for (String store : List.of("key-store", "trust-store")) {
        fixed.put(tls + store, keyStore.get().toString());
        fixed.put(tls + store + "-password", password);
      }
    }
    return ConfigFactory.parseMap(fixed)
        .atKey("akka")
        .withFallback(DefaultSettings.load())
        .withFallback(ConfigFactory.parseResources(ClusterAccess.class, "cluster.conf"))
        .withFallback(ConfigFactory.defaultReference(ClusterAccess.class.getClassLoader()));
  }

  private static void verify(Path file, String password) {
    String place = "--key-store " + file + ": ";
    if (!Files.isRegularFile(file)) {
      throw new InputException(place + "no such file");
    }
    if (password.isEmpty()) {
      throw new InputException(place + "put its password in the environment variable " + PASSWORD);
    }
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (store.getKey(alias, password.toCharArray()) != null
            && store.getCertificate(alias) instanceof X509Certificate certificate) {
          certificate.checkValidity();
          return;
        }
      }
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException(
          place
              + "needs a PKCS12 file with a valid certificate, and its password in "
              + PASSWORD
              + " ("
              + e.getMessage()
              + ")");
    }
    throw new InputException(place + "it holds no private key");
  }
}
