package dev.patchwork.theory;

/** An assumption of the theory that a model breaks. */
final class BrokenAssumption extends Exception {
  private static final long serialVersionUID = 1;
  private final String reason;

  BrokenAssumption(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  String reason() {
    return reason;
  }
}
