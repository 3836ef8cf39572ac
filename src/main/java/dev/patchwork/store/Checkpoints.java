package dev.patchwork.store;

import dev.patchwork.engine.Snapshot;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** A run's checkpoint files: the latest, and a few spread over the run for replay. */
public final class Checkpoints {
  private static final int KEPT = 8;
  private static final long MAGIC = 0x5057434845434B50L; // "PWCHECKP"
  private static final int HEADER = Long.BYTES + Integer.BYTES;

  private final Path folder;

  Checkpoints(Path folder) {
    this.folder = folder;
  }

  public Optional<Checkpoint> latest() {
    List<Long> numbers = numbers();
    return numbers.isEmpty()
        ? Optional.empty()
        : Optional.of(read(numbers.get(numbers.size() - 1)));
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
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw Disk.failure("create", folder, e);
    }
    Disk.replace(
        file(numbers.get(numbers.size() - 1)),
        stream -> {
          CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32C());
          DataOutputStream out = new DataOutputStream(checked);
          out.writeLong(MAGIC);
          out.writeInt(RunInfo.FORMAT);
          checkpoint.write(out);
          out.writeInt((int) checked.getChecksum().getValue());
        });
    while (numbers.size() > KEPT) {
      Disk.delete(file(numbers.remove(leastNeeded(numbers))));
    }
  }

  public void clear() {
    numbers().forEach(number -> Disk.delete(file(number)));
  }

  /** The one, other than the latest, whose loss leaves the smallest gap. */
  private static int leastNeeded(List<Long> numbers) {
    return IntStream.range(0, numbers.size() - 1)
        .boxed()
        .min(Comparator.comparingLong(i -> numbers.get(i + 1) - (i == 0 ? 0 : numbers.get(i - 1))))
        .orElseThrow();
  }

  private Checkpoint read(long number) {
    Path file = file(number);
    try {
      byte[] bytes = Files.readAllBytes(file);
      ByteBuffer whole = ByteBuffer.wrap(bytes);
      int end = bytes.length - Integer.BYTES;
      boolean ours = end >= HEADER && whole.getLong(0) == MAGIC;
      if (ours) {
        Disk.requireFormat(file, whole.getInt(Long.BYTES));
      }
      if (!ours || whole.getInt(end) != Disk.checksum(bytes, end)) {
        throw Disk.damaged(
            file,
            "its checksum does not match. Delete it to go on from an earlier checkpoint, or from the start");
      }
      return Checkpoint.read(
          new DataInputStream(new ByteArrayInputStream(bytes, HEADER, end - HEADER)));
    } catch (IOException e) {
      throw Disk.failure("read", file, e);
    }
  }

  private Path file(long number) {
    return folder.resolve(String.format(Locale.ROOT, "%06d.checkpoint", number));
  }

  private List<Long> numbers() {
    String[] names = folder.toFile().list();
    return Stream.of(names == null ? new String[0] : names)
        .filter(name -> name.matches("[0-9]{6,18}\\.checkpoint"))
        .map(name -> Long.valueOf(name.substring(0, name.indexOf('.'))))
        .sorted()
        .toList();
  }
}
