package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.actors.Coordinator;
import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.actors.Order;
import dev.patchwork.actors.PatchActor;
import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.steps.Paces;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Goal;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.simulation.BlockCommand;
import dev.patchwork.simulation.BlockReport;
import dev.patchwork.study.ReplicateBatch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodecTest {

  static Stream<ClusterMessage> messages() {
    EventRecords events = new EventRecords();
    events.add(0.1, 2, 3, EventRecords.NOBODY, 5);
    Snapshot snapshot = new Snapshot(1.5, 1L << 40, List.of(new byte[] {1, -2}, new byte[0]));
    Block.Status status =
        new Block.Status(1, 2, 3, Double.POSITIVE_INFINITY, 4, new PatchFault(5, 6, "λ < 0", true));
    BlockReport.Census census =
        new BlockReport.Census(
            new double[] {-0.0, Double.MIN_VALUE},
            new double[] {4},
            new double[0],
            List.of(new byte[] {7}),
            events,
            List.of(new RunWarning("a", 1, "b")),
            List.of(new ReplacedState(1, true, 2, new double[] {-1}, 1)),
            -1,
            new int[] {1},
            true);
    Migrants migrants =
        new Migrants(new int[] {1}, new int[] {2}, new long[] {-3}, new double[] {0.4});
    List<Observation> observations =
        List.of(
            new Observation.Recorded(List.of(events)),
            new Observation.Saved(snapshot, true),
            new Observation.Failed("why"));
    List<BlockCommand> orders =
        List.of(
            new BlockCommand.Rewind(),
            new BlockCommand.Restore(7, snapshot.parts()),
            new BlockCommand.Use(
                Goal.of(
                        List.of(
                            new Definition(
                                "lost",
                                Operator.LESS.of(new Expression.Slot(1), Expression.Place.TIME))))
                    .from(
                        Optional.of(
                            new InvasionStart(new double[] {3}, new int[] {0}, 0, 1, true))),
                new double[] {2}),
            new BlockCommand.Settle(2, true, new TimedChanges(new int[] {3}, new double[] {2, 0})));
    GridCut cut = new GridCut(9, List.of(new Peer("host", 1, -2)), new int[] {4});
    return Stream.of(
        new ClusterMessage.Farewell(Optional.empty()),
        new ClusterMessage.Enlist(
            1,
            "name",
            new ScenarioSource("text", Map.of("a.csv", new byte[] {9})),
            "auto",
            Optional.of(cut)),
        new ClusterMessage.ToCoordinator(
            1, 2, new Order.Assign(new ReplicateBatch(3, 4, 5, Optional.of(snapshot)))),
        new ClusterMessage.Delivered(1, 2, new ObservationChunk(observations, 3, 4, true, false)),
        new ClusterMessage.Step(1, 2, new PatchActor.Step(3, 2, orders)),
        new ClusterMessage.Arrivals(1, 2, new PatchActor.Arrivals(3, true, migrants)),
        new ClusterMessage.Reported(
            1,
            new Coordinator.Reported(
                2, 0, new int[] {3}, true, new BlockReport(status, 4, events, census, null))),
        new ClusterMessage.Reported(
            1,
            new Coordinator.Reported(
                2,
                3,
                new int[0],
                false,
                new BlockReport(
                    status, 4, null, null, new Paces(new double[] {0.5}, new double[] {3})))));
  }

  @ParameterizedTest
  @MethodSource("messages")
  void aMessageComesBackAsItWas(ClusterMessage message) {
    assertThat(ClusterMessage.CODEC.decode(ClusterMessage.CODEC.encode(message)))
        .usingRecursiveComparison()
        .withStrictTypeChecking()
        .isEqualTo(message);
  }

  @ParameterizedTest
  @MethodSource("messages")
  void aMessageOfTheWrongLengthIsRefused(ClusterMessage message) {
    byte[] bytes = ClusterMessage.CODEC.encode(message);
    IntStream.range(0, bytes.length + 3)
        .filter(length -> length != bytes.length)
        .forEach(
            length ->
                assertThatThrownBy(() -> ClusterMessage.CODEC.decode(Arrays.copyOf(bytes, length)))
                    .isInstanceOf(RunFailure.class));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 2, Integer.MAX_VALUE})
  void aCountBeyondTheBytesAllocatesNothing(int count) {
    byte[] bytes = ByteBuffer.allocate(12).putInt(count).array();
    assertThatThrownBy(() -> new MessageCodec<>(double[].class).decode(bytes))
        .isInstanceOf(RunFailure.class);
  }

  @Test
  void aTypeThatIsNotPlainDataHasNoFormat() {
    assertThatThrownBy(() -> new MessageCodec<>(PatchActor.Connect.class))
        .hasMessageContaining("cannot cross machines");
  }
}
