package dev.patchwork.cli.console;

import dev.patchwork.cli.commands.ShutdownHook;
import dev.patchwork.model.RunFailure;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Results go to standard output, and all else to standard error. Both are UTF-8. */
public sealed class Terminal permits SessionTerminal {

  private final Writer out;
  private final PrintStream err;
  private final boolean interactive;
  private final boolean sharesScreen;
  private final ShutdownHook interruption = new ShutdownHook();
  private boolean statusShown;
  private boolean patient;
  private @Nullable RuntimeException lost;

  /** The other end of a pipe has closed, as {@code head} does. */
  public static final class ReaderGone extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  public Terminal(OutputStream out, OutputStream err, boolean interactive, boolean sharesScreen) {
    this.sharesScreen = sharesScreen;
    this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 13);
    this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
    this.interactive = interactive;
  }

  public static Terminal system() {
    return new Terminal(
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        errorsGoToTerminal(),
        target(1).isEmpty() ? consoleAttached() : target(1).equals(target(2)));
  }

  public ShutdownHook interruption() {
    return interruption;
  }

  /** Whether a run should save a checkpoint and stop. */
  boolean interrupted() {
    return interruption.requested();
  }

  boolean interactive() {
    return interactive;
  }

  /** Whether results and warnings are known to end up in one place. */
  public boolean sharesScreen() {
    return sharesScreen;
  }

  /** Does work that must be finished even if nobody reads its output, and only then fails. */
  public int despiteLostOutput(IntSupplier work) {
    patient = true;
    int code;
    try {
      code = work.getAsInt();
      flush();
    } finally {
      patient = false;
    }
    if (lost != null && code == 0) {
      throw lost;
    }
    return code;
  }

  private void fail(RuntimeException failure) {
    if (!patient) {
      throw failure;
    }
    lost = failure;
  }

  public PrintWriter results() {
    return new PrintWriter(out);
  }

  /** A line of results for people, in which a user's text cannot act on the terminal. */
  public void print(String line) {
    write(harmless(line) + "\n");
  }

  /** Results for programs, as they are. */
  public void write(CharSequence text) {
    try {
      out.append(text);
    } catch (IOException e) {
      fail(failure(e));
    }
  }

  public void flush() {
    status("");
    try {
      out.flush();
    } catch (IOException e) {
      fail(failure(e));
    }
  }

  public void tell(String line) {
    status("");
    err.print(harmless(line) + "\n");
  }

  /** Says how a typed argument was understood, where it could be read in two ways. */
  public void clarify(String line) {
    tell(line);
  }

  public void warn(String line) {
    tell("warning: " + line);
  }

  public void error(String lines) {
    results().flush();
    lines.lines().forEach(line -> tell("error: " + line));
  }

  /** Replaces the status line of an interactive terminal. */
  void status(String line) {
    if (interactive && (statusShown || !line.isEmpty())) {
      // Wrapping is off meanwhile, so that a narrow window keeps the status on one line.
      err.print("\r\033[K\033[?7l" + line + "\033[?7h");
      statusShown = !line.isEmpty();
    }
  }

  public static String harmless(String text) {
    boolean plain = text.chars().noneMatch(Character::isISOControl);
    return plain ? text : text.replaceAll("[\\p{Cc}&&[^\n\t]]", "?");
  }

  private static RuntimeException failure(IOException e) {
    if (target(1).startsWith("pipe") || String.valueOf(e.getMessage()).contains("pipe")) {
      return new ReaderGone();
    }
    return new RunFailure("cannot write to standard output: " + e.getMessage(), e);
  }

  private static boolean errorsGoToTerminal() {
    String target = target(2);
    boolean terminal = target.isEmpty() ? consoleAttached() : target.matches("/dev/(pts|tty).*");
    return terminal && !"dumb".equals(System.getenv("TERM"));
  }

  @SuppressWarnings("SystemConsoleNull")
  private static boolean consoleAttached() {
    return System.console() != null;
  }

  /** What a file descriptor is connected to, where Linux tells; otherwise empty. */
  private static String target(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
    } catch (IOException e) {
      return "";
    }
  }
}
