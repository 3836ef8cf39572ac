package dev.patchwork.cli.console;

import dev.patchwork.session.Replies;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/** Sends progress, warnings and notices to a package, and keeps a command's results. */
public final class SessionTerminal extends Terminal {
  private final Replies replies;
  private final UnaryOperator<String> explained;
  private final BooleanSupplier cancelled;

  public SessionTerminal(
      OutputStream results,
      Replies replies,
      UnaryOperator<String> explained,
      BooleanSupplier cancelled) {
    super(results, OutputStream.nullOutputStream(), true, false);
    this.replies = replies;
    this.explained = explained;
    this.cancelled = cancelled;
  }

  /** The same, with results going elsewhere. */
  public SessionTerminal printingTo(OutputStream results) {
    return new SessionTerminal(results, replies, explained, cancelled);
  }

  @Override
  public void tell(String line) {
    replies.send("notice", harmless(explained.apply(line)));
  }

  @Override
  public void warn(String line) {
    replies.send("warning", harmless(explained.apply(line)));
  }

  @Override
  public void clarify(String line) {
    // A package's arguments have types, and so only one meaning.
  }

  @Override
  void status(String line) {
    if (!line.isEmpty()) {
      replies.send("progress", line);
    }
  }

  @Override
  boolean interrupted() {
    return cancelled.getAsBoolean();
  }
}
