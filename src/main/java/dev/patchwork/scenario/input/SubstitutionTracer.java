package dev.patchwork.scenario.input;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds where parameters were copied, by resolving again with marked names for their values. */
final class SubstitutionTracer {
  /** A noncharacter, which no text has reason to hold. */
  private static final String MARK = "\uFDD0";

  private final Function<ConfigValue, ValueOrigin> origins;
  private final List<Substitution> found = new ArrayList<>();

  SubstitutionTracer(Function<ConfigValue, ValueOrigin> origins) {
    this.origins = origins;
  }

  /** The values of {@code root}, which was resolved from {@code written}, that hold a copy. */
  List<Substitution> trace(ConfigObject written, ConfigNode root, Set<String> parameters) {
    Map<String, String> marks = new HashMap<>();
    parameters.forEach(name -> marks.put(name, MARK + name + MARK));
    ConfigObject marked =
        ConfigValueFactory.fromMap(Map.of("parameters", marks))
            .withFallback(written)
            .toConfig()
            .resolve(ConfigResolveOptions.noSystem())
            .root();
    visit(root, marked, written);
    found.removeIf(copy -> parameters.stream().anyMatch(name -> defines(copy, name)));
    return found;
  }

  private static boolean defines(Substitution copy, String parameter) {
    return copy.at().path().equals("parameters." + parameter);
  }

  private void visit(ConfigNode node, @Nullable ConfigValue marked, ConfigValue written) {
    if (marked instanceof ConfigObject block && node.isBlock()) {
      node.entries().forEach((key, child) -> visit(child, block.get(key), inside(written, key)));
    } else if (marked instanceof ConfigList list && node.isList()) {
      for (int i = 0; i < Math.min(list.size(), node.items().size()); i++) {
        boolean plain = written instanceof ConfigList items && items.size() == list.size();
        visit(node.items().get(i), list.get(i), plain ? ((ConfigList) written).get(i) : written);
      }
    } else if (marked != null && marked.valueType() == ConfigValueType.STRING) {
      String text = String.valueOf(marked.unwrapped());
      if (text.contains(MARK) && !node.text("").contains(MARK)) {
        found.add(
            copy(ConfigNode.ofText(node.path(), origins.apply(written), node.text("")), text));
      }
    }
  }

  /** A key's value as written, or the substitution that it comes out of. */
  private static ConfigValue inside(ConfigValue written, String key) {
    try {
      ConfigValue child = written instanceof ConfigObject block ? block.get(key) : null;
      return child == null ? written : child;
    } catch (ConfigException.NotResolved e) {
      return written;
    }
  }

  private static Substitution copy(ConfigNode at, String marked) {
    List<String> texts = new ArrayList<>();
    List<String> parameters = new ArrayList<>();
    String[] parts = marked.split(MARK, -1);
    for (int i = 0; i < parts.length; i++) {
      (i % 2 == 0 ? texts : parameters).add(parts[i]);
    }
    return new Substitution(at, texts, parameters);
  }
}
