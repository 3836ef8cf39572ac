package dev.patchwork.cluster;

import dev.patchwork.model.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.X509Certificate;
import java.util.Collections;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * The key that a process shows, and the certificates that it trusts: those of one key store.
 *
 * @param personal true for the {@link PersonalKey}, and false for a {@code --key-store}
 */
record ClusterKeys(Path file, boolean personal, SSLContext context) {
  /** Under 1.3 a client would finish its handshake before it hears of being refused. */
  static final String PROTOCOL = "TLSv1.2";

  static ClusterKeys ofUser(Path file) {
    try {
      return new ClusterKeys(file, true, read(file, PersonalKey.PASSWORD));
    } catch (IOException | GeneralSecurityException e) {
      throw PersonalKey.unfit(
          file.resolveSibling(".").normalize(), file + " is damaged (" + e.getMessage() + ")");
    }
  }

  static ClusterKeys given(Path file, String password) {
    String place = "--key-store " + file + ": ";
    if (!Files.isRegularFile(file)) {
      throw new InputException(place + "no such file");
    }
    if (password.isEmpty()) {
      throw new InputException(
          place + "put its password in the environment variable " + ClusterAccess.PASSWORD);
    }
    try {
      return new ClusterKeys(file, false, read(file, password));
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException(
          place
              + "needs a PKCS12 file with a valid certificate, and its password in "
              + ClusterAccess.PASSWORD
              + " ("
              + e.getMessage()
              + ")");
    }
  }

  private static SSLContext read(Path file, String password)
      throws IOException, GeneralSecurityException {
    if (!Files.isRegularFile(file)) {
      throw new IOException("it is no file");
    }
    KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
    requireValidKey(store);
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, password.toCharArray());
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance(PROTOCOL);
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }

  private static void requireValidKey(KeyStore store) throws GeneralSecurityException {
    for (String alias : Collections.list(store.aliases())) {
      if (store.isKeyEntry(alias)
          && store.getCertificate(alias) instanceof X509Certificate certificate) {
        certificate.checkValidity();
        return;
      }
    }
    throw new KeyStoreException("it holds no private key");
  }
}
