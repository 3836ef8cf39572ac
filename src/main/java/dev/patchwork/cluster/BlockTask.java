package dev.patchwork.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.ActorContext;
import dev.patchwork.actors.ActorSupport;
import dev.patchwork.actors.Coordinator;
import dev.patchwork.actors.EngineSupervisor;
import dev.patchwork.actors.PatchActor;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.simulation.CompiledModels;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Hosts a worker's blocks of a cut grid. A packet costs far more than a message, so migrants for
 * other workers wait until every block here has run the step, and reports until all are idle.
 */
final class BlockTask implements WorkerTask {
  private final int pool;
  private final GridCut cut;
  private final MessageSender mail;
  private final Peer driver;
  private final int first;
  private final int end;
  private final ActorSystem<EngineSupervisor.Stop> system;
  private final List<ActorRef<PatchActor.Command>> actors;
  private final Set<Peer> owed = ConcurrentHashMap.newKeySet();

  /** The blocks that have not yet run the step that some have begun. */
  private final AtomicInteger stepping = new AtomicInteger();

  /** The messages to blocks here that have not yet led to their report. */
  private final AtomicLong unreported = new AtomicLong();

  BlockTask(
      int pool,
      GridCut cut,
      Trials trials,
      int threads,
      MessageSender mail,
      Peer self,
      Peer driver) {
    this.pool = pool;
    this.cut = cut;
    this.mail = mail;
    this.driver = driver;
    first = cut.first(self);
    end = cut.end(self);
    CompletableFuture<List<ActorRef<PatchActor.Command>>> started = new CompletableFuture<>();
    Consumer<String> broke =
        cause -> {
          mail.send(driver, new ClusterMessage.Broke(pool, cause));
          started.complete(List.of());
        };
    system =
        ActorSystem.create(
            EngineSupervisor.create(
                context -> started.complete(spawn(context, trials.models(), cut.layout(trials))),
                broke),
            "patchwork",
            ActorSupport.config(threads, end - first));
    system
        .getWhenTerminated()
        .whenComplete(
            (done, failure) -> broke.accept("its actors stopped, most likely out of memory"));
    actors = started.join();
    PatchActor.Connect connect = new PatchActor.Connect(this::post);
    actors.forEach(actor -> actor.tell(connect));
  }

  private List<ActorRef<PatchActor.Command>> spawn(
      ActorContext<EngineSupervisor.Stop> context, CompiledModels models, BlockLayout layout) {
    return IntStream.range(first, end)
        .mapToObj(
            block ->
                context.spawn(
                    PatchActor.create(models, layout, block, this::report),
                    "patch-" + block,
                    ActorSupport.COMPUTE))
        .toList();
  }

  @Override
  public ClusterMessage.Ready ready() {
    return new ClusterMessage.Ready(pool, 0, cut.blocks());
  }

  @Override
  public void accept(ClusterMessage.Internal message) {
    if (message instanceof ClusterMessage.Step step) {
      if (step.block() == first) {
        stepping.addAndGet(end - first);
        unreported.addAndGet(end - first);
      }
      actors.get(step.block() - first).tell(step.step());
    } else if (message instanceof ClusterMessage.Arrivals arrivals) {
      post(arrivals.block(), arrivals.arrivals());
    }
  }

  @Override
  public void close() {
    system.terminate();
  }

  private void post(int block, PatchActor.Command arrivals) {
    if (block >= first && block < end) {
      unreported.addAndGet(((PatchActor.Arrivals) arrivals).needAnswer() ? 1 : 0);
      actors.get(block - first).tell(arrivals);
    } else {
      Peer host = cut.host(block);
      mail.add(host, new ClusterMessage.Arrivals(pool, block, (PatchActor.Arrivals) arrivals));
      owed.add(host);
    }
  }

  private void report(Coordinator.Reported reported) {
    // Ahead of the report, after which the next step may begin and wait for these migrants.
    if (stepping.addAndGet(reported.answers() == 0 ? -1 : 0) == 0 && !owed.isEmpty()) {
      for (Peer host : List.copyOf(owed)) {
        owed.remove(host);
        mail.flush(host);
      }
    }
    mail.add(driver, new ClusterMessage.Reported(pool, reported));
    if (unreported.addAndGet(-Math.max(1, reported.answers())) == 0) {
      mail.flush(driver);
    }
  }
}
