package dev.patchwork.results;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.observation.Snapshot;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A run's checkpoint files: the latest, and a few spread over the run for replay. */
public final class Checkpoints {
  private static final int KEPT = 8;

  /** The bytes "PWCHECKP". */
  private static final CheckedFile CHECKPOINT =
      new CheckedFile(
          0x5057434845434B50L,
          3,
          "Delete it to go on from an earlier checkpoint, or from the start");

  /** The bytes "PWAHEAD ". */
  private static final CheckedFile AHEAD =
      new CheckedFile(0x5057414845414420L, 2, "Delete it to compute its replicates again");

  private final Path folder;

  private final Upgrade upgrade;

  /** Turns the content of a checkpoint of an older format into that of the present one. */
  public interface Upgrade {
    Upgrade NONE =
        (content, format) -> {
          throw new IOException("it is of an older run than this folder holds");
        };

    InputStream apply(InputStream content, int format) throws IOException;
  }

  public Checkpoints(Path folder, Upgrade upgrade) {
    this.folder = folder;
    this.upgrade = upgrade;
  }

  /** Writes each sound checkpoint of an older format anew, after a conversion. Safe to repeat. */
  public void rewrite(UnaryOperator<Checkpoint> conversion) {
    for (long number : numbers()) {
      sound(number)
          .filter(
              unused ->
                  CHECKPOINT.read(
                      file(number), (content, format) -> format < CHECKPOINT.newestFormat()))
          .map(conversion)
          .ifPresent(checkpoint -> CHECKPOINT.write(file(number), checkpoint::write));
    }
  }

  public Optional<Checkpoint> latest() {
    List<Long> numbers = numbers();
    return numbers.isEmpty()
        ? Optional.empty()
        : Optional.of(read(numbers.get(numbers.size() - 1)));
  }

  /** The latest, for readers that can do without: empty also if that is damaged. */
  public Optional<Checkpoint> latestSound() {
    return numbers().stream().max(Long::compare).flatMap(this::sound);
  }

  private Optional<Checkpoint> sound(long number) {
    try {
      return Optional.of(read(number));
    } catch (InputException | RunFailure e) {
      return Optional.empty();
    }
  }

  /** A replicate's latest snapshot from before a time. Damaged files are passed over. */
  public Optional<Snapshot> before(int trial, long replicate, double time, Consumer<String> warn) {
    List<Long> numbers = time > 0 ? numbers() : List.of();
    for (int i = numbers.size() - 1; i >= 0; i--) {
      try {
        Checkpoint checkpoint = read(numbers.get(i));
        Optional<Snapshot> snapshot = checkpoint.snapshot().filter(s -> s.time() < time);
        if (checkpoint.trial() == trial
            && checkpoint.replicate() == replicate
            && snapshot.isPresent()) {
          return snapshot;
        }
      } catch (InputException | RunFailure e) {
        warn.accept(String.valueOf(e.getMessage()));
      }
    }
    return Optional.empty();
  }

  public void add(Checkpoint checkpoint) {
    List<Long> numbers = new ArrayList<>(numbers());
    numbers.add(numbers.isEmpty() ? 1 : numbers.get(numbers.size() - 1) + 1);
    create();
    CHECKPOINT.write(file(numbers.get(numbers.size() - 1)), checkpoint::write);
    while (numbers.size() > KEPT) {
      DurableFiles.delete(file(numbers.remove(leastNeeded(numbers))));
    }
  }

  /** The batches that had finished ahead of their turn, in a run with this end time. */
  public List<WaitingBatch> ahead(double until) {
    return !Files.exists(aheadFile())
        ? List.of()
        : AHEAD.read(
            aheadFile(),
            (content, format) -> {
              DataInputStream in = new DataInputStream(content);
              return in.readDouble() == until
                  ? BinaryFields.readList(in, () -> WaitingBatch.read(in))
                  : List.of();
            });
  }

  /** Replaces the batches that are kept. */
  public void keepAhead(double until, List<WaitingBatch> batches) {
    if (batches.isEmpty()) {
      DurableFiles.delete(aheadFile());
      return;
    }
    create();
    AHEAD.write(
        aheadFile(),
        out -> {
          out.writeDouble(until);
          BinaryFields.writeList(out, batches, batch -> batch.write(out));
        });
  }

  public void clear() {
    numbers().forEach(number -> DurableFiles.delete(file(number)));
    DurableFiles.delete(aheadFile());
  }

  /** Whether the folder holds a file that {@link #clear} would delete. */
  boolean any() {
    return !numbers().isEmpty() || Files.exists(aheadFile());
  }

  void copyTo(Checkpoints other) {
    other.create();
    numbers().forEach(number -> DurableFiles.copy(file(number), other.file(number)));
  }

  /** Moves every file to a folder that has been cleared. Safe to repeat. */
  void moveTo(Checkpoints other) {
    other.create();
    numbers().forEach(number -> DurableFiles.move(file(number), other.file(number)));
    DurableFiles.sync(other.folder);
  }

  /** A checkpoint vouches for the tables beside this folder, so their names must be durable too. */
  private void create() {
    DurableFiles.createFolder(folder);
    DurableFiles.sync(folder.toAbsolutePath().getParent());
  }

  private Path aheadFile() {
    return folder.resolve("ahead.batches");
  }

  /** The one, other than the latest, whose loss leaves the smallest gap. */
  private static int leastNeeded(List<Long> numbers) {
    return IntStream.range(0, numbers.size() - 1)
        .boxed()
        .min(Comparator.comparingLong(i -> numbers.get(i + 1) - (i == 0 ? 0 : numbers.get(i - 1))))
        .orElseThrow();
  }

  private Checkpoint read(long number) {
    return CHECKPOINT.read(
        file(number),
        (content, format) ->
            Checkpoint.read(
                new DataInputStream(
                    format == CHECKPOINT.newestFormat()
                        ? content
                        : upgrade.apply(content, format))));
  }

  private Path file(long number) {
    return folder.resolve(String.format(Locale.ROOT, "%06d.checkpoint", number));
  }

  private List<Long> numbers() {
    return DurableFiles.names(folder).stream()
        .filter(name -> name.matches("[0-9]{6,18}\\.checkpoint"))
        .map(name -> Long.valueOf(name.substring(0, name.indexOf('.'))))
        .sorted()
        .toList();
  }
}
