package dev.patchwork.run.migration;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.results.outline.Places;
import dev.patchwork.run.tables.Outlines;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import dev.patchwork.scenario.input.HoconWriter;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An older folder's scenario, rewritten in memory until today's reader takes it and it has the
 * patches that the run had. It then gives the run's outline.
 */
final class OlderScenario {
  private final Path file;
  private final String name;
  private final ConfigNode tree;
  private final Trials trials;
  private final Outline outline;
  private String text;
  private final OlderInputs inputs;
  private Optional<String> difference;

  OlderScenario(RunFolder folder, RunInfo info) {
    name = info.name();
    inputs = new OlderInputs(folder, info);
    difference = inputs.difference();
    file = folder.file(RunFolder.SCENARIO);
    tree = tree(folder);
    ConfigNode respelt = OlderSpellings.respelt(tree);
    text = HoconWriter.text(respelt);
    List<String> names = patchNames(folder);
    Optional<Scenario> same = withPatches(names);
    if (same.isEmpty()) {
      difference = Optional.of("made other patches from the space's files");
      text = HoconWriter.text(withoutSpace(respelt, names));
    }
    trials = new Trials(same.orElseGet(() -> load(List.of())));
    outline =
        same.isPresent() ? Outlines.of(trials) : Outlines.of(trials).with(Places.named(names));
  }

  static ConfigNode tree(RunFolder folder) {
    Path file = folder.file(RunFolder.SCENARIO);
    return new HoconReader(new InputProblems(true))
        .read(
            file.toString(),
            ScenarioLoader.storedText(file),
            new InputFolder.InMemory(Map.of()),
            List.of());
  }

  /** As it was stored. */
  ConfigNode tree() {
    return tree;
  }

  Trials trials() {
    return trials;
  }

  Outline outline() {
    return outline;
  }

  /** Why the scenario that is read only stands in for the run's, if it does. */
  Optional<String> difference() {
    return difference;
  }

  Scenario load(List<String> overrides) {
    return (inputs.difference().isEmpty()
            ? ScenarioLoader.loadStored(file, text, overrides)
            : ScenarioLoader.load(
                file.toString(), new ScenarioSource(text, inputs.files, true), overrides))
        .named(name);
  }

  /** Empty if the run has named its patches, and today's reader does not make just those. */
  private Optional<Scenario> withPatches(List<String> names) {
    try {
      return Optional.of(load(List.of()))
          .filter(scenario -> names.isEmpty() || names.equals(scenario.space().names()));
    } catch (InputException e) {
      if (names.isEmpty()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** None unless the run has written them all. */
  private static List<String> patchNames(RunFolder folder) {
    List<String> names = new ArrayList<>();
    if (folder.has(RunFolder.PATCH_NAMES)
        && folder.has(RunFolder.TOTALS)
        && !folder.changedTables().contains(RunFolder.PATCH_NAMES)) {
      try (TableReader table = new TableReader(folder.file(RunFolder.PATCH_NAMES))) {
        while (table.next()) {
          names.add(table.text(1));
        }
      }
    }
    return names;
  }

  /** With a ring of as many empty patches, in which the same species move at a rate of 0. */
  private static ConfigNode withoutSpace(ConfigNode root, List<String> names) {
    ConfigNode ring =
        root.without("space").get("space").with("size", Integer.toString(names.size()));
    ConfigNode recorded =
        root.get("output")
            .get("events")
            .mapTexts(
                patch ->
                    Double.isNaN(Decimals.parse(patch.text(""))) && names.contains(patch.text(""))
                        ? patch.withText(Integer.toString(names.indexOf(patch.text(""))))
                        : patch);
    ConfigNode parameters = root.get("parameters");
    for (String column : root.get("space").get("columns").entries().keySet()) {
      boolean taken =
          column.equals("patch")
              || parameters.get(column).present()
              || root.get("species").items().stream()
                  .anyMatch(species -> species.text("").equals(column));
      parameters = taken ? parameters : parameters.with(column, "1");
    }
    return root.without("patches")
        .with("parameters", parameters)
        .mapTexts(
            value ->
                value.withText(
                    value.text("").replaceAll("\\bname\\s*([=!]=)\\s*'[^']*'", "patch $1 0")))
        .with("space", ring)
        .with(
            "movement",
            root.get("movement")
                .mapTexts(
                    rate ->
                        Decimals.parse(rate.text("0")) == 0
                            ? rate
                            : rate.withText("0 * (" + rate.text("") + ")")))
        .with("output", root.get("output").with("events", recorded));
  }
}
