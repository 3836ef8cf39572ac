package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.engine.Order;
import dev.patchwork.engine.PatchActor;
import dev.patchwork.experiment.Trials;
import dev.patchwork.model.Source;
import dev.patchwork.scenario.ScenarioLoader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockDutyTest {
  private static final Peer SELF = new Peer("self", 1, 1);
  private static final Peer OTHER = new Peer("other", 2, 2);
  private static final Peer DRIVER = new Peer("driver", 3, 3);

  private static Trials grid(String... settings) {
    String text =
        Fleet.MODEL
            + "space { lattice = square, size = [200, 200] }, run { until = 1, method = split, window = 1 }";
    return new Trials(ScenarioLoader.load("grid", new Source(text, Map.of()), List.of(settings)));
  }

  private static Map<Peer, Message.Hello> workers(long heap) {
    Map<Peer, Message.Hello> workers = new LinkedHashMap<>();
    workers.put(SELF, new Message.Hello(1, heap));
    workers.put(OTHER, new Message.Hello(3, heap));
    return workers;
  }

  @Test
  void blocksAreSharedInProportionToThreads() {
    Cut cut = Cut.choose(grid("engine.patches-per-actor=5000"), workers(1L << 40)).orElseThrow();
    assertThat(IntStream.range(0, cut.blocks()).mapToObj(cut::host))
        .containsExactly(SELF, SELF, OTHER, OTHER, OTHER, OTHER, OTHER, OTHER);
    assertThat(List.of(cut.first(OTHER), cut.end(OTHER), cut.end(DRIVER) - cut.first(DRIVER)))
        .containsExactly(2, 8, 0);
  }

  @Test
  void replicatesAreCutOnlyIfTheyDoNotFitAWorker() {
    assertThat(Cut.choose(grid("run.replicates=2"), workers(1L << 40))).isEmpty();
    assertThat(Cut.choose(grid("run.replicates=2"), workers(1 << 20))).isPresent();
  }

  @Test
  void aPatchActorsFailureReachesTheDriverWithItsCause() throws InterruptedException {
    BlockingQueue<Message> sent = new LinkedBlockingQueue<>();
    Mail mail =
        new Mail() {
          @Override
          public void add(Peer to, Message message) {
            if (to.equals(DRIVER)) {
              sent.add(message);
            }
          }

          @Override
          public void flush(Peer to) {}
        };
    Trials trials = grid();
    Cut cut = Cut.choose(trials, workers(1L << 40)).orElseThrow();
    Duty duty = new BlockDuty(5, cut, cut.workload(trials), 1, mail, SELF, DRIVER);
    try {
      duty.accept(
          new Message.Step(
              5, 0, new PatchActor.Step(1, List.of(new Order.Advance(1, true, Long.MAX_VALUE)))));
      assertThat(sent.poll(1, TimeUnit.MINUTES))
          .isInstanceOfSatisfying(
              Message.Broke.class,
              broke -> assertThat(broke.cause()).contains("no replicate has started"));
    } finally {
      duty.close();
    }
  }
}
