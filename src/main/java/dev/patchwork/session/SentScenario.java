package dev.patchwork.session;

import com.typesafe.config.ConfigUtil;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.scenario.input.ConfigNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a request's scenario and settings as HOCON. Every text is quoted, so none can act as
 * syntax.
 */
public final class SentScenario {
  private static final String NAME = "scenario";

  /** The keys that name a file, and those that are blocks with a key {@code file}. */
  private static final Pattern FILE =
      Pattern.compile("design|transfers|space\\.(table|edges|matrix)|.*\\.file");

  private static final Pattern FILE_BLOCK = Pattern.compile("series\\..*|.*]");

  /** The lists of blocks, which a data frame gives with a row for each. */
  private static final Pattern BLOCKS =
      Pattern.compile("(environment\\.)?reactions|outcomes|interventions|patches|lottery\\.types");

  /** Where rows are matched by their labels, also if those are numbers. */
  private static final Pattern MATCHED =
      Pattern.compile("space\\.matrix|(?!sweep\\.).*](\\.file)?");

  /** The lists of values, whose labels mean nothing. */
  private static final Pattern VALUES =
      Pattern.compile("(sweep|indices)\\..*|(.*\\.)?(species|at|types|size|events)");

  /** The keys that take numbers without a unit. Elsewhere a time span keeps its own. */
  private static final Pattern UNITLESS =
      Pattern.compile("(parameters|sweep)\\..*|(series\\..*|transfers)\\.start");

  private static final Pattern DOT_OUTSIDE_BRACKETS = Pattern.compile("\\.(?![^\\[]*])");

  private final Request request;
  private final FrameFiles frames;
  private final BiFunction<String, SentValue.Span, SentValue> spans;

  public SentScenario(Request request, FrameFiles frames) {
    this(request, frames, new SpanConversion(() -> keys(request, frames))::number);
  }

  private SentScenario(
      Request request, FrameFiles frames, BiFunction<String, SentValue.Span, SentValue> spans) {
    this.request = request;
    this.frames = frames;
    this.spans = spans;
  }

  /** A first reading, with the spans unconverted, since it is the one that finds their unit. */
  private static ConfigNode keys(Request request, FrameFiles frames) {
    SentScenario first = new SentScenario(request, frames, (key, span) -> span);
    return request.get("scenario") instanceof SentValue.Keys keys
        ? SpanConversion.keysOf(NAME, first.block("", keys), first.overrides())
        : SpanConversion.keysOf(request.path("scenario"), first.overrides());
  }

  public Scenario load() {
    List<String> overrides = overrides();
    if (request.get("scenario") instanceof SentValue.Keys keys) {
      return ScenarioLoader.loadText(NAME, block("", keys), Path.of(""), overrides);
    }
    if (!(request.get("scenario") instanceof SentValue.Text)) {
      throw new InputException(
          "a scenario is a file's path, a bundled scenario's name, or a dict or named list of keys");
    }
    return ScenarioLoader.loadFileOrExample(request.path("scenario"), overrides);
  }

  /** Each of the form KEY=VALUE. */
  public List<String> overrides() {
    List<Map.Entry<String, SentValue>> settings = new ArrayList<>();
    if (request.get("set") instanceof SentValue.Keys keys) {
      settings.addAll(keys.entries());
    } else if (!request.get("set").items().isEmpty()) {
      throw new InputException("set must be a dict or named list of keys and their values");
    }
    request
        .optional("seed")
        .ifPresent(seed -> settings.add(Map.entry("run.seed", request.get("seed"))));
    request
        .optional("threads")
        .ifPresent(threads -> settings.add(Map.entry("engine.threads", request.get("threads"))));
    return settings.stream().map(setting -> field("", setting)).toList();
  }

  /** Without the lines and the HOCON that its user has never seen. */
  public static String explained(String message) {
    return message
        .replaceAll("(?m)^" + NAME + ":[0-9]+: ", NAME + ": ")
        .replaceAll("(?m)^--set ([^=\n]*)=.*?: (?=\\1\\b)", "set ")
        .replaceAll("(?m)^--set ", "set ")
        .replaceAll("(?<=^|\\s)--(?=(overwrite|point|patch|until|kind|name|set|critical)\\b)", "");
  }

  /** A line for each key, since that is how the reader knows their order. */
  private String block(String path, SentValue.Keys keys) {
    return keys.entries().stream()
        .map(entry -> field(path, entry))
        .collect(Collectors.joining("\n", "{", "}"));
  }

  private String field(String parent, Map.Entry<String, SentValue> entry) {
    if (entry.getKey().isBlank()) {
      throw new InputException(
          (parent.isEmpty() ? "" : parent + ": ") + "every value needs a name");
    }
    return Stream.of(DOT_OUTSIDE_BRACKETS.split(entry.getKey(), -1))
            .map(
                key ->
                    key.matches("(?!include$)[A-Za-z][\\w-]*") ? key : ConfigUtil.quoteString(key))
            .collect(Collectors.joining("."))
        + "="
        + value(
            parent.isEmpty() ? entry.getKey() : parent + "." + entry.getKey(), entry.getValue());
  }

  private SentValue unitless(String path, SentValue value) {
    return value instanceof SentValue.Span span ? spans.apply(path, span) : value;
  }

  private String value(String path, SentValue value) {
    if (value instanceof SentValue.Keys keys) {
      return block(path, keys);
    }
    if (value instanceof SentValue.Frame frame) {
      return frame(path, frame);
    }
    if (value instanceof SentValue.Labelled labelled) {
      return value(path, meant(path, labelled));
    }
    if (value instanceof SentValue.Items list) {
      return path.matches("space\\.(matrix|edges)")
          ? frame(path, bare(path, list))
          : list.items().stream()
              .map(item -> value(path, item))
              .collect(Collectors.joining(",", "[", "]"));
    }
    if (value instanceof SentValue.Span) {
      return UNITLESS.matcher(path).matches()
          ? unitless(path, value).typed(path)
          : ConfigUtil.quoteString(value.typed(path));
    }
    if (value instanceof SentValue.Numeral number && number.rounded() && path.equals("run.seed")) {
      throw new InputException(
          "run.seed: a floating-point number as large as "
              + number.text()
              + " has lost its last digits; give the seed as text");
    }
    return value instanceof SentValue.Missing
        ? "null"
        : value instanceof SentValue.Text text
            ? ConfigUtil.quoteString(text.text())
            : value.typed(path);
  }

  /** What labelled values stand for under a key. */
  private static SentValue meant(String path, SentValue.Labelled given) {
    List<List<SentValue>> rows =
        IntStream.range(0, given.values().size())
            .mapToObj(i -> List.of(given.labels().get(i), given.values().get(i)))
            .toList();
    if (MATCHED.matcher(path).matches()) {
      return new SentValue.Frame(
          List.of("value"), given.labels(), given.values().stream().map(List::of).toList());
    }
    boolean numbered =
        given.labels().stream()
            .allMatch(
                label -> label instanceof SentValue.Numeral || label instanceof SentValue.Span);
    if (path.matches("series\\.[^.]*(\\.file)?")
        && !given.labels().contains(new SentValue.Text("file"))) {
      return new SentValue.Frame(List.of(numbered ? "time" : "date", "value"), List.of(), rows);
    }
    if (numbered
        || (VALUES.matcher(path).matches()
            && !given.labels().contains(new SentValue.Text("from")))) {
      return new SentValue.Items(given.values());
    }
    return new SentValue.Keys(
        rows.stream().map(row -> Map.entry(row.get(0).typed(path), row.get(1))).toList());
  }

  private String frame(String path, SentValue.Frame given) {
    // Elsewhere, numbers as labels are only what sorting or filtering has left.
    boolean named =
        MATCHED.matcher(path).matches()
            || !given.labels().stream().allMatch(SentValue.Numeral.class::isInstance);
    SentValue.Frame frame =
        named ? given : new SentValue.Frame(given.header(), List.of(), given.rows());
    if (BLOCKS.matcher(path).matches()) {
      return value(
          path,
          new SentValue.Items(
              IntStream.range(0, frame.rows().size())
                  .mapToObj(row -> entry(path, frame, row))
                  .toList()));
    }
    boolean direct = FILE.matcher(path).matches();
    if (!direct && !FILE_BLOCK.matcher(path).matches()) {
      throw new InputException(
          path
              + ": takes no data frame; design, space.table, space.edges, space.matrix, transfers, a series and a key with indices do");
    }
    String file =
        ConfigUtil.quoteString(frames.write(path, frame, cell -> unitless(path, cell)).toString());
    return direct ? file : "{file=" + file + "}";
  }

  private static SentValue entry(String path, SentValue.Frame frame, int row) {
    List<Map.Entry<String, SentValue>> keys = new ArrayList<>();
    if (!frame.labels().isEmpty() && !frame.header().contains("name") && !path.equals("patches")) {
      keys.add(Map.entry("name", frame.labels().get(row)));
    }
    for (int column = 0; column < frame.header().size(); column++) {
      keys.add(Map.entry(frame.header().get(column), frame.rows().get(row).get(column)));
    }
    return new SentValue.Keys(keys);
  }

  /** A matrix gets the column names that R makes up, which stand for none. */
  private static SentValue.Frame bare(String path, SentValue.Items given) {
    List<List<SentValue>> rows = given.items().stream().map(SentValue::items).toList();
    int named = path.equals("space.matrix") && !rows.isEmpty() ? rows.get(0).size() : 0;
    return new SentValue.Frame(
        IntStream.rangeClosed(1, named).mapToObj(column -> "V" + column).toList(), List.of(), rows);
  }
}
