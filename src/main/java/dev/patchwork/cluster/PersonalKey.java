package dev.patchwork.cluster;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.results.DurableFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** The key store that a user's processes on one machine share. It is made on first use. */
final class PersonalKey {
  /** No secret: the format needs one, and it is the folder's permissions that guard the key. */
  static final String PASSWORD = "patchwork";

  private static final String FOLDER = ".patchwork-key";
  private static final String FILE = "key.p12";

  private PersonalKey() {}

  static Path locate() {
    return locate(
        Path.of(System.getProperty("user.home")), Path.of(System.getProperty("java.io.tmpdir")));
  }

  /** In the home folder, unless there is none that can hold a private file, as in containers. */
  static Path locate(Path home, Path temporary) {
    // For a user without an account, Java's home folder is "?".
    return (home.isAbsolute() ? in(home, false) : Optional.<Path>empty())
        .or(() -> in(temporary, true))
        .orElseThrow(
            () ->
                new InputException(
                    "the key that keeps other users out of a run needs a private folder, and none"
                        + " can be made in "
                        + home
                        + " or "
                        + temporary
                        + "; give the driver and every worker --key-store FILE (see"
                        + " docs/cluster.md)"));
  }

  private static Optional<Path> in(Path parent, boolean shared) {
    Path draft = privateFolder(parent).orElse(null);
    if (draft == null) {
      return Optional.empty();
    }
    try {
      // Java has no other portable way to tell who this process is to the file system.
      UserPrincipal user = Files.getOwner(draft);
      Path folder =
          parent.resolve(FOLDER + (shared ? "-" + user.getName().replaceAll("\\W", "_") : ""));
      Path file = folder.resolve(FILE);
      if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS) || isEmpty(folder, user)) {
        generate(draft.resolve(FILE));
        publish(draft, folder);
      }
      for (Path path : List.of(folder, file)) {
        Optional<String> fault = FilePrivacy.fault(path, user);
        if (fault.isPresent()) {
          throw unfit(folder, path + " " + fault.get());
        }
      }
      return Optional.of(file);
    } catch (IOException e) {
      throw DurableFiles.failure("keep a key in", parent, e);
    } finally {
      DurableFiles.discard(draft.resolve(FILE));
      DurableFiles.discard(draft);
    }
  }

  static InputException unfit(Path folder, String cause) {
    return new InputException(
        "the key that keeps other users out of your runs cannot be used: "
            + cause
            + "; delete the folder "
            + folder
            + " and Patchwork makes a new key, or else use --key-store (see docs/cluster.md)");
  }

  /** A new folder, closed to others from its creation, if the parent allows one. */
  private static Optional<Path> privateFolder(Path parent) {
    try {
      Path folder = Files.createTempDirectory(parent, FOLDER + ".draft");
      if (FilePrivacy.fault(folder, Files.getOwner(folder)).isEmpty()) {
        return Optional.of(folder);
      }
      Files.delete(folder);
    } catch (IOException e) {
      LoggerFactory.getLogger(PersonalKey.class).debug("Cannot write to {}", parent, e);
    }
    return Optional.empty();
  }

  private static boolean isEmpty(Path folder, UserPrincipal user) throws IOException {
    return FilePrivacy.fault(folder, user).isEmpty() && Files.notExists(folder.resolve(FILE));
  }

  /** Only the JDK's keytool can make a certificate; its library cannot. */
  private static void generate(Path file) throws IOException {
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    ProcessBuilder command = new ProcessBuilder(keytool.toString(), "-keystore", file.toString());
    String options =
        "-genkeypair -storetype PKCS12 -keyalg EC -groupname secp256r1 -alias patchwork"
            + " -dname CN=patchwork -startdate -1d -validity 36500 -storepass:env ";
    command.command().addAll(List.of((options + ClusterAccess.PASSWORD).split(" ")));
    command.environment().put(ClusterAccess.PASSWORD, PASSWORD);
    try {
      Process process = command.redirectErrorStream(true).start();
      process.getOutputStream().close();
      String said = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(said.strip());
      }
    } catch (IOException e) {
      throw new RunFailure(
          "Java's keytool could not make the key that keeps other users out of a run ("
              + e.getMessage()
              + "); use a complete Java, or give the driver and every worker --key-store FILE",
          e);
    }
    if (FilePrivacy.hasModes(file)) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    }
  }

  /** A rename never replaces a folder that holds a file, so the first of several processes wins. */
  private static void publish(Path draft, Path folder) throws IOException {
    try {
      Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
        throw e;
      }
    }
  }
}
