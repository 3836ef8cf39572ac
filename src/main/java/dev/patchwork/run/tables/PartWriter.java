package dev.patchwork.run.tables;

import dev.patchwork.observation.Observation;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.PartFile;
import dev.patchwork.results.RunFolder;
import java.util.Map;

/**
 * Keeps a part's observations as they come. Merging makes the tables from them, just as a whole run
 * does.
 */
public final class PartWriter implements ObservationWriter {
  private final PartFile file;

  public PartWriter(RunFolder folder, Checkpoint from) {
    file = new PartFile(folder.file(RunFolder.PART), from.mark(RunFolder.PART));
  }

  @Override
  public void write(int trial, long replicate, Observation observation) {
    file.add(observation);
  }

  @Override
  public void flush() {
    file.flush();
  }

  @Override
  public Map<String, FileMark> commit() {
    return Map.of(RunFolder.PART, file.commit());
  }

  @Override
  public void close() {
    file.close();
  }
}
