package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;

class MutualTlsTest {
  /** A worker's port needs the same guard as the driver's. */
  @Test
  void trustingANodeIsNotEnoughToReachIt() throws Exception {
    Duration patience = Duration.ofMinutes(2);
    ClusterAccess access = new ClusterAccess(Optional.empty(), "", patience, patience);
    ClusterNode node =
        new ClusterNode(access, new Endpoint(InetAddress.getByName("127.0.0.1"), 0), false);
    try {
      assertThat(handshake(access.keys().context(), node.self())).contains("ECDHE", "GCM");
      SSLContext keyless = trustingOnly(access.keys().file());
      assertThatThrownBy(() -> handshake(keyless, node.self())).isInstanceOf(IOException.class);
    } finally {
      node.close(List.of(), Duration.ofSeconds(3));
    }
  }

  private static SSLContext trustingOnly(Path keyStore) throws Exception {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(keyStore.toFile(), PersonalKey.PASSWORD.toCharArray()));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  private static String handshake(SSLContext context, Peer node) throws IOException {
    try (SSLSocket socket =
        (SSLSocket) context.getSocketFactory().createSocket(node.host(), node.port())) {
      socket.startHandshake();
      return socket.getSession().getCipherSuite();
    }
  }
}
