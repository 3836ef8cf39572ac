package dev.patchwork.cli.options;

import dev.patchwork.cluster.ClusterAccess;
import dev.patchwork.model.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that a driver and its workers have in common. */
public final class AccessOptions {
  private static final int JOIN_SECONDS = 60;
  private static final int FAILURE_SECONDS = 15;
  private static final int MOST_SECONDS = 1_000_000;

  @Option(
      names = "--key-store",
      paramLabel = "FILE",
      description =
          "A PKCS12 file with the key that admits workers. Any address but loopback needs one;"
              + " without it only your own user can join. Its password is read from "
              + ClusterAccess.PASSWORD
              + ".")
  private @Nullable Path keyStore;

  @Option(
      names = "--join-timeout",
      paramLabel = "SECONDS",
      description =
          "How long driver and workers wait for each other (default: " + JOIN_SECONDS + ").")
  private @Nullable Integer joinTimeout;

  @Option(
      names = "--failure-timeout",
      paramLabel = "SECONDS",
      description =
          "How long a machine may be silent before it counts as dead (default: "
              + FAILURE_SECONDS
              + ").")
  private @Nullable Integer failureTimeout;

  boolean given() {
    return keyStore != null || joinTimeout != null || failureTimeout != null;
  }

  public static int within(String option, int value, int most) {
    if (value < 1 || value > most) {
      throw new InputException(option + " must be from 1 to " + most + ", not " + value);
    }
    return value;
  }

  /** Apart, as picocli loads every class in the signatures of the options, even in a local run. */
  public final class Reading {
    public ClusterAccess access() {
      return new ClusterAccess(
          Optional.ofNullable(keyStore),
          Objects.requireNonNullElse(System.getenv(ClusterAccess.PASSWORD), ""),
          seconds("--join-timeout", Objects.requireNonNullElse(joinTimeout, JOIN_SECONDS)),
          seconds(
              "--failure-timeout", Objects.requireNonNullElse(failureTimeout, FAILURE_SECONDS)));
    }

    private static Duration seconds(String option, int value) {
      return Duration.ofSeconds(within(option, value, MOST_SECONDS));
    }
  }
}
