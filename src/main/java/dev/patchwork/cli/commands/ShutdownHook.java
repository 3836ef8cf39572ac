package dev.patchwork.cli.commands;

import dev.patchwork.cli.Main;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Gives a run the time to save a checkpoint when Ctrl-C or SIGTERM shuts Java down. */
public final class ShutdownHook {
  private static final long GRACE_MILLIS = 1800;

  private final CountDownLatch over = new CountDownLatch(1);
  private volatile long grace = GRACE_MILLIS;
  private volatile boolean running;
  private volatile boolean requested;
  private volatile int code = Main.INTERRUPTED;

  public void listen() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::shutDown));
  }

  /** From now on there is something to save. */
  void runStarted() {
    running = true;
  }

  /** Java halts up to 0.3 s late while a thread waits on a socket. */
  void portOpened() {
    grace = GRACE_MILLIS - 200;
  }

  public boolean requested() {
    return requested;
  }

  public void finished(int exitCode) {
    code = exitCode;
    over.countDown();
  }

  private void shutDown() {
    if (running && over.getCount() > 0) {
      requested = true;
      try {
        over.await(grace, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      Runtime.getRuntime().halt(code);
    }
  }
}
