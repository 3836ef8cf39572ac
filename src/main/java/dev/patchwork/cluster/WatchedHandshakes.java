package dev.patchwork.cluster;

import akka.actor.ActorSystem;
import akka.remote.artery.tcp.ConfigSSLEngineProvider;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import javax.net.ssl.SSLEngine;

/** Akka's TLS, remembering whether a connection to this process has failed its handshake. */
public final class WatchedHandshakes extends ConfigSSLEngineProvider {
  private static final int REMEMBERED = 32;
  private static final Map<ActorSystem, Deque<SSLEngine>> LATEST =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Deque<SSLEngine> latest = new ConcurrentLinkedDeque<>();

  /** Called by Akka. */
  public WatchedHandshakes(ActorSystem system) {
    super(system);
    LATEST.put(system, latest);
  }

  @Override
  public SSLEngine createServerSSLEngine(String hostname, int port) {
    SSLEngine engine = super.createServerSSLEngine(hostname, port);
    latest.add(engine);
    if (latest.size() > REMEMBERED) {
      latest.poll();
    }
    return engine;
  }

  /** Whether one of the latest connections was closed before it had agreed on a cipher. */
  static boolean anyFailed(ActorSystem system) {
    return LATEST.getOrDefault(system, new ArrayDeque<>()).stream()
        .anyMatch(
            engine ->
                engine.isInboundDone()
                    && engine.getSession().getCipherSuite().equals("SSL_NULL_WITH_NULL_NULL"));
  }
}
