package dev.patchwork.cluster;

import akka.actor.BootstrapSetup;
import akka.actor.setup.ActorSystemSetup;
import akka.remote.artery.tcp.SSLEngineProvider;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import com.typesafe.config.Config;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import scala.Option;

/**
 * Guards every connection of a node: no byte reaches Akka, or leaves it, until both ends have shown
 * a trusted key. No setting takes part, so none can weaken it or put a password in a log.
 */
final class MutualTls implements SSLEngineProvider {
  private static final int REMEMBERED = 32;
  private static final String[] CIPHERS = {
    "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384", "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384"
  };

  private final ClusterKeys keys;
  private final Deque<SSLEngine> latest = new ConcurrentLinkedDeque<>();

  MutualTls(ClusterKeys keys) {
    this.keys = keys;
  }

  /** What an actor system with these settings is made from. */
  ActorSystemSetup setup(Config config) {
    return ActorSystemSetup.create(
        BootstrapSetup.create(config), SSLEngineProviderSetup.create(system -> this));
  }

  /** Whether one of the latest connections was closed before it had agreed on a cipher. */
  boolean anyFailed() {
    return latest.stream()
        .anyMatch(
            engine ->
                engine.isInboundDone()
                    && engine.getSession().getCipherSuite().equals("SSL_NULL_WITH_NULL_NULL"));
  }

  @Override
  public SSLEngine createServerSSLEngine(String hostname, int port) {
    SSLEngine engine = engine(hostname, port, false);
    engine.setNeedClientAuth(true);
    latest.add(engine);
    if (latest.size() > REMEMBERED) {
      latest.poll();
    }
    return engine;
  }

  @Override
  public SSLEngine createClientSSLEngine(String hostname, int port) {
    return engine(hostname, port, true);
  }

  @Override
  public Option<Throwable> verifyClientSession(String hostname, SSLSession session) {
    return Option.empty();
  }

  @Override
  public Option<Throwable> verifyServerSession(String hostname, SSLSession session) {
    return Option.empty();
  }

  private SSLEngine engine(String hostname, int port, boolean client) {
    SSLEngine engine = keys.context().createSSLEngine(hostname, port);
    engine.setUseClientMode(client);
    engine.setEnabledProtocols(new String[] {ClusterKeys.PROTOCOL});
    engine.setEnabledCipherSuites(CIPHERS);
    return engine;
  }
}
