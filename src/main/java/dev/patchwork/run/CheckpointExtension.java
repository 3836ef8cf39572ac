package dev.patchwork.run;

import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.simulation.SamplingTimes;
import dev.patchwork.study.Trials;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.zip.CRC32C;

/**
 * Makes the files of a run with an earlier end time what a run to the later one would have left.
 */
final class CheckpointExtension {
  private CheckpointExtension() {}

  /** Only a lone replicate's end state is kept. The others are computed again from their seeds. */
  static boolean continues(Trials trials, Checkpoint old) {
    return old.snapshot().isPresent()
        && trials.replicates() == 1
        && trials.scenario().run().plan().part().isEmpty();
  }

  /** Safe to repeat after a crash, as rows are chosen by their time. */
  static Checkpoint adapt(RunFolder folder, Trials trials, Checkpoint old) {
    double until = trials.scenario().until();
    if (!continues(trials, old)) {
      folder.checkpoints().clear();
      return Checkpoint.start(until);
    }
    double reached = old.snapshot().get().time();
    SamplingTimes sampling = trials.sampling(0, 0);
    Map<String, FileMark> marks = new HashMap<>(old.marks());
    for (String name : old.marks().keySet()) {
      if (!Set.of(RunFolder.EVENTS, RunFolder.OUTCOMES, RunFolder.INVASION).contains(name)) {
        DoublePredicate due =
            switch (name) {
              case RunFolder.PATCHES -> sampling::isFrame;
              case RunFolder.ENVIRONMENT -> time -> true;
              default -> sampling::isSample;
            };
        marks.put(
            name,
            keep(
                folder.file(name),
                time -> time <= reached && (due.test(time) || (time == reached && old.decided()))));
      }
    }
    Checkpoint adapted =
        new Checkpoint(
            until,
            0,
            0,
            old.events(),
            old.seconds(),
            old.tally(),
            marks,
            old.pendingEvents(),
            old.decided(),
            old.snapshot(),
            old.warnings());
    folder.checkpoints().add(adapted);
    return adapted;
  }

  private static FileMark keep(Path file, DoublePredicate wanted) {
    CRC32C crc = new CRC32C();
    DurableFiles.replace(
        file,
        out -> {
          try (TableReader table = new TableReader(file)) {
            int time = table.column("time");
            for (boolean header = true; header || table.next(); header = false) {
              if (header || wanted.test(table.number(time))) {
                byte[] row = table.row().getBytes(StandardCharsets.UTF_8);
                out.write(row);
                crc.update(row);
              }
            }
          }
        });
    return new FileMark(DurableFiles.size(file), (int) crc.getValue());
  }
}
