package dev.patchwork.actors;

import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.function.Consumer;

/** The parent of engine actors. It tells why one has stopped, and any message stops them all. */
public final class EngineSupervisor {
  public enum Stop {
    NOW
  }

  private EngineSupervisor() {}

  /** {@code start} spawns the actors. */
  public static Behavior<Stop> create(Consumer<ActorContext<Stop>> start, Consumer<String> broke) {
    return Behaviors.setup(
        context -> {
          try {
            start.accept(context);
            context.getChildren().forEach(context::watch);
          } catch (RuntimeException | VirtualMachineError e) {
            broke.accept(ActorSupport.explain(e));
          }
          return Behaviors.receive(Stop.class)
              .onAnyMessage(stop -> Behaviors.stopped())
              .onSignal(Terminated.class, signal -> stopped(signal, broke))
              .build();
        });
  }

  private static Behavior<Stop> stopped(Terminated signal, Consumer<String> broke) {
    broke.accept(ActorSupport.explain(signal, "an actor"));
    return Behaviors.stopped();
  }
}
