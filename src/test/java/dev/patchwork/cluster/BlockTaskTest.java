package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Layered;
import dev.patchwork.actors.PatchActor;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.simulation.BlockCommand;
import dev.patchwork.study.Trials;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockTaskTest {
  private static final Peer SELF = new Peer("self", 1, 1);
  private static final Peer OTHER = new Peer("other", 2, 2);
  private static final Peer DRIVER = new Peer("driver", 3, 3);

  private static Trials grid(String... settings) {
    String text =
        Fleet.MODEL
            + "space { lattice = square, size = [200, 200] }, run { until = 1, method = split, window = 1 }";
    return new Trials(Layered.load("grid", new ScenarioSource(text, Map.of()), List.of(settings)));
  }

  private static Map<Peer, ClusterMessage.Hello> workers(long heap) {
    Map<Peer, ClusterMessage.Hello> workers = new LinkedHashMap<>();
    workers.put(SELF, new ClusterMessage.Hello(1, heap));
    workers.put(OTHER, new ClusterMessage.Hello(3, heap));
    return workers;
  }

  @Test
  void blocksAreSharedInProportionToThreads() {
    GridCut cut =
        GridCut.choose(grid("engine.patches-per-actor=5000"), workers(1L << 40)).orElseThrow();
    assertThat(IntStream.range(0, cut.blocks()).mapToObj(cut::host))
        .containsExactly(SELF, SELF, OTHER, OTHER, OTHER, OTHER, OTHER, OTHER);
    assertThat(List.of(cut.first(OTHER), cut.end(OTHER), cut.end(DRIVER) - cut.first(DRIVER)))
        .containsExactly(2, 8, 0);
  }

  @Test
  void replicatesAreCutOnlyIfTheyDoNotFitAWorker() {
    assertThat(GridCut.choose(grid("run.replicates=2"), workers(1L << 40))).isEmpty();
    assertThat(GridCut.choose(grid("run.replicates=2"), workers(1 << 20))).isPresent();
  }

  @Test
  void aPatchActorsFailureReachesTheDriverWithItsCause() throws InterruptedException {
    BlockingQueue<ClusterMessage> sent = new LinkedBlockingQueue<>();
    MessageSender mail =
        new MessageSender() {
          @Override
          public void add(Peer to, ClusterMessage message) {
            if (to.equals(DRIVER)) {
              sent.add(message);
            }
          }

          @Override
          public void flush(Peer to) {}
        };
    Trials trials = grid();
    GridCut cut = GridCut.choose(trials, workers(1L << 40)).orElseThrow();
    WorkerTask task = new BlockTask(5, cut, trials, 1, mail, SELF, DRIVER);
    try {
      task.accept(
          new ClusterMessage.Step(
              5,
              0,
              new PatchActor.Step(
                  1, 0, List.of(new BlockCommand.Advance(1, true, Long.MAX_VALUE, 1, 1)))));
      assertThat(sent.poll(1, TimeUnit.MINUTES))
          .isInstanceOfSatisfying(
              ClusterMessage.Broke.class,
              broke -> assertThat(broke.cause()).contains("no replicate has started"));
    } finally {
      task.close();
    }
  }
}
