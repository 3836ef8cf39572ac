package dev.patchwork.scenario.input;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.Location;
import dev.patchwork.files.MissingValues;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.model.InputException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A value in a scenario: a text, a list, a block of keys, or nothing. An accessor that finds the
 * wrong thing notes the problem and returns a stand-in, so that reading goes on.
 */
public final class ConfigNode {
  private final String path;
  private final ValueOrigin origin;
  private final @Nullable String text;
  private final @Nullable List<ConfigNode> items;
  private final @Nullable Map<String, ConfigNode> entries;

  private ConfigNode(
      String path,
      ValueOrigin origin,
      @Nullable String text,
      @Nullable List<ConfigNode> items,
      @Nullable Map<String, ConfigNode> entries) {
    this.path = path;
    this.origin = origin;
    this.text = text;
    this.items = items;
    this.entries = entries;
  }

  public static ConfigNode ofText(String path, ValueOrigin origin, String text) {
    return new ConfigNode(path, origin, text, null, null);
  }

  public static ConfigNode ofList(String path, ValueOrigin origin, List<ConfigNode> items) {
    return new ConfigNode(path, origin, null, List.copyOf(items), null);
  }

  public static ConfigNode ofBlock(
      String path, ValueOrigin origin, Map<String, ConfigNode> entries) {
    return new ConfigNode(path, origin, null, null, new LinkedHashMap<>(entries));
  }

  /** Such as "reactions[0].rate". */
  public String path() {
    return path;
  }

  public ValueOrigin origin() {
    return origin;
  }

  public boolean present() {
    return text != null || items != null || entries != null;
  }

  public boolean isList() {
    return items != null;
  }

  public boolean isBlock() {
    return entries != null;
  }

  public boolean is(String word) {
    return word.equalsIgnoreCase(text);
  }

  public void reject(String problem) {
    if (isFirstCopy("error")) {
      origin.problems().add(located(problem));
    }
  }

  /** See {@link InputProblems#doubt}. Reading goes on with the value as it stands. */
  public void doubt(String problem) {
    if (!origin.translated() && isFirstCopy("error")) {
      origin.problems().doubt(located(problem));
    }
  }

  public void warn(String remark) {
    if (isFirstCopy("warning")) {
      origin.problems().warn(located(remark));
    }
  }

  public InputException fatal(String problem) {
    return origin.problems().fatal(located(problem));
  }

  /** Of the copies that indices have made of a value, only the first to complain is heard. */
  private boolean isFirstCopy(String complaint) {
    int values = path.lastIndexOf(" (");
    return values < 0
        || origin.problems().isFirst(complaint + origin.where() + path.substring(0, values), path);
  }

  /** Its file, line and key. */
  public String where() {
    return origin.where() + (path.isEmpty() ? "" : ": " + path);
  }

  public Location location() {
    return new Location(where(), 0, origin.problems());
  }

  /** What this block's key {@code missing} lists. */
  public MissingValues missing() {
    List<String> texts =
        get("missing").items(100).stream().map(item -> item.text("").strip()).toList();
    return new MissingValues(
        texts.stream().filter(Cells::isNumber).mapToDouble(Cells::number).toArray(),
        Set.copyOf(texts),
        get("missing").present());
  }

  /** A file as a table with this block's missing values. */
  public TableFile table(InputFile file) {
    return new TableFile(file, origin.problems(), isBlock() ? missing() : MissingValues.NONE);
  }

  private String located(String problem) {
    return where() + ": " + problem;
  }

  public ConfigNode required() {
    if (!present()) {
      reject("is missing");
    }
    return this;
  }

  /** A block's value for a key, which may be absent. */
  public ConfigNode get(String key) {
    ConfigNode child = entries().get(key);
    return child != null ? child : new ConfigNode(pathOf(key), origin, null, null, null);
  }

  /** This block with one value replaced, or dropped if it is absent. */
  public ConfigNode with(String key, ConfigNode value) {
    Map<String, ConfigNode> changed = new LinkedHashMap<>(entries());
    changed.compute(key, (unused, old) -> value.present() ? value : null);
    return ofBlock(path, origin, changed);
  }

  public ConfigNode with(String key, String value) {
    return with(key, ofText(pathOf(key), origin, value));
  }

  /** Another text in this value's place. */
  public ConfigNode withText(String other) {
    return ofText(path, origin, other);
  }

  public ConfigNode without(String key) {
    return with(key, new ConfigNode(path, origin, null, null, null));
  }

  /** This tree with each single value replaced. */
  public ConfigNode mapTexts(UnaryOperator<ConfigNode> replace) {
    if (items != null) {
      return ofList(path, origin, items.stream().map(item -> item.mapTexts(replace)).toList());
    }
    if (entries == null) {
      return replace.apply(this);
    }
    Map<String, ConfigNode> changed = new LinkedHashMap<>(entries);
    changed.replaceAll((key, value) -> value.mapTexts(replace));
    return ofBlock(path, origin, changed);
  }

  private String pathOf(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  public Map<String, ConfigNode> entries() {
    if (entries == null && present()) {
      reject("must be a block such as { key = value }");
    }
    return entries == null ? Map.of() : Collections.unmodifiableMap(entries);
  }

  /** Refuses every key but these. */
  public ConfigNode only(String... keys) {
    List<String> known = List.of(keys);
    for (Map.Entry<String, ConfigNode> entry : entries().entrySet()) {
      if (!known.contains(entry.getKey())) {
        entry.getValue().reject(NameSuggestions.unknown("key", entry.getKey(), known));
      }
    }
    return this;
  }

  /** A list's items; a lone value counts as a list of one. */
  public List<ConfigNode> items() {
    if (items != null) {
      return items;
    }
    return present() ? List.of(this) : List.of();
  }

  public List<ConfigNode> items(int limit) {
    if (items().size() > limit) {
      throw fatal("has " + items().size() + " entries, more than the limit of " + limit);
    }
    return items();
  }

  public String text(String fallback) {
    if (text == null && present()) {
      reject("must be a single value, not a " + (isList() ? "list" : "block"));
    }
    return text == null ? fallback : text;
  }

  /** One of the given words, in any case. */
  public String choice(String fallback, List<String> words) {
    String word = text(fallback).toLowerCase(Locale.ROOT);
    if (word.equals(fallback) || words.contains(word)) {
      return word;
    }
    reject(NameSuggestions.unknown("value", text(fallback), words));
    return fallback;
  }

  public boolean flag() {
    String word = choice("false", List.of("true", "false", "yes", "no", "on", "off"));
    return List.of("true", "yes", "on").contains(word);
  }

  public long whole(long least, long most, long fallback) {
    OptionalLong value = Decimals.whole(text(Long.toString(fallback)).strip());
    if (value.isPresent() && value.getAsLong() >= least && value.getAsLong() <= most) {
      return value.getAsLong();
    }
    if (text != null) {
      reject("must be a whole number from " + least + " to " + most + ", not " + text);
    }
    return fallback;
  }

  /** The file that this value names. */
  public InputFile file(int limit) {
    String name = required().text("");
    if (name.isEmpty()) {
      throw fatal("must name a file");
    }
    try {
      return origin.folder().read(name, limit);
    } catch (InputException e) {
      throw fatal(String.valueOf(e.getMessage()));
    }
  }
}
