package dev.patchwork.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import java.util.ArrayList;
import java.util.List;

/** Puts a coordinator's patch actors on this machine or on others. */
public interface ActorPlacement {

  /** Delivers messages to patch actors. Those from one sender to one actor keep their order. */
  interface Post {
    void send(int block, PatchActor.Command message);
  }

  /** Starts and connects an actor for each block. They report to the context's own actor. */
  Post place(ActorContext<Coordinator.Command> coordinator, Workload workload);

  /** As watched children of the coordinator. */
  static Post locally(ActorContext<Coordinator.Command> coordinator, Workload workload) {
    ActorRef<Coordinator.Command> self = coordinator.getSelf();
    List<ActorRef<PatchActor.Command>> actors = new ArrayList<>();
    for (int block = 0; block < workload.layout().blocks(); block++) {
      Behavior<PatchActor.Command> actor = PatchActor.create(workload, block, self::tell);
      actors.add(coordinator.spawn(actor, "patch-" + block, ActorSupport.COMPUTE));
      coordinator.watch(actors.get(block));
    }
    List<ActorRef<PatchActor.Command>> directory = List.copyOf(actors);
    Post post = (block, message) -> directory.get(block).tell(message);
    directory.forEach(actor -> actor.tell(new PatchActor.Connect(post)));
    return post;
  }
}
