package dev.patchwork.scenario.readers;

import dev.patchwork.scenario.StoredInputs;
import dev.patchwork.scenario.formulas.PlainNumber;
import dev.patchwork.scenario.formulas.TimeReader;
import dev.patchwork.scenario.formulas.UnitConversion;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ScenarioKeys;
import dev.patchwork.scenario.input.ScenarioKeys.Holds;
import dev.patchwork.scenario.series.Calendars;
import dev.patchwork.scenario.series.DateText;
import dev.patchwork.scenario.series.SeriesFile;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The series' and the transfers' files, and the calendar that they share with the scenario. They
 * are opened ahead of all formulas, which may hold dates.
 */
public final class TimedFiles {

  final Map<String, SeriesFile> series = new LinkedHashMap<>();
  public final Optional<TransferFile> transfers;
  public final Calendars calendars;

  /** The parameters that are written with a date or a unit, and so are in the scenario's unit. */
  public final Set<String> converted = new HashSet<>();

  public TimedFiles(ConfigNode root, StoredInputs attachments) {
    root.get("series")
        .entries()
        .forEach(
            (name, node) -> {
              if (!node.isBlock()) {
                throw node.fatal("must be a block such as { file = \"rain.csv\", column = mm }");
              }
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
  public ConfigNode counted(ConfigNode root) {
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
          if (dates.contains(node.text(""))
              && ScenarioKeys.holds(ScenarioKeys.keyOf(node), Holds.AMOUNT)) {
            node.doubt(node.text("") + " is a date, and this key takes no date");
          }
          if (!DateText.mayHoldDate(node.text(""))) {
            return node;
          }
          String key = ScenarioKeys.keyOf(node);
          if (ScenarioKeys.holds(key, Holds.AMOUNT)) {
            return DateText.undated(node);
          }
          boolean instant = ScenarioKeys.holds(key, Holds.INSTANT);
          return instant
                  || key.matches("(sweep|design)\\..*")
                  || ScenarioKeys.holds(key, Holds.FORMULA)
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
