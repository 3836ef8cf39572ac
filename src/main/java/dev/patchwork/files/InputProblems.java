package dev.patchwork.files;

import dev.patchwork.model.InputException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects what is wrong with the input, so that the user hears it all at once. */
public final class InputProblems {
  private static final int MOST = 50;
  private static final int LONGEST = 600;

  private final Set<String> found = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  private final Map<String, String> speakers = new HashMap<>();

  private final Set<String> doubts = new LinkedHashSet<>();
  private final Set<String> remarks = new LinkedHashSet<>();
  private final boolean accepted;

  public InputProblems() {
    this(false);
  }

  /** With {@code accepted}, doubts refuse nothing. */
  public InputProblems(boolean accepted) {
    this.accepted = accepted;
  }

  /** Notes text that can be read, but most likely not as its writer meant it. */
  public void doubt(String problem) {
    if (!accepted) {
      add(problem);
    } else if (doubts.size() < MOST) {
      doubts.add(shown(problem));
    }
  }

  /** Notes how a file's declaration or pattern has been followed. */
  public void remark(String remark) {
    remarks.add(shown(remark));
  }

  public List<String> remarks() {
    return List.copyOf(remarks);
  }

  public List<String> doubts() {
    return List.copyOf(doubts);
  }

  /** Notes a problem, and gives up when there are more than anyone would read. */
  public void add(String problem) {
    found.add(shown(problem));
    if (found.size() == MOST) {
      found.add("stopped after " + MOST + " problems");
      throwIfAny();
    }
  }

  /** Notes what is allowed but may not be intended. */
  public void warn(String warning) {
    if (warnings.size() < MOST) {
      warnings.add(shown(warning));
    }
  }

  /** Whether a speaker is the first on a topic. */
  public boolean isFirst(String topic, String speaker) {
    return speakers.computeIfAbsent(topic, unused -> speaker).equals(speaker);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private static String shown(String text) {
    int half = LONGEST / 2;
    return printable(
        text.length() > LONGEST
            ? text.substring(0, half) + " ... " + text.substring(text.length() - half)
            : text);
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw new InputException(List.copyOf(found));
    }
  }

  /** For a problem that ends the reading: an exception with it and all before it. */
  public InputException fatal(String problem) {
    add(problem);
    return new InputException(List.copyOf(found));
  }

  /** The text on one line, without anything that a terminal would act on. */
  public static String printable(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = Character.isISOControl(chars[i]) ? ' ' : chars[i];
    }
    return new String(chars);
  }
}
