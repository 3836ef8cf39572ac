package dev.patchwork.actors;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.DefaultSettings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What the engine's actors share: their configuration, and how their failures are told. */
public final class ActorSupport {
  public static final Props COMPUTE = DispatcherSelector.fromConfig("compute-dispatcher");

  /** What to do if the shared system stops. */
  static final Set<Runnable> BEREAVED = ConcurrentHashMap.newKeySet();

  private static @Nullable ActorSystem<Void> shared;

  private ActorSupport() {}

  /**
   * The actor system's settings for so many patch actors on at most so many threads. It opens no
   * port.
   */
  public static Config config(int threads, long actors) {
    long used = Math.max(1, Math.min(threads, actors));
    // Starts logging before Akka's threads race to, of which SLF4J would warn.
    LoggerFactory.getILoggerFactory();
    // Messages in one process are never serialised; loading the cluster's serialisers takes long.
    return ConfigFactory.parseMap(
            Map.of(
                "compute-dispatcher.threads",
                used,
                "compute-dispatcher.actors-per-thread",
                Math.max(1, actors / used)))
        .withFallback(DefaultSettings.load())
        .withFallback(ConfigFactory.defaultReference(ActorSupport.class.getClassLoader()))
        .withValue("akka.actor.serializers", ConfigFactory.empty().root())
        .withValue("akka.actor.serialization-bindings", ConfigFactory.empty().root())
        .withValue("akka.library-extensions", ConfigValueFactory.fromIterable(List.of()))
        .withValue(
            "akka.actor.typed.library-extensions", ConfigValueFactory.fromIterable(List.of()));
  }

  /**
   * For runs without patch actors. It lasts as long as the process, since starting one takes longer
   * than a small run.
   */
  public static synchronized ActorSystem<Void> sharedSystem() {
    if (shared == null || shared.getWhenTerminated().toCompletableFuture().isDone()) {
      shared = ActorSystem.create(Behaviors.empty(), "patchwork", config(1, 1));
      shared.getWhenTerminated().thenRun(() -> BEREAVED.forEach(Runnable::run));
    }
    return shared;
  }

  /** A failure's cause, for the user. The stack trace goes to the debug log. */
  public static String explain(Throwable failure) {
    LoggerFactory.getLogger(ActorSupport.class).debug("An actor failed", failure);
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        return "out of memory; give Java more, as in JAVA_OPTS=-Xmx8g";
      }
      if (cause instanceof RunFailure || cause instanceof InputException) {
        return String.valueOf(cause.getMessage());
      }
    }
    return "internal error: " + failure;
  }

  /** Why an actor, such as "a coordinator", has ended before its time. */
  public static String explain(Terminated signal, String who) {
    return signal instanceof ChildFailed failed ? explain(failed.getCause()) : who + " stopped";
  }

  /** Akka shuts down on these errors without telling the parent; this tells it. */
  static <T> T surviving(Supplier<T> work) {
    try {
      return work.get();
    } catch (VirtualMachineError | LinkageError e) {
      throw new IllegalStateException(e);
    }
  }
}
