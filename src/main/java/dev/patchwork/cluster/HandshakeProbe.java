package dev.patchwork.cluster;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;

/** Finds out why a driver that listens does not let this worker in, which Akka keeps to itself. */
final class HandshakeProbe {
  private static final int TIMEOUT_MILLIS = 1500;

  private HandshakeProbe() {}

  /** The cause, if the driver or this worker rejects the other's certificate. */
  static Optional<String> refusal(Endpoint driver, Path keyStore, String password) {
    try (Socket plain = new Socket()) {
      plain.connect(new InetSocketAddress(driver.host(), driver.port()), TIMEOUT_MILLIS);
      plain.setSoTimeout(TIMEOUT_MILLIS);
      try (SSLSocket socket =
          (SSLSocket)
              context(keyStore, password)
                  .getSocketFactory()
                  .createSocket(plain, driver.hostText(), driver.port(), true)) {
        socket.startHandshake();
      }
      return Optional.empty();
    } catch (IOException | GeneralSecurityException e) {
      if (e.getCause() instanceof CertificateException) {
        return Optional.of(
            "the driver at "
                + driver
                + " has a certificate that --key-store "
                + keyStore
                + " does not trust");
      }
      // Anything else, such as a driver that is not up yet, may pass.
      return String.valueOf(e.getMessage())
              .matches("Received fatal alert: .*(certificate|unknown_ca).*")
          ? Optional.of(
              "the driver at "
                  + driver
                  + " does not trust the certificate in --key-store "
                  + keyStore)
          : Optional.empty();
    }
  }

  private static SSLContext context(Path keyStore, String password)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(keyStore.toFile(), password.toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, password.toCharArray());
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLSv1.2");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }
}
