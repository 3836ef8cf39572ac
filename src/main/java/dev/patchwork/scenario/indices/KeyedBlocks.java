package dev.patchwork.scenario.indices;

import dev.patchwork.files.InputFile;
import dev.patchwork.model.plan.IndexedEntry;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes out the blocks whose keys are names, such as {@code parameters} or a {@code keep}. */
final class KeyedBlocks {
  private final ExpansionContext context;
  private final IndexBindings bindings;
  private final IndexExpansion.Tables tables;

  /**
   * A key by its place in the block, with its member if it has subscripts, and the indices that it
   * is repeated for.
   */
  private record Key(
      int rank,
      String text,
      ConfigNode value,
      Template.@Nullable Member member,
      List<Index> over) {}

  KeyedBlocks(ExpansionContext context, IndexExpansion.Tables tables) {
    this.context = context;
    this.tables = tables;
    bindings = context.bindings;
  }

  /** Declares the names of a block that defines them. */
  void declare(String name, ConfigNode block) {
    Set<String> general = new HashSet<>();
    for (Key key : keys(block)) {
      Template.Member member = key.member();
      if (member == null) {
        context.declared.add(key.text(), "", key.value());
        continue;
      }
      context.budget.write(key.value(), name, IndexBindings.combinations(key.over()), 0);
      // A key for fewer members only overrules a more general one.
      boolean overrules = general.contains(member.family());
      if (key.over().size() == member.subscripts().size() && !overrules) {
        general.add(member.family());
        setIndices(member);
      }
      context.forEach(
          key.over(),
          key.value(),
          () -> {
            String full = context.writer.name(member);
            context.declared.add(
                overrules ? context.declared.existing(member.family(), full) : full,
                member.family(),
                key.value());
          });
    }
  }

  void setIndices(Template.Member member) {
    context.declared.setIndices(
        member.family(),
        member.subscripts().stream()
            .map(subscript -> bindings.freeIn(List.of(subscript)))
            .map(free -> free.stream().filter(only -> free.size() == 1).findFirst())
            .toList());
  }

  /** The block written out. {@code name} is that of a top-level block, and otherwise empty. */
  ConfigNode expand(String name, ConfigNode block) {
    if (!block.isBlock()) {
      return context.formula(block);
    }
    Map<String, ConfigNode> written = new LinkedHashMap<>();
    Map<String, Key> givers = new HashMap<>();
    Map<String, Integer> ranks = new HashMap<>();
    List<Key> keys = keys(block);
    Map<String, Integer> overruled = overruled(keys);
    for (Key key : keys) {
      context.budget.write(
          key.value(),
          name.isEmpty() ? "the blocks of rules" : "the values of " + name,
          IndexBindings.combinations(key.over()),
          context.size(key.value()));
      Optional<List<ConfigNode>> listed = listed(name, key);
      List<String> names = new ArrayList<>();
      context.forEach(
          key.over(),
          key.value(),
          () -> {
            String full = target(key);
            Key rival = givers.put(full, key);
            ranks.putIfAbsent(full, key.rank());
            if (rival != null && rival.over().size() == key.over().size()) {
              throw context
                  .copy(key.value(), "")
                  .fatal("gives " + full + " a value, and so does \"" + rival.text() + "\"");
            }
            written.put(
                full,
                name.equals("sweep")
                        || overruled.getOrDefault(full, Integer.MAX_VALUE) < key.over().size()
                    ? key.value()
                    : context.formula(
                        listed.map(all -> all.get(names.size())).orElse(key.value())));
            names.add(full);
          });
      boolean indexed =
          key.member() != null
              || (ExpansionContext.isText(key.value())
                  && context.isIndexed(context.template(key.value().text(""), key.value())));
      if (indexed && !name.isEmpty()) {
        context.entries.add(
            new IndexedEntry(
                name, key.text() + " = " + HoconWriter.brief(key.value()), List.copyOf(names)));
      }
    }
    Map<String, ConfigNode> inOrder = new LinkedHashMap<>();
    written.entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> ranks.getOrDefault(entry.getKey(), 0)))
        .forEach(entry -> inOrder.put(entry.getKey(), entry.getValue()));
    return ConfigNode.ofBlock(block.path(), block.origin(), inOrder);
  }

  /**
   * The members that a more particular key gives their value, each with how many indices that key
   * has. The general formula need not make sense for them, as w[i - 1] does not for the first.
   */
  private Map<String, Integer> overruled(List<Key> keys) {
    Map<String, Integer> general = new HashMap<>();
    Map<String, Integer> overruled = new HashMap<>();
    for (Key key : keys) {
      Template.Member member = key.member();
      if (member != null
          && general.computeIfAbsent(member.family(), unused -> key.over().size())
              > key.over().size()) {
        context.forEach(
            key.over(), key.value(), () -> overruled.put(target(key), key.over().size()));
      }
    }
    return overruled;
  }

  private String target(Key key) {
    Template.Member member = key.member();
    return member == null
        ? key.text()
        : context.attempt(
            key.value(),
            key.text(),
            () -> context.declared.existing(member.family(), context.writer.name(member)));
  }

  /** A value for each combination, if the key has a list, a list of rows or a file. */
  private Optional<List<ConfigNode>> listed(String block, Key key) {
    ConfigNode value = key.value();
    if (block.equals("sweep") && !key.over().isEmpty()) {
      throw value.fatal(
          "cannot sweep a whole family; sweep one member, or a parameter that the family is defined through");
    }
    if (key.over().isEmpty() || ExpansionContext.isText(value)) {
      return Optional.empty();
    }
    if (value.isList()) {
      return Optional.of(flattened(value, key.over()));
    }
    if (block.isEmpty() || key.over().size() > 2) {
      throw value.fatal(
          "must be a formula or a list; a file can hold the values of one or two indices, in a top-level block");
    }
    InputFile file = tables.read(block, key.text(), value.only("file", "missing").get("file"));
    return Optional.of(ValueTable.read(file, value, key.over()));
  }

  private static List<ConfigNode> flattened(ConfigNode list, List<Index> over) {
    if (over.isEmpty()) {
      return List.of(list);
    }
    Index index = over.get(0);
    if (!list.isList() || list.items().size() != index.size()) {
      throw list.fatal(
          "must be a list of "
              + index.size()
              + (over.size() > 1 ? " rows" : " values")
              + ", one for each "
              + index.name()
              + (list.isList() ? ", but has " + list.items().size() : ""));
    }
    return list.items().stream()
        .flatMap(item -> flattened(item, over.subList(1, over.size())).stream())
        .toList();
  }

  /** The more general first, so that the more particular win. Otherwise they keep their order. */
  private List<Key> keys(ConfigNode block) {
    List<Key> keys = new ArrayList<>();
    for (Map.Entry<String, ConfigNode> entry : block.entries().entrySet()) {
      Template template = context.template(entry.getKey(), entry.getValue());
      Template.Member member = template.alone() instanceof Template.Member alone ? alone : null;
      keys.add(
          new Key(
              keys.size(),
              entry.getKey(),
              entry.getValue(),
              member,
              member == null ? List.of() : bindings.freeIn(List.of(template))));
    }
    keys.sort(Comparator.comparingInt(key -> -key.over().size()));
    return keys;
  }
}
