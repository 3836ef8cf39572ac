package dev.patchwork.cli;

import dev.patchwork.cli.console.SessionTerminal;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.session.FrameFiles;
import dev.patchwork.session.Replies;
import dev.patchwork.session.Request;
import dev.patchwork.session.SentScenario;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;

/**
 * The engine that a Python or R package keeps running. It answers one {@link Request} at a time on
 * its standard streams; docs/architecture.md has the protocol, which is no public interface.
 */
public final class SessionMain {
  /** How long a run may take to save its checkpoint once the package is gone. */
  private static final long GRACE_MILLIS = 2000;

  private final Replies replies;
  private final BlockingQueue<Call> calls = new LinkedBlockingQueue<>();
  private volatile Call latest = new Call("", new AtomicBoolean());

  /** An empty line ends the session. */
  private record Call(String line, AtomicBoolean cancelled) {}

  private SessionMain(PrintStream out) {
    replies = new Replies(out);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  public static void main(String[] args) throws InterruptedException {
    SessionMain session = new SessionMain(System.out);
    System.setOut(System.err);
    Logging.configure(false);
    AkkaWarmUp.prepare(true);
    // A forked copy of the parent can hold the standard input open.
    ProcessHandle.of(Long.parseLong(args[0]))
        .ifPresent(parent -> parent.onExit().thenRun(session::end));
    new Thread(session::listen, "requests").start();
    for (Call call = session.calls.take(); !call.line.isEmpty(); call = session.calls.take()) {
      session.answer(call);
    }
    System.exit(0);
  }

  private void listen() {
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (line.equals("cancel")) {
          latest.cancelled.set(true);
        } else {
          latest = new Call(line, new AtomicBoolean());
          calls.add(latest);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      end();
    }
  }

  private void end() {
    latest.cancelled.set(true);
    calls.add(new Call("", new AtomicBoolean()));
    CompletableFuture.delayedExecutor(GRACE_MILLIS, TimeUnit.MILLISECONDS)
        .execute(() -> Runtime.getRuntime().halt(Main.INTERRUPTED));
  }

  private void answer(Call call) {
    UnaryOperator<String> explained = UnaryOperator.identity();
    try {
      Request request = Request.parse(call.line);
      Map<String, Object> result;
      try (FrameFiles frames = new FrameFiles(request.path("scratch"))) {
        explained = message -> SentScenario.explained(frames.explained(message));
        SessionTerminal terminal =
            new SessionTerminal(
                OutputStream.nullOutputStream(), replies, explained, call.cancelled::get);
        result =
            new SessionCommands(request, new SentScenario(request, frames), terminal).perform();
      }
      replies.send("result", result);
    } catch (RuntimeException | VirtualMachineError e) {
      replies.send(
          "error",
          Map.of(
              "message",
              Terminal.harmless(explained.apply(Main.explain(e))),
              "input",
              Main.isBadInput(e)));
    }
  }
}
