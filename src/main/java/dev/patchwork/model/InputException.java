package dev.patchwork.model;

import java.util.List;

/** Bad input or usage. Each problem names its file, line and cause where they are known. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String problem) {
    super(problem);
  }

  public InputException(List<String> problems) {
    super(String.join("\n", problems));
  }
}
