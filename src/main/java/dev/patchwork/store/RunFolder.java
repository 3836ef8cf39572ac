package dev.patchwork.store;

import dev.patchwork.model.InputException;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.Source;
import dev.patchwork.scenario.ScenarioLoader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** The folder that holds everything about one run. */
public record RunFolder(Path path) {
  public static final String SCENARIO = "scenario.conf";
  public static final String INFO = "run.json";
  public static final String TOTALS = "totals.csv";
  public static final String SUMMARY = "summary.csv";
  public static final String PATCHES = "patches.csv";
  public static final String PATCH_NAMES = "patch-names.csv";
  public static final String OUTCOMES = "outcomes.csv";
  public static final String INVASION = "invasion.csv";
  public static final String TRAITS = "traits.csv";
  public static final String EVENTS = "events.log";
  public static final String REPORT = "report.html";
  static final String LOCK = "lock";

  private static final List<String> RESULTS =
      List.of(
          INFO, TOTALS, SUMMARY, PATCHES, PATCH_NAMES, OUTCOMES, INVASION, TRAITS, EVENTS, REPORT);

  /** Makes the folder if need be. One that holds anything is refused without {@code overwrite}. */
  public static RunFolder at(Path path, boolean overwrite) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new InputException(path + " is a file, not a folder");
    }
    try (Stream<Path> entries = Files.list(Files.createDirectories(path))) {
      if (!overwrite && entries.findAny().isPresent()) {
        throw new InputException(
            path
                + " is not empty; choose another folder, or pass --overwrite to replace its results");
      }
    } catch (IOException e) {
      throw Disk.failure("create", path, e);
    }
    return new RunFolder(path);
  }

  /** A new folder {@code parent/name}, numbered if that is taken. */
  public static RunFolder numbered(Path parent, String name) {
    Path path = parent;
    try {
      Files.createDirectories(parent);
      for (int number = 1; ; number++) {
        path = parent.resolve(number == 1 ? name : name + "-" + number);
        if (path.toFile().mkdir()) {
          return new RunFolder(path);
        }
        if (!Files.exists(path)) {
          return new RunFolder(Files.createDirectory(path));
        }
      }
    } catch (IOException e) {
      throw Disk.failure("create", path, e);
    }
  }

  public static RunFolder open(Path path) {
    if (!Files.isRegularFile(path.resolve(INFO))) {
      throw new InputException(
          path
              + (Files.exists(path)
                  ? " is not a run folder: it has no " + INFO
                  : ": no such folder"));
    }
    RunInfo.read(path.resolve(INFO));
    return new RunFolder(path);
  }

  public Path file(String name) {
    return path.resolve(name);
  }

  public boolean has(String name) {
    return Files.isRegularFile(file(name));
  }

  public RunInfo info() {
    return RunInfo.read(file(INFO));
  }

  public void write(RunInfo info) {
    Disk.replace(file(INFO), info::write);
  }

  /** The stored scenario, under its original name. */
  public Scenario scenario(List<String> overrides) {
    return ScenarioLoader.load(file(SCENARIO), overrides).named(info().name());
  }

  public void write(Source source) {
    source.files().forEach((name, bytes) -> Disk.replace(file(name), out -> out.write(bytes)));
    Disk.replace(file(SCENARIO), source.text());
  }

  public Checkpoints checkpoints() {
    return new Checkpoints(file("checkpoints"));
  }

  /** Deletes an earlier run's results. Files that Patchwork does not write are left alone. */
  public void clear() {
    RESULTS.forEach(name -> Disk.delete(file(name)));
    checkpoints().clear();
  }

  /** Checks that each file still begins as a checkpoint says. */
  public void verify(Checkpoint checkpoint) {
    checkpoint.marks().forEach((name, mark) -> GrowingFile.verify(file(name), mark));
  }

  /** A checksum of the stored scenario but for its end time, and of its input files. */
  public int fingerprint(Source source) {
    CRC32C crc = new CRC32C();
    try {
      String text = Files.readString(file(SCENARIO), StandardCharsets.ISO_8859_1);
      crc.update(text.replaceAll("(?m)^ *until = .*\n", "").getBytes(StandardCharsets.ISO_8859_1));
    } catch (IOException e) {
      throw Disk.failure("read", file(SCENARIO), e);
    }
    new TreeMap<>(source.files()).values().forEach(crc::update);
    return (int) crc.getValue();
  }
}
