package dev.patchwork.scenario.input;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.InputException;
import java.io.File;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses a scenario's texts, lets them include local files only, and traces values to them. */
final class HoconIncludes {
  private static final Pattern MARK = Pattern.compile("<text (\\d+)>(?:: (\\d+)(?:-\\d+)?)?");

  private final InputProblems problems;
  private final List<HoconDocument> all = new ArrayList<>();
  private final Deque<String> including = new ArrayDeque<>();
  private int includes;
  private int substitutions;
  private long size;

  /** A line of a document. */
  record Position(HoconDocument document, int index, int line) {}

  HoconIncludes(InputProblems problems) {
    this.problems = problems;
  }

  boolean substitutes() {
    return substitutions > 0;
  }

  /** Throws a ConfigException, which {@link #explain} can put in a user's terms. */
  ConfigObject parse(HoconDocument document) {
    substitutions += document.scan(problems);
    size += document.text().length();
    if (substitutions > InputLimits.SUBSTITUTIONS) {
      throw problems.fatal(
          document.where(0)
              + ": more substitutions than the limit of "
              + InputLimits.SUBSTITUTIONS);
    }
    if (size > InputLimits.SCENARIO_BYTES) {
      throw problems.fatal(
          document.where(0)
              + ": the scenario is larger than the limit of "
              + (InputLimits.SCENARIO_BYTES >> 20)
              + " MiB");
    }
    all.add(document);
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription("<text " + (all.size() - 1) + ">")
            .setIncluder(new LocalIncluder(document));
    int index = all.size() - 1;
    ConfigObject root = ConfigFactory.parseString(document.text(), options).root();
    List<HoconScan.Given> given = HoconScan.of(document, problems);
    if (all.size() - 1 > index) {
      given.forEach(value -> doubtIfIncludedOver(value, root, index));
    }
    return root;
  }

  /** A file's own keys are meant to override what it includes, but the later of the two wins. */
  private void doubtIfIncludedOver(HoconScan.Given given, ConfigObject root, int index) {
    ConfigValue value = root;
    try {
      for (String key : given.path()) {
        value = value instanceof ConfigObject block ? block.get(key) : null;
      }
      if (value != null
          && value.valueType() != ConfigValueType.LIST
          && position(value.origin()).index() > index) {
        HoconDocument own = all.get(index);
        problems.doubt(
            own.where(own.lineAt(given.offset()))
                + ": "
                + String.join(".", given.path())
                + " would be overridden by the file that is included after it; put the include first");
      }
    } catch (ConfigException.NotResolved e) {
      // A substitution builds on it.
    }
  }

  /** Elsewhere {@code ${?NAME}} reads the environment, so its author may count on that. */
  void warnOfEmptySubstitutions(ConfigObject resolved) {
    for (int i = 0; i < all.size() && substitutes(); i++) {
      HoconDocument document = all.get(i);
      boolean included = i > 0;
      document
          .optionalSubstitutions()
          .forEach(
              (path, line) -> {
                if (!has(resolved, path, included)) {
                  problems.warn(
                      document.where(line)
                          + ": ${?"
                          + path
                          + "} is left out, because the scenario has no such key and never reads"
                          + " the environment; pass a value with --set");
                }
              });
    }
  }

  /** A path in an included file may start at whichever block includes it. */
  private static boolean has(ConfigValue value, String path, boolean inAnyBlock) {
    if (value instanceof ConfigObject block) {
      return block.toConfig().hasPathOrNull(path)
          || (inAnyBlock && block.values().stream().anyMatch(inner -> has(inner, path, true)));
    }
    return false;
  }

  /** A merged value's position is that of its first part. */
  Position position(@Nullable ConfigOrigin origin) {
    Matcher mark = MARK.matcher(origin == null ? "" : origin.description());
    if (!mark.find()) {
      return new Position(all.get(0), 0, 0);
    }
    int index = Integer.parseInt(mark.group(1));
    int line = mark.group(2) == null ? 0 : Integer.parseInt(mark.group(2));
    return new Position(all.get(index), index, line);
  }

  InputException explain(ConfigException e) {
    Position at = position(e.origin());
    String message = MARK.matcher(String.valueOf(e.getMessage())).replaceAll("");
    return problems.fatal(
        at.document().where(at.line())
            + ": "
            + SyntaxAdvice.of(
                e, message.replaceFirst("^(merge of)?[:, ]+", ""), at.document().line(at.line())));
  }

  /** The library falls back on its own includer for each of these interfaces that is missing. */
  private final class LocalIncluder
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private final HoconDocument parent;

    LocalIncluder(HoconDocument parent) {
      this.parent = parent;
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      if (++includes > InputLimits.INCLUDES) {
        throw refuse(name, "more includes than the limit of " + InputLimits.INCLUDES);
      }
      InputFile file = read(name);
      Path path = file.path();
      String identity = path == null ? name : path.toAbsolutePath().normalize().toString();
      if (including.contains(identity)) {
        throw refuse(name, file.label() + " includes itself");
      }
      including.push(identity);
      InputFolder folder = path == null ? parent.folder() : InputFolder.OnDisk.around(path);
      ConfigObject included = parse(new HoconDocument(file.label(), file.text(), folder, false));
      including.pop();
      return included;
    }

    private InputFile read(String name) {
      String failure = null;
      for (String candidate : List.of(name, name + ".conf")) {
        try {
          return parent.folder().read(candidate, InputLimits.SCENARIO_BYTES);
        } catch (InputException e) {
          failure = failure == null ? e.getMessage() : failure;
        }
      }
      throw refuse(name, String.valueOf(failure));
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File file) {
      return include(context, file.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
      throw refuse("url(", "url(...) is refused; a scenario includes only local files");
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
      throw refuse(resource, "classpath(...) is refused; a scenario includes only local files");
    }

    private InputException refuse(String named, String cause) {
      List<String> lines = parent.text().lines().toList();
      int line = 0;
      for (int i = 0; i < lines.size() && line == 0; i++) {
        String text = lines.get(i).strip();
        line =
            text.contains("include") && text.contains(named) && !text.startsWith("#") ? i + 1 : 0;
      }
      return problems.fatal(parent.where(line) + ": include: " + cause);
    }
  }
}
