package dev.patchwork.cli;

import dev.patchwork.actors.ActorSupport;
import java.lang.reflect.Field;
import org.slf4j.LoggerFactory;

/** What the process does for Akka before it reads its arguments. */
final class AkkaWarmUp {
  private AkkaWarmUp() {}

  /** {@code willRun} if a scenario is about to be run. */
  static void prepare(boolean willRun) {
    if (Runtime.version().feature() >= 24) {
      silenceUnsafeWarning();
    }
    if (willRun) {
      Thread loader = new Thread(AkkaWarmUp::loadAkka, "warm-up");
      loader.setDaemon(true);
      loader.start();
    }
  }

  /** Loading Akka's classes takes as long as reading a scenario, so the two go side by side. */
  private static void loadAkka() {
    try {
      ActorSupport.sharedSystem();
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(AkkaWarmUp.class).debug("The run itself will report this", e);
    }
  }

  /**
   * Akka 2.6 uses sun.misc.Unsafe, of which Java warns once. A jar cannot carry the option that
   * allows it, so this marks the warning as given.
   */
  private static void silenceUnsafeWarning() {
    try {
      Field warned = Class.forName("sun.misc.Unsafe").getDeclaredField("memoryAccessWarned");
      warned.setAccessible(true);
      warned.setBoolean(null, true);
    } catch (ReflectiveOperationException | RuntimeException e) {
      LoggerFactory.getLogger(AkkaWarmUp.class).debug("This Java will warn about Unsafe", e);
    }
  }
}
