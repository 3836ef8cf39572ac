package dev.patchwork.report;

import dev.patchwork.model.InputException;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The first replicate's frames from patches.csv, thinned as they stream past to fit the page. */
final class PatchMovie {
  private static final int MOST_BYTES = 4_200_000;
  private static final int MOST_FRAMES = 512;
  private static final int MOST_CELLS = 1 << 16;

  private final ReportedRun run;
  private final int columns;
  private final ShownPatches view;
  private final MovieLayers layers;
  private List<Frame> frames = new ArrayList<>();
  private long stride = 1;
  private long seen;

  private record Frame(double time, PackedNumbers values, PackedNumbers layers) {
    int size() {
      return values.size() + layers.size();
    }
  }

  private PatchMovie(ReportedRun run) {
    this.run = run;
    columns = run.columns().size();
    layers = new MovieLayers(run);
    // The first frame and the last always fit.
    int fitting = MOST_BYTES / (2 * PackedNumbers.WIDEST * (columns + layers.size()));
    view = new ShownPatches(run.outline().places(), Math.min(MOST_CELLS, fitting));
  }

  /** Empty if no frame is whole yet. */
  static Optional<JsonObject> read(ReportedRun run) {
    PatchMovie movie = new PatchMovie(run);
    try (TableReader table = new TableReader(run.folder().file(RunFolder.PATCHES))) {
      movie.readFrames(table);
    }
    return movie.frames.isEmpty() ? Optional.empty() : Optional.of(movie.json());
  }

  private void readFrames(TableReader table) {
    Frame last = null;
    for (Frame frame = next(table, -1); frame != null; frame = next(table, frame.time)) {
      if (last != null && (seen - 1) % stride == 0) {
        frames.add(last);
      }
      last = frame;
      seen++;
      while (frames.size() >= MOST_FRAMES || (frames.size() > 1 && bytes(last) > MOST_BYTES)) {
        frames = TimeCourse.everyOther(frames);
        stride *= 2;
      }
    }
    if (last != null) {
      frames.add(last);
    }
  }

  private long bytes(Frame last) {
    long bytes = last.size();
    for (Frame frame : frames) {
      bytes += frame.size();
    }
    return bytes;
  }

  /** The next frame, or null if it is cut short or belongs to another replicate. */
  private @Nullable Frame next(TableReader table, double previous) {
    List<String> keys = run.grid().keys(0);
    if (!table.next() || table.number(keys.size()) != 0) {
      return null;
    }
    double time = table.number(keys.size() + 1);
    for (int key = 0; key < keys.size(); key++) {
      if (!table.text(key).equals(keys.get(key))) {
        return null;
      }
    }
    return time > previous ? frame(table, time) : null;
  }

  private @Nullable Frame frame(TableReader table, double time) {
    int patchColumn = table.column("patch");
    int first = table.column("column") + 1;
    int patches = run.outline().places().patches();
    PackedNumbers values = new PackedNumbers();
    PackedNumbers further = new PackedNumbers();
    for (int patch = 0; patch < patches; patch++) {
      if (patch > 0 && !table.next()) {
        return null;
      }
      if (table.number(patchColumn) != patch) {
        throw new InputException(RunFolder.PATCHES + " is damaged: its patches are out of order");
      }
      if (view.shows(patch)) {
        layers.evaluate(patch, time, source -> table.number(first + source), further);
        for (int column = 0; column < columns; column++) {
          values.add(run.shown().value(column, source -> table.number(first + source)));
        }
      }
    }
    return new Frame(time, values, further);
  }

  private JsonObject json() {
    view.remark(run.notes());
    if (frames.size() < seen) {
      run.notes()
          .remark(
              ("The movie shows " + frames.size() + " of the " + seen + " frames in patches.csv:")
                  + (" one in " + stride + ", and the last."));
    }
    PackedNumbers times = new PackedNumbers();
    frames.forEach(frame -> times.exact(frame.time));
    return view.json()
        .put("label", run.label(0))
        .put("alone", run.grid().allReplicates() == 1)
        .put("times", times)
        .put("layers", layers.json())
        .put("layerFrames", frames.stream().map(Frame::layers).toList())
        .put("frames", frames.stream().map(Frame::values).toList());
  }
}
