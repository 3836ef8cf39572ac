package dev.patchwork.run.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.Results;
import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.actors.Order;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.Resumption;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.tables.OpenTables;
import dev.patchwork.study.ReplicateBatch;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches that do not finish in their order. */
@Timeout(60)
class BatchDispatcherTest {
  private static final String SWEEP =
      """
      species = [N], parameters.d = 1, initial.N = 30, reactions = [{ equation = "N -> 0", rate = d }]
      space.size = [2], movement.N = "N / 20", output.events = [0], engine.threads = 2
      sweep.d = [1, 2, 3, 4], run { method = split, window = 0.1, until = 1, every = 0.5, seed = 1 }
      """;

  @TempDir Path dir;

  /** Local coordinators, whose batches pass through a filter. */
  private static CoordinatorPoolFactory filtered(Predicate<ReplicateBatch> passes) {
    return (trials, listener) -> {
      CoordinatorPool pool = CoordinatorPoolFactory.local(trials, listener);
      List<Consumer<Order>> coordinators =
          pool.coordinators().stream()
              .<Consumer<Order>>map(
                  coordinator ->
                      command -> {
                        if (!(command instanceof Order.Assign assign)
                            || passes.test(assign.batch())) {
                          coordinator.accept(command);
                        }
                      })
              .toList();
      return new CoordinatorPool() {
        @Override
        public List<Consumer<Order>> coordinators() {
          return coordinators;
        }

        @Override
        public int actors() {
          return pool.actors();
        }

        @Override
        public void close() {
          pool.close();
        }
      };
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"run.replicates=3", "run.method=ode, output.events=[]"})
  void pointsThatFinishedBehindASlowOneAreKept(String setting) {
    String scenario = SWEEP + setting;
    Trials trials =
        new Trials(Layered.load("test", new ScenarioSource(scenario, Map.of()), List.of()));
    RunFolder folder = RunFolder.numbered(dir, "slow");
    AtomicInteger begun = new AtomicInteger();
    RunMonitor untilTheLast =
        new RunMonitor() {
          @Override
          public boolean interrupted() {
            return begun.get() == 3;
          }
        };
    Predicate<ReplicateBatch> notTheFirst =
        batch -> {
          begun.set(batch.trial());
          return batch.trial() > 0 || batch.first() > 0;
        };
    assertThat(Experiment.run(trials, folder, filtered(notTheFirst), untilTheLast).status())
        .isEqualTo(RunInfo.Status.INTERRUPTED);

    List<ReplicateBatch> computed = new ArrayList<>();
    Resumption.resume(trials, folder, filtered(computed::add), RunMonitor.SILENT);
    assertThat(computed).singleElement().isEqualTo(new ReplicateBatch(0, 0, 1, Optional.empty()));
    Path unbroken = Cli.simulate(dir, scenario);
    for (String name : OpenTables.names(trials)) {
      assertThat(Cli.read(folder.file(name))).isEqualTo(Cli.read(unbroken.resolve(name)));
    }
    assertThat(folder.info().warnings()).isEqualTo(Results.open(unbroken).warnings());
    assertThat(folder.checkpoints().ahead(1)).isEmpty();
  }

  /**
   * A precision run drops the batches that ran ahead, and goes on with the runner that one of them
   * has failed in.
   */
  @Test
  void aFailureEndsOnlyItsBatch() {
    Trials trials =
        new Trials(Layered.load("test", new ScenarioSource(SWEEP, Map.of()), List.of()));
    ChunkQueue inbox = new ChunkQueue();
    Snapshot damaged = new Snapshot(0, 0, List.of(new byte[1]));
    try (CoordinatorPool pool = CoordinatorPoolFactory.local(trials, inbox)) {
      for (Optional<Snapshot> from : List.of(Optional.of(damaged), Optional.<Snapshot>empty())) {
        pool.coordinators().get(0).accept(new Order.Assign(new ReplicateBatch(0, 0, 1, from)));
        List<Observation> heard = new ArrayList<>();
        for (boolean over = false; !over; ) {
          ObservationChunk chunk =
              Stream.generate(inbox::poll)
                  .flatMap(Optional::stream)
                  .findFirst()
                  .orElseThrow()
                  .chunk();
          heard.addAll(chunk.observations());
          over = chunk.last();
          pool.coordinators().get(0).accept(new Order.Proceed());
        }
        assertThat(heard)
            .last()
            .isInstanceOf(from.isPresent() ? Observation.Failed.class : Observation.Ended.class);
      }
    }
  }
}
