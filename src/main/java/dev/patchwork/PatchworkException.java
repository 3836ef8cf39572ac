package dev.patchwork;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bad input, or a run that failed. The message is the one that the command line prints. */
public final class PatchworkException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private PatchworkException(RuntimeException cause) {
    super(cause.getMessage(), cause);
  }

  /** Whether the scenario, a run folder or an argument is at fault, and not the run itself. */
  public boolean isBadInput() {
    return getCause() instanceof InputException;
  }

  /** Keeps the internal exceptions from callers. */
  static <T extends @Nullable Object> T translating(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException | RunFailure e) {
      throw new PatchworkException(e);
    }
  }
}
