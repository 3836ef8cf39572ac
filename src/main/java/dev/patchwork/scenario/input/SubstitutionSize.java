package dev.patchwork.scenario.input;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Estimates a scenario's size after substitution, which the library would attempt at any cost. */
final class SubstitutionSize {
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{\\??([^}]*)}");
  private static final ConfigRenderOptions LAYERED =
      ConfigRenderOptions.concise().setComments(true);

  private final ConfigObject root;
  private final IdentityHashMap<ConfigValue, Double> sizes = new IdentityHashMap<>();

  private SubstitutionSize(ConfigObject root) {
    this.root = root;
  }

  /** In characters, roughly. */
  static double of(ConfigObject root) {
    return new SubstitutionSize(root).size(root);
  }

  /** NaN for a value that is still being measured, as when it refers to itself. */
  private double size(ConfigValue value) {
    Double known = sizes.putIfAbsent(value, Double.NaN);
    if (known != null) {
      return known;
    }
    double size = 1;
    try {
      if (value instanceof ConfigObject || value instanceof ConfigList) {
        for (ConfigValue child :
            value instanceof ConfigObject o ? o.values() : (ConfigList) value) {
          double part = size(child);
          size += Double.isNaN(part) ? 0 : part;
        }
      } else {
        size += String.valueOf(value.unwrapped()).length();
      }
    } catch (ConfigException.NotResolved e) {
      size = layers(value.render(LAYERED));
    }
    sizes.put(value, size);
    return size;
  }

  /** A key that is set several times has one layer for each, which may use those before it. */
  private double layers(String rendered) {
    double size = 0;
    for (String layer : rendered.split("# +unmerged value", -1)) {
      double added = 0;
      int copies = 0;
      Matcher reference = REFERENCE.matcher(layer);
      while (reference.find()) {
        double target = target(reference.group(1));
        copies += Double.isNaN(target) ? 1 : 0;
        added += Double.isNaN(target) ? 0 : target;
      }
      size = Math.max(1, copies) * size + added + layer.length();
    }
    return size;
  }

  /** A reference in an included file may drop any leading part of its path. */
  private double target(String reference) {
    List<String> path;
    try {
      path = ConfigUtil.splitPath(reference);
    } catch (ConfigException.BadPath e) {
      return 0;
    }
    for (int skip = 0; skip < path.size(); skip++) {
      ConfigValue found = find(path.subList(skip, path.size()));
      if (found != null) {
        return size(found);
      }
    }
    return 0;
  }

  /** The value at a path, or the unresolved value that it would lie in. */
  private @Nullable ConfigValue find(List<String> path) {
    ConfigValue value = root;
    for (String key : path) {
      try {
        value = value instanceof ConfigObject block ? block.get(key) : value;
      } catch (ConfigException.NotResolved e) {
        break;
      }
    }
    return value;
  }
}
