package dev.patchwork.expression;

/** Text that is not a formula. */
public final class SyntaxException extends Exception {
  private static final long serialVersionUID = 1;

  private final String reason;

  public SyntaxException(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
