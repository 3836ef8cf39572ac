package dev.patchwork.cli.console;

import dev.patchwork.run.RunMonitor;
import java.util.StringJoiner;

/** A bar on a terminal, and a plain line now and then anywhere else. */
public final class ProgressDisplay implements RunMonitor {
  private static final int BAR = 20;

  private final Terminal terminal;
  private final String timeUnit;
  private final double replicates;
  private final long began = System.nanoTime();
  private double shown;
  private double firstShare = Double.NaN;
  private double firstSeconds;
  private long firstEvents;

  public ProgressDisplay(Terminal terminal, String timeUnit, double replicates) {
    this.terminal = terminal;
    this.timeUnit = timeUnit;
    this.replicates = replicates;
  }

  @Override
  public void progress(Progress progress) {
    double seconds = (System.nanoTime() - began) / 1e9;
    if (Double.isNaN(firstShare) && progress.share() > 0) {
      firstShare = progress.share();
      firstSeconds = seconds;
      firstEvents = progress.events();
    }
    if (seconds - shown < (terminal.interactive() ? 0.2 : Math.min(60, Math.max(3, seconds / 5)))) {
      return;
    }
    shown = seconds;
    String line = describe(progress, seconds - firstSeconds);
    if (terminal.interactive()) {
      int filled = (int) (BAR * progress.share());
      terminal.status(
          (Double.isNaN(progress.share())
                  ? ""
                  : "[" + "#".repeat(filled) + ".".repeat(BAR - filled) + "] ")
              + line);
    } else {
      terminal.tell(line);
    }
  }

  private String describe(Progress progress, double seconds) {
    StringJoiner line = new StringJoiner("  ");
    if (!Double.isNaN(progress.share())) {
      line.add((int) (100 * progress.share()) + "%");
    }
    if (replicates > 1) {
      line.add(
          "replicate "
              + Formatting.count(progress.finished())
              + " of "
              + Formatting.count((long) replicates));
    }
    if (replicates == 1 || progress.time() > 0) {
      line.add("time " + Formatting.time(progress.time(), timeUnit));
    }
    if (progress.events() > firstEvents) {
      line.add(Formatting.rate((progress.events() - firstEvents) / seconds));
    }
    if (progress.share() > firstShare) {
      line.add(
          Formatting.duration(
                  Math.ceil(seconds * (1 - progress.share()) / (progress.share() - firstShare)))
              + " left");
    }
    return line.toString();
  }

  @Override
  public void notice(String message) {
    terminal.tell(message);
  }

  @Override
  public void warn(String message) {
    terminal.warn(message);
  }

  @Override
  public boolean interrupted() {
    return terminal.interrupted();
  }
}
