package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BriefState;
import dev.patchwork.dynamics.Events;
import dev.patchwork.dynamics.Fault;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.Readings;
import dev.patchwork.engine.Batch;
import dev.patchwork.engine.Coordinator;
import dev.patchwork.engine.Observation;
import dev.patchwork.engine.Order;
import dev.patchwork.engine.PatchActor;
import dev.patchwork.engine.Piece;
import dev.patchwork.engine.Report;
import dev.patchwork.engine.Snapshot;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Source;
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

  static Stream<Message> messages() {
    Events events = new Events();
    events.add(0.1, 2, 3, Events.NOBODY, 5);
    Snapshot snapshot = new Snapshot(1.5, 1L << 40, List.of(new byte[] {1, -2}, new byte[0]));
    Block.Status status =
        new Block.Status(1, 2, 3, Double.POSITIVE_INFINITY, 4, new Fault(5, 6, "λ < 0", true));
    Report.Census census =
        new Report.Census(
            new double[] {-0.0, Double.MIN_VALUE},
            new double[0],
            List.of(new byte[] {7}),
            events,
            new Readings(new double[] {0.5}, new double[] {3}),
            List.of(new BriefState(1, true, 2, new double[] {-1}, 1)));
    Migrants migrants =
        new Migrants(new int[] {1}, new int[] {2}, new long[] {-3}, new double[] {0.4});
    List<Observation> observations =
        List.of(
            new Observation.Recorded(List.of(events)),
            new Observation.Saved(snapshot, true),
            new Observation.Failed("why"));
    List<Order> orders =
        List.of(
            new Order.Rewind(),
            new Order.Restore(1, snapshot),
            new Order.Settle(2, true, new int[] {3}));
    Cut cut = new Cut(9, List.of(new Peer("host", 1, -2)), new int[] {4});
    return Stream.of(
        new Message.Farewell(Optional.empty()),
        new Message.Enlist(
            1,
            "name",
            new Source("text", Map.of("a.csv", new byte[] {9})),
            "auto",
            Optional.of(cut)),
        new Message.Assign(1, 2, new Batch(3, 4, 5, Optional.of(snapshot))),
        new Message.Delivered(1, 2, new Piece(observations, 3, 4, false)),
        new Message.Step(1, 2, new PatchActor.Step(3, orders)),
        new Message.Arrivals(1, 2, new PatchActor.Arrivals(3, 4, migrants)),
        new Message.Reported(
            1,
            new Coordinator.Reported(2, -1, new int[] {3}, new Report(status, 4, events, census))),
        new Message.Reported(
            1, new Coordinator.Reported(2, 3, new int[0], new Report(status, 4, null, null))));
  }

  @ParameterizedTest
  @MethodSource("messages")
  void aMessageComesBackAsItWas(Message message) {
    assertThat(Message.CODEC.decode(Message.CODEC.encode(message)))
        .usingRecursiveComparison()
        .withStrictTypeChecking()
        .isEqualTo(message);
  }

  @ParameterizedTest
  @MethodSource("messages")
  void aMessageOfTheWrongLengthIsRefused(Message message) {
    byte[] bytes = Message.CODEC.encode(message);
    IntStream.range(0, bytes.length + 3)
        .filter(length -> length != bytes.length)
        .forEach(
            length ->
                assertThatThrownBy(() -> Message.CODEC.decode(Arrays.copyOf(bytes, length)))
                    .isInstanceOf(RunFailure.class));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 2, Integer.MAX_VALUE})
  void aCountBeyondTheBytesAllocatesNothing(int count) {
    byte[] bytes = ByteBuffer.allocate(12).putInt(count).array();
    assertThatThrownBy(() -> new Codec<>(double[].class).decode(bytes))
        .isInstanceOf(RunFailure.class);
  }

  @Test
  void aTypeThatIsNotPlainDataHasNoFormat() {
    assertThatThrownBy(() -> new Codec<>(PatchActor.Connect.class))
        .hasMessageContaining("cannot cross machines");
  }
}
