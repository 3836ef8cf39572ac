package dev.patchwork.report;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What the page must admit: parts that could not be made, and data that was reduced to fit. */
public final class ReportNotes {
  private final Path folder;
  private final List<String> problems = new ArrayList<>();
  private final Set<String> remarks = new LinkedHashSet<>();

  ReportNotes(Path folder) {
    this.folder = folder;
  }

  /** Makes a part of the page. Its failure costs that part alone, and is shown. */
  <T> Optional<T> attempt(String part, Supplier<Optional<T>> maker) {
    try {
      return maker.get();
    } catch (RuntimeException e) {
      boolean worded = e instanceof InputException || e instanceof RunFailure;
      String cause = worded ? String.valueOf(e.getMessage()) : e.toString();
      problems.add("Could not show " + part + ": " + portable(cause));
      return Optional.empty();
    }
  }

  public void remark(String sentence) {
    remarks.add(sentence);
  }

  /** A message without the folder's path, which would mean nothing to whoever is sent the page. */
  String portable(String message) {
    String separator = folder.getFileSystem().getSeparator();
    return message.replace(folder.toAbsolutePath() + separator, "").replace(folder + separator, "");
  }

  List<String> problems() {
    return problems;
  }

  List<String> remarks() {
    return List.copyOf(remarks);
  }
}
