package dev.patchwork.cluster;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLSocket;
import org.slf4j.LoggerFactory;

/** Finds out why a driver that listens does not let this worker in, which Akka keeps to itself. */
final class HandshakeProbe {
  private static final long PAUSE_NANOS = 500_000_000;

  /** A driver that is just stopping breaks off a handshake too, but not this often in a row. */
  private static final int MOST_BROKEN = 4;

  private HandshakeProbe() {}

  /** Tries for as long as it is wanted. Empty if the two trust each other, or nobody answered. */
  static Optional<String> refusal(Endpoint driver, ClusterKeys keys, BooleanSupplier wanted) {
    int broken = 0;
    while (wanted.getAsBoolean()) {
      Socket plain = new Socket();
      try (plain) {
        plain.connect(new InetSocketAddress(driver.host(), driver.port()));
        try (SSLSocket socket =
            (SSLSocket)
                keys.context()
                    .getSocketFactory()
                    .createSocket(plain, driver.hostText(), driver.port(), true)) {
          socket.setEnabledProtocols(new String[] {ClusterKeys.PROTOCOL});
          socket.startHandshake();
        }
        return Optional.empty();
      } catch (IOException e) {
        LoggerFactory.getLogger(HandshakeProbe.class).debug("No handshake: {}", e.toString());
        boolean distrusts = e.getCause() instanceof CertificateException;
        if (distrusts || String.valueOf(e.getMessage()).matches(".*alert: .*(certificate|_ca).*")) {
          return Optional.of(mismatch(driver, keys, distrusts));
        }
        broken = plain.isConnected() ? broken + 1 : 0;
        if (broken == MOST_BROKEN) {
          return Optional.of(
              "what listens at "
                  + driver
                  + " breaks off the TLS handshake, so it is another program or an older"
                  + " Patchwork; check the port, and use the same jar for driver and workers");
        }
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    return Optional.empty();
  }

  private static String mismatch(Endpoint driver, ClusterKeys keys, boolean workerDistrusts) {
    if (keys.personal()) {
      return "the driver at "
          + driver
          + " does not have your key, "
          + keys.file()
          + ", so it is another user's or has a --key-store; start the worker as the driver's"
          + " user, choose another port for your own run, or give both sides the same --key-store"
          + " (see docs/cluster.md)";
    }
    return "the driver at "
        + driver
        + (workerDistrusts
            ? " has a certificate that --key-store " + keys.file() + " does not trust"
            : " does not trust the certificate in --key-store " + keys.file())
        + "; give both sides a copy of one key store (see docs/cluster.md)";
  }
}
