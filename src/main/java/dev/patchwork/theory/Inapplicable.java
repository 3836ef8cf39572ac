package dev.patchwork.theory;

/** An assumption of the theory that a model breaks. */
final class Inapplicable extends Exception {
  private static final long serialVersionUID = 1;
  private final String reason;

  Inapplicable(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  String reason() {
    return reason;
  }
}
