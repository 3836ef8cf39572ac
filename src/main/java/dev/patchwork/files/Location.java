package dev.patchwork.files;

import dev.patchwork.model.InputException;

/** A line of a user's file, for what there is to say about it. */
public record Location(String label, long line, InputProblems problems) {
  public Location at(long other) {
    return new Location(label, other, problems);
  }

  public void reject(String problem) {
    problems.add(located(problem));
  }

  /** See {@link InputProblems#doubt}. */
  public void doubt(String problem) {
    problems.doubt(located(problem));
  }

  public void warn(String warning) {
    problems.warn(located(warning));
  }

  /** Warns only of the file's first line of a kind. */
  public void warnOnce(String kind, String warning) {
    if (problems.isFirst(kind + label, located(warning))) {
      warn(warning);
    }
  }

  public void remark(String remark) {
    problems.remark(located(remark));
  }

  public InputException fatal(String problem) {
    return problems.fatal(located(problem));
  }

  private String located(String text) {
    return label + (line > 0 ? ":" + line : "") + ": " + text;
  }
}
