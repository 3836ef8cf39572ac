package dev.patchwork.scenario.indices;

import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.plan.IndexedEntry;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes out the lists of entries, such as {@code reactions}: one for each combination of indices.
 */
final class RepeatedEntries {
  /** In the order in which indices count as mentioned. */
  private static final List<String> FORMULAS =
      List.of("equation", "when", "where", "rate", "propensity", "b", "c", "d");

  private static final List<String> TIMES = List.of("at", "every");
  private static final List<String> BLOCKS = List.of("set", "keep", "initial", "parameters");

  private static final Pattern BRACKETED = Pattern.compile("[\\p{L}\\d_]+\\[[^\\[\\]]+]");

  private final ExpansionContext context;
  private final IndexBindings bindings;
  private final KeyedBlocks blocks;

  RepeatedEntries(ExpansionContext context, KeyedBlocks blocks) {
    this.context = context;
    this.blocks = blocks;
    bindings = context.bindings;
  }

  ConfigNode expand(String name, ConfigNode list) {
    List<ConfigNode> written = new ArrayList<>();
    Set<String> madeUp = new HashSet<>();
    for (ConfigNode item : list.items()) {
      List<Template> all = new ArrayList<>();
      List<Index> over = repeatedFor(item, all);
      if (all.stream().noneMatch(context::isIndexed) && !item.get("only").present()) {
        written.add(item.isBlock() ? copy(item, "") : item);
        continue;
      }
      if (!item.get("only").present()) {
        context.budget.check(item, name, IndexBindings.combinations(over));
      }
      BitSet kept = kept(item, over);
      context.budget.write(
          item,
          name,
          kept.cardinality(),
          FORMULAS.stream().mapToDouble(key -> context.size(item.get(key))).sum());
      if (kept.isEmpty()) {
        item.get("only").warn("holds for no values of the indices, so the entry is left out");
      }
      warnOfStrayIndex(item, over);
      int first = written.size();
      int[] combination = {0};
      String stem = stem(name, item, madeUp);
      context.forEach(
          over,
          item,
          () -> {
            if (kept.get(combination[0]++)) {
              written.add(copy(item, stem.isEmpty() ? "" : name(item, stem, over)));
            }
          });
      List<String> places =
          IntStream.range(first, written.size()).mapToObj(Integer::toString).toList();
      context.entries.add(new IndexedEntry(name, HoconWriter.brief(item), places));
    }
    return list.present() ? ConfigNode.ofList(list.path(), list.origin(), written) : list;
  }

  /** An index that only the keys of an inner block name repeats those keys, and not the entry. */
  private List<Index> repeatedFor(ConfigNode item, List<Template> all) {
    List<Template> outer = new ArrayList<>();
    if (named(item) != null) {
      outer.add(template(item.get("name")));
    }
    FORMULAS.stream()
        .map(item::get)
        .filter(ExpansionContext::isText)
        .forEach(node -> outer.add(template(node)));
    TIMES.stream()
        .flatMap(key -> item.get(key).items().stream())
        .filter(this::isIndexedTime)
        .forEach(node -> outer.add(template(node)));
    if (item.get("only").present()) {
      outer.add(template(item.get("only")));
    }
    all.addAll(outer);
    Set<Index> over = new LinkedHashSet<>(bindings.freeIn(outer));
    for (String block : BLOCKS) {
      item.get(block)
          .entries()
          .forEach(
              (key, value) -> {
                List<Template> inValue =
                    ExpansionContext.isText(value) ? List.of(template(value)) : List.of();
                List<Template> inKey = List.of(context.template(key, value));
                bindings.freeIn(inValue).stream()
                    .filter(index -> !bindings.freeIn(inKey).contains(index))
                    .forEach(over::add);
                all.addAll(inValue);
                all.addAll(inKey);
              });
    }
    return List.copyOf(over);
  }

  /** As in sum(a[i, j] * X[j] for i), which was most likely meant to run over j. */
  private void warnOfStrayIndex(ConfigNode item, List<Index> over) {
    for (ConfigNode law : List.of(item.get("rate"), item.get("propensity"))) {
      if (ExpansionContext.isText(law) && template(law).hasSum() && named(item) == null) {
        List<Index> meant =
            bindings.freeIn(List.of(template(item.get("equation")), template(item.get("only"))));
        over.stream()
            .filter(index -> !meant.contains(index))
            .findFirst()
            .ifPresent(
                index ->
                    law.warn(
                        "mentions "
                            + index.name()
                            + ", which neither the equation nor a sum does, so the same reaction is repeated for each "
                            + index.name()));
      }
    }
  }

  /** The combinations for which {@code only} holds, by their order. */
  private BitSet kept(ConfigNode item, List<Index> over) {
    double combinations = IndexBindings.combinations(over);
    ConfigNode only = item.get("only");
    context.budget.test(
        item,
        only.present() && template(only).hasSum()
            ? combinations * context.size(only)
            : combinations);
    BitSet kept = new BitSet();
    if (!only.present()) {
      kept.set(0, (int) combinations);
      return kept;
    }
    Template condition = template(only);
    String text = only.text("1");
    int[] combination = {0};
    context.forEach(
        over,
        item,
        () -> {
          double holds = context.attempt(only, text, () -> context.writer.value(condition));
          if (Double.isNaN(holds)) {
            throw context.copy(only, "").fatal("is undefined");
          }
          kept.set(combination[0]++, holds != 0);
        });
    return kept;
  }

  /** What its copies are named after, or nothing if each is named by its own text. */
  private String stem(String list, ConfigNode item, Set<String> madeUp) {
    if (item.get("name").present()) {
      return item.get("name").text("");
    }
    StringJoiner words = new StringJoiner(" ");
    if (list.equals("outcomes")
        && ExpansionContext.isText(item.get("when"))
        && template(item.get("when")).hasSum()) {
      words.add(InputProblems.printable(item.get("when").text("")));
    }
    if (list.equals("interventions")) {
      words.add(EntryNames.effect(item));
    }
    String stem = words.toString();
    for (int number = 2; !stem.isEmpty() && !madeUp.add(stem); number++) {
      stem = words + " (" + number + ")";
    }
    return stem;
  }

  private String name(ConfigNode item, String stem, List<Index> over) throws SyntaxException {
    Template.Member member = named(item);
    if (member == null) {
      return stem + bindings.suffix(over);
    }
    Set<String> mentioned = new HashSet<>();
    template(item.get("name")).addFreeNames(mentioned);
    return context.writer.name(member)
        + bindings.suffix(
            over.stream().filter(index -> !mentioned.contains(index.name())).toList());
  }

  /** The entry's name, if that has subscripts. Any other name is plain text. */
  Template.@Nullable Member named(ConfigNode item) {
    ConfigNode name = item.get("name");
    boolean bracketed = ExpansionContext.isText(name) && BRACKETED.matcher(name.text("")).matches();
    return bracketed && template(name).alone() instanceof Template.Member member ? member : null;
  }

  private ConfigNode copy(ConfigNode item, String name) {
    Map<String, ConfigNode> entries = new LinkedHashMap<>(item.entries());
    entries.remove("only");
    entries.replaceAll(
        (key, value) -> {
          if (BLOCKS.contains(key)) {
            return blocks.expand("", value);
          }
          return FORMULAS.contains(key)
              ? context.formula(value)
              : TIMES.contains(key) ? value.mapTexts(this::time) : value;
        });
    if (!name.isEmpty()) {
      entries.put("name", context.copy(item.get("name"), name));
    }
    return ConfigNode.ofBlock(item.path() + bindings.describe(), item.origin(), entries);
  }

  private ConfigNode time(ConfigNode node) {
    return isIndexedTime(node) ? context.formula(node) : node;
  }

  private boolean isIndexedTime(ConfigNode node) {
    return ExpansionContext.isText(node)
        && !Decimals.WITH_UNIT.matcher(node.text("").strip()).matches()
        && context.isIndexed(template(node));
  }

  private Template template(ConfigNode node) {
    return context.template(node.text("1"), node);
  }
}
