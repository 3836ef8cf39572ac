package dev.patchwork.model.plan;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import dev.patchwork.model.InputException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The settings in {@code application.conf}, under the user's own file and system properties. */
public final class DefaultSettings {
  private static final Config BUNDLED =
      ConfigFactory.parseResources(DefaultSettings.class, "/dev/patchwork/application.conf");

  private static final String VERSION = readVersion();

  private DefaultSettings() {}

  public static Config load() {
    try {
      Config config = ConfigFactory.systemProperties();
      String file = System.getProperty("config.file");
      if (file != null) {
        var required = ConfigParseOptions.defaults().setAllowMissing(false);
        config = config.withFallback(ConfigFactory.parseFile(new File(file), required));
      }
      return config.withFallback(BUNDLED).resolve();
    } catch (ConfigException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  /** This release's version. */
  public static String version() {
    return VERSION;
  }

  private static String readVersion() {
    try (InputStream in = DefaultSettings.class.getResourceAsStream("/dev/patchwork/version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
