package dev.patchwork.scenario;

import com.typesafe.config.ConfigUtil;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.ReadingNotes;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.scenario.checks.ScenarioWarnings;
import dev.patchwork.scenario.checks.StartStates;
import dev.patchwork.scenario.indices.IndexExpansion;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import dev.patchwork.scenario.input.HoconWriter;
import dev.patchwork.scenario.input.ScenarioKeys;
import dev.patchwork.scenario.readers.DesignTable;
import dev.patchwork.scenario.readers.TimedFiles;
import dev.patchwork.scenario.sbml.SbmlModel;
import dev.patchwork.scenario.sbml.SbmlReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** Turns files into a checked {@link Scenario}, or throws an {@link InputException}. */
public final class ScenarioLoader {

  private ScenarioLoader() {}

  /**
   * Loads a HOCON scenario, or an SBML model if the name ends in .xml or .sbml.
   *
   * @param overrides each KEY=VALUE, as given to {@code --set}
   */
  public static Scenario load(Path file, List<String> overrides) {
    String fileName = String.valueOf(file.getFileName());
    int dot = fileName.replaceFirst("(?i)\\.gz$", "").lastIndexOf('.');
    String name = dot > 0 ? fileName.substring(0, dot) : fileName;
    if (fileName.toLowerCase(Locale.ROOT).matches(".*\\.(xml|sbml)(\\.gz)?")) {
      if (!Files.exists(file)) {
        throw new InputException(file + ": no such file");
      }
      String text = "sbml = " + ConfigUtil.quoteString(fileName);
      return load(name, file.toString(), text, InputFolder.OnDisk.around(file), overrides, false);
    }
    String text = InputFolder.OnDisk.read(file, InputLimits.SCENARIO_BYTES).text();
    return load(name, file.toString(), text, InputFolder.OnDisk.around(file), overrides, false);
  }

  /** Loads a scenario's text. The files that it names are looked for in a folder. */
  public static Scenario loadText(String name, String text, Path folder, List<String> overrides) {
    return load(
        name,
        name,
        InputFile.tidied(text),
        new InputFolder.OnDisk(List.of(folder)),
        overrides,
        false);
  }

  /** As {@link #load(Path, List)}, but a name that is no file may be that of a bundled scenario. */
  public static Scenario loadFileOrExample(Path file, List<String> overrides) {
    String name = file.toString();
    return (!Files.exists(file) || Files.isDirectory(file)) && Examples.names().contains(name)
        ? loadText(name, Examples.text(name), Path.of(""), overrides)
        : load(file, overrides);
  }

  /** Loads the scenario that a run has begun with, which is {@link ScenarioSource#accepted}. */
  public static Scenario loadStored(Path file, List<String> overrides) {
    return loadStored(file, storedText(file), overrides);
  }

  /** Patchwork has written it, so it is UTF-8. */
  public static String storedText(Path file) {
    return InputFile.tidied(
        new String(
            InputFolder.OnDisk.read(file, InputLimits.SCENARIO_BYTES).bytes(),
            StandardCharsets.UTF_8));
  }

  /** Likewise, with another text in the file's place. */
  public static Scenario loadStored(Path file, String text, List<String> overrides) {
    return load(
        "scenario", file.toString(), text, InputFolder.OnDisk.around(file), overrides, true);
  }

  /** Loads a scenario from memory, touching no file. */
  public static Scenario load(String name, ScenarioSource source, List<String> overrides) {
    return load(
        name,
        name,
        InputFile.tidied(source.text()),
        new InputFolder.InMemory(source.files()),
        overrides,
        source.accepted());
  }

  /** The scenario for a further run: with a fresh seed, unless its user gave one. */
  public static Scenario reseeded(Scenario scenario) {
    if (!scenario.reading().seedDrawn()) {
      return scenario;
    }
    OptionalInt packing = scenario.engine().patchesPerActor();
    List<String> overrides =
        List.of(
            "run.seed=null",
            "engine.threads=" + scenario.engine().threads(),
            "engine.lanes=" + scenario.engine().lanes(),
            "engine.patches-per-actor=" + (packing.isPresent() ? packing.getAsInt() : "auto"));
    return load(scenario.name(), scenario.source(), overrides).with(scenario.reading());
  }

  /** A scenario's stored text, less what tells the parts of a run apart. */
  public static String withoutPart(Scenario scenario) {
    ConfigNode root =
        new HoconReader(new InputProblems(true))
            .read(
                scenario.name(),
                scenario.source().text(),
                new InputFolder.InMemory(Map.of()),
                List.of());
    return HoconWriter.text(root.with("run", root.get("run").without("part")));
  }

  /** What is allowed but may not be intended, one sentence each. */
  public static List<String> warnings(Scenario scenario) {
    return ScenarioWarnings.of(scenario);
  }

  private static Scenario load(
      String name,
      String label,
      String text,
      InputFolder folder,
      List<String> overrides,
      boolean accepted) {
    InputProblems problems = new InputProblems(accepted);
    HoconReader hocon = new HoconReader(problems);
    ConfigNode root = hocon.read(label, text, folder, overrides);
    if (root.get("akka").present()) {
      root.get("akka").reject("a scenario cannot set Akka's keys");
    }
    boolean seedDrawn = !root.get("run").get("seed").present();
    if (seedDrawn && root.get("run").get("part").present()) {
      root.get("run")
          .get("part")
          .reject("a part needs the seed that all parts share; give --seed or run.seed");
    }
    root = root.without("akka");
    ScenarioKeys.check(root);
    root = pinned(seeded(root), hocon);
    Optional<DesignTable> design = DesignTable.read(root, hocon);
    root = design.isPresent() ? design.get().addTo(root) : root;
    SweptSubstitutions copies = new SweptSubstitutions(root, hocon);
    root = IndexExpansion.normalised(copies.named(root));
    StoredInputs attachments = new StoredInputs(root, accepted);
    design.ifPresent(attachments::design);
    TimedFiles timed = new TimedFiles(root, attachments);
    IndexExpansion expansion = IndexExpansion.of(timed.counted(root), attachments::values);
    root = expansion.root();
    SbmlModel sbml =
        root.get("sbml").present()
            ? SbmlReader.read(attachments.sbml(root.get("sbml")), root)
            : SbmlModel.none(root);
    ConfigNode parameters = root.get("parameters");
    Predicate<String> isNew =
        key ->
            parameters.get(key).origin().override()
                && !hocon.defines(key)
                && !hocon.definesFamily(expansion.familyOf().apply(key))
                && !sbml.ids().contains(key)
                && parameters.get(key).present();
    Scenario scenario =
        new ScenarioReader(sbml, attachments, timed).read(name, isNew, expansion.families());
    checkFixed(scenario, expansion);
    copies.checkConstant(scenario);
    problems.throwIfAny();

    return scenario.with(
        new ReadingNotes(
            problems.warnings(),
            problems.doubts(),
            problems.remarks(),
            seedDrawn,
            expansion.entries()));
  }

  private static void checkFixed(Scenario scenario, IndexExpansion expansion) {
    BitSet changing = expansion.fixed().isEmpty() ? new BitSet() : StartStates.changing(scenario);
    changing.stream()
        .mapToObj(parameter -> scenario.parameters().get(parameter).name())
        .filter(expansion.fixed()::contains)
        .forEach(
            name ->
                expansion
                    .root()
                    .get("parameters")
                    .get(name)
                    .reject(
                        "decides a subscript, a range or an only, which are worked out once, so it cannot be swept, differ by patch or be set by an intervention"));
  }

  /** A fresh seed is below 2^53, so that every reader of JSON keeps it whole. */
  private static ConfigNode seeded(ConfigNode root) {
    ConfigNode run = root.get("run");
    if (run.get("seed").present()) {
      return root;
    }
    long seed = new SplittableRandom().nextLong(1L << 53);
    return root.with("run", run.with("seed", Long.toString(seed)));
  }

  /** Setting a parameter takes it out of the file's sweep, which would overrule it. */
  private static ConfigNode pinned(ConfigNode root, HoconReader hocon) {
    ConfigNode sweep = root.get("sweep");
    for (String name : root.get("sweep").entries().keySet()) {
      if (root.get("parameters").get(name).present()
          && hocon.overrides("parameters." + name)
          && !hocon.overrides("sweep." + name)) {
        sweep = sweep.without(name);
      }
    }
    return root.with("sweep", sweep);
  }
}
