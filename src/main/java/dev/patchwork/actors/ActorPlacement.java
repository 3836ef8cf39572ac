package dev.patchwork.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.simulation.CompiledModels;
import java.util.ArrayList;
import java.util.List;

/** Puts a coordinator's patch actors on this machine or on others. */
public interface ActorPlacement {
  /** Delivers messages to patch actors. Those from one sender to one actor keep their order. */
  interface Post {
    void send(int block, PatchActor.Command message);
  }

  BlockLayout layout();

  /** The coordinator's. */
  Props dispatcher();

  /** Starts and connects an actor for each block. They report to the context's own actor. */
  Post place(ActorContext<Coordinator.Command> coordinator, CompiledModels models);

  /** As watched children of the coordinator. */
  record Local(BlockLayout layout, Props dispatcher) implements ActorPlacement {
    @Override
    public Post place(ActorContext<Coordinator.Command> coordinator, CompiledModels models) {
      ActorRef<Coordinator.Command> self = coordinator.getSelf();
      List<ActorRef<PatchActor.Command>> actors = new ArrayList<>();
      for (int block = 0; block < layout.blocks(); block++) {
        actors.add(
            coordinator.spawn(
                PatchActor.create(models, layout, block, self::tell),
                "patch-" + block,
                dispatcher));
        coordinator.watch(actors.get(block));
      }
      List<ActorRef<PatchActor.Command>> directory = List.copyOf(actors);
      Post post = (block, message) -> directory.get(block).tell(message);
      directory.forEach(actor -> actor.tell(new PatchActor.Connect(post)));
      return post;
    }
  }
}
