package dev.patchwork.scenario;

import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.FormulaKeys;
import dev.patchwork.scenario.series.Calendars;
import dev.patchwork.scenario.series.DateText;
import dev.patchwork.scenario.series.SeriesFile;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The series' and the transfers' files, and the calendar that they share with the scenario. They
 * are opened ahead of all formulas, which may hold dates.
 */
final class TimedFiles {
  /** The keys, without places in lists, whose value is a point in time. */
  private static final Pattern INSTANT =
      Pattern.compile("run\\.(until|at)|interventions\\.at|invasion\\.burn-in");

  /** Those whose value is a span of time or another number. */
  private static final Pattern UNDATED =
      Pattern.compile(
          "run\\.(every|window|tolerance|max-count|(relative-)?precision)|output\\..*every|interventions\\.every|series\\.[^.]+\\.repeat|space\\.(size|within)|indices\\.[^.]+\\.(from|to)");

  final Map<String, SeriesFile> series = new LinkedHashMap<>();
  final Optional<TransferFile> transfers;
  final Calendars calendars;

  /** The parameters that are written with a date or a unit, and so are in the scenario's unit. */
  final Set<String> converted = new HashSet<>();

  TimedFiles(ConfigNode root, StoredInputs attachments) {
    root.get("series")
        .entries()
        .forEach(
            (name, node) -> {
              if (!node.isBlock()) {
                throw node.fatal("must be a block such as { file = \"rain.csv\", column = mm }");
              }
              node.only(
                  "file", "column", "columns", "missing", "between", "repeat", "start", "dates",
                  "gaps");
              series.put(
                  name, new SeriesFile(name, node, attachments.series(name, node.get("file"))));
            });
    ConfigNode moves = root.get("transfers");
    transfers =
        moves.present() ? Optional.of(new TransferFile(moves, attachments)) : Optional.empty();
    calendars =
        new Calendars(
            root.get("run").get("start"),
            Stream.concat(
                    series.values().stream().map(SeriesFile::dates),
                    transfers.stream().map(file -> file.when.dates()))
                .flatMap(Optional::stream)
                .toList(),
            TimeReader.unit(root.get("time-unit")));
  }

  /** The scenario with a time in place of each date. */
  ConfigNode counted(ConfigNode root) {
    Set<String> dates = new HashSet<>();
    for (String block : List.of("parameters", "sweep")) {
      root.get(block)
          .entries()
          .forEach(
              (name, value) ->
                  value.mapTexts(
                      node -> {
                        String text = node.text("");
                        if (DateText.mayHoldDate(text) && DateText.isIso(text)) {
                          dates.add(name);
                        }
                        if ((DateText.mayHoldDate(text) && DateText.holdsIso(text))
                            || UnitConversion.isAppliedIn(text)) {
                          converted.add(name);
                        }
                        return node;
                      }));
    }
    return root.mapTexts(
        node -> {
          if (dates.contains(node.text("")) && UNDATED.matcher(FormulaKeys.keyOf(node)).matches()) {
            node.doubt(node.text("") + " is a date, and this key takes no date");
          }
          if (!DateText.mayHoldDate(node.text(""))) {
            return node;
          }
          String key = FormulaKeys.keyOf(node);
          if (UNDATED.matcher(key).matches()) {
            return DateText.undated(node);
          }
          boolean instant = INSTANT.matcher(key).matches();
          return instant || key.matches("(sweep|design)\\..*") || FormulaKeys.holdsFormula(key)
              ? DateText.counted(node, calendars.axis(), calendars.lack(), instant)
              : node;
        });
  }

  /** The start of a file whose times are numbers. */
  static double start(ConfigNode key, ReaderContext context) {
    if (DateText.isIso(key.text(""))) {
      key.doubt(
          "is a date, but the file's times are numbers; give the number at which the run starts, and the date of time 0 as run.start");
    }
    double start =
        PlainNumber.read(
            context.numbers().fixed(DateText.isIso(key.text("")) ? key : DateText.undated(key)), 0);
    context.scope().slips.times().fileStartsAt(start, key);
    return start;
  }
}
