package dev.patchwork.run;

import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Part;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.PartFile;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The complete set of a run's parts, which are only read. */
public final class PartMerge {
  private final List<Stored> parts;
  private final Trials trials;

  private record Stored(StoredRun run, RunFolder folder, RunInfo info, Part part, String text) {}

  private PartMerge(List<Stored> parts, Trials trials) {
    this.parts = parts;
    this.trials = trials;
  }

  /** Refuses a part that is missing, repeated, foreign, unfinished or damaged. */
  public static PartMerge of(List<Path> paths) {
    List<Stored> parts = paths.stream().map(PartMerge::open).toList();
    // The odd one out is the one that differs from most.
    Stored usual =
        parts.stream()
            .collect(
                Collectors.groupingBy(PartMerge::identity, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .max(Comparator.comparingInt(List::size))
            .orElseThrow()
            .get(0);
    Map<Integer, Stored> byNumber = new TreeMap<>();
    for (Stored stored : parts) {
      if (!identity(stored).equals(identity(usual))) {
        throw new InputException(
            stored.folder.path()
                + " is "
                + stored.part.text()
                + " of another run than "
                + usual.folder.path()
                + ": "
                + difference(stored, usual));
      }
      Stored same = byNumber.put(stored.part.number(), stored);
      if (same != null) {
        throw new InputException(
            stored.part.text()
                + " is given twice, as "
                + same.folder.path()
                + " and as "
                + stored.folder.path());
      }
    }
    int absent = usual.part.of() - byNumber.size();
    if (absent > 0) {
      throw new InputException(
          "missing: "
              + IntStream.rangeClosed(1, usual.part.of())
                  .filter(n -> !byNumber.containsKey(n))
                  .limit(20)
                  .mapToObj(n -> new Part(n, usual.part.of()).text())
                  .collect(Collectors.joining(", "))
              + (absent > 20 ? " and " + (absent - 20) + " more" : ""));
    }
    parts.forEach(PartMerge::requireSound);
    return new PartMerge(
        List.copyOf(byNumber.values()), new Trials(usual.run.forTables(List.of("run.part=null"))));
  }

  private static Stored open(Path path) {
    StoredRun run = StoredRun.open(path).unedited();
    Scenario scenario = run.forTables(List.of());
    Part part =
        scenario
            .run()
            .plan()
            .part()
            .orElseThrow(
                () ->
                    new InputException(
                        path + " is a whole run, not a part; parts are made by run --part K/N"));
    return new Stored(run, run.folder(), run.info(), part, ScenarioLoader.withoutPart(scenario));
  }

  private static List<Object> identity(Stored stored) {
    Map<String, Integer> inputs = new TreeMap<>(stored.info.inputs());
    inputs.remove(RunFolder.SCENARIO);
    return List.of(
        stored.part.of(),
        stored.info.seed(),
        stored.info.version() + stored.run.origin().superseded() + stored.run.origin().otherSteps(),
        stored.text,
        inputs);
  }

  private static String difference(Stored one, Stored other) {
    List<String> names =
        List.of("number of parts", "seed", "version of Patchwork", "scenario", "input data");
    return "they differ in their "
        + names.get(
            IntStream.range(0, names.size())
                .filter(i -> !identity(one).get(i).equals(identity(other).get(i)))
                .findFirst()
                .orElseThrow());
  }

  private static void requireSound(Stored stored) {
    if (stored.info.status() != RunInfo.Status.COMPLETE) {
      throw new InputException(
          stored.folder.path()
              + ", "
              + stored.part.text()
              + ", is not complete ("
              + stored.info.status().key()
              + "); finish it with patchwork resume");
    }
    if (!stored.folder.has(RunFolder.PART) || !stored.folder.changedTables().isEmpty()) {
      throw new InputException(
          stored.folder.file(RunFolder.PART)
              + " is missing or has changed since the run; run "
              + stored.part.text()
              + " again");
    }
  }

  /** Those of the whole run. */
  public Trials trials() {
    return trials;
  }

  /** Refuses a folder for the whole run that is, or lies in, one of the parts. */
  public void requireApart(Path out) {
    for (Stored stored : parts) {
      for (Path at = out.toAbsolutePath(); at != null; at = at.getParent()) {
        try {
          if (Files.exists(at) && Files.isSameFile(at, stored.folder.path())) {
            throw new InputException(
                "--out "
                    + out
                    + " would write into "
                    + stored.part.text()
                    + "; choose another folder");
          }
        } catch (IOException e) {
          throw DurableFiles.failure("read", at, e);
        }
      }
    }
  }

  /** The first part's, as they all began with the same. */
  RunInfo info() {
    return parts.get(0).info;
  }

  Prologue prologue() {
    return Prologue.of(parts.get(0).run);
  }

  void feed(ResultRecorder recorder) {
    long total = trials.endPlace();
    recorder.simulatedFor(parts.stream().mapToDouble(stored -> stored.info.seconds()).sum());
    for (Stored stored : parts) {
      PartFile.read(
          stored.folder.file(RunFolder.PART),
          stored.part.end(total) - stored.part.first(total),
          recorder::accept);
    }
  }
}
