package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReliableLinkTest {
  private static final Peer A = new Peer("a", 1, 1);
  private static final Peer B = new Peer("b", 2, 2);

  private final List<Packet> wire = new ArrayList<>();
  private final ReliableLink[] links = {
    new ReliableLink(A, B, wire::add), new ReliableLink(B, A, wire::add)
  };

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void messagesArriveOnceAndInOrderWhateverBefallsThePackets(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Deque<byte[]>> expected = List.of(new ArrayDeque<>(), new ArrayDeque<>());
    int toSend = 400;
    for (int turn = 0; toSend > 0 || !links[0].settled() || !links[1].settled(); turn++) {
      assertThat(turn).isLessThan(1_000_000);
      int side = random.nextInt(2);
      if (toSend > 0 && random.nextBoolean()) {
        byte[] message = new byte[random.nextInt(1 << random.nextInt(21))];
        random.nextBytes(message);
        expected.get(1 - side).add(message);
        links[side].add(message);
        toSend--;
      } else if (wire.isEmpty() || random.nextInt(10) == 0) {
        links[side].tick();
      } else {
        int index = random.nextInt(20) == 0 ? random.nextInt(wire.size()) : 0;
        Packet packet = random.nextInt(20) == 0 ? wire.get(index) : wire.remove(index);
        int to = (int) packet.to() - 1;
        if (random.nextInt(10) > 0) {
          links[to]
              .receive(packet)
              .forEach(
                  message ->
                      assertThat(Arrays.equals(message, expected.get(to).remove())).isTrue());
        }
      }
    }
    assertThat(expected).allMatch(Deque::isEmpty);
  }

  @Test
  void aBurstStaysWithinTheWindowAndNeedsNoTick() {
    int burst = 1_000_000;
    for (int i = 0; i < burst; i++) {
      links[0].add(ByteBuffer.allocate(4).putInt(i).array());
      links[0].flush();
    }
    IntStream.Builder arrived = IntStream.builder();
    while (!wire.isEmpty()) {
      assertThat(wire.size()).isLessThanOrEqualTo(ReliableLink.WINDOW);
      Packet packet = wire.remove(0);
      assertThat(new PacketSerializer().toBinary(packet).length).isLessThan(200 << 10);
      links[(int) packet.to() - 1]
          .receive(packet)
          .forEach(message -> arrived.add(ByteBuffer.wrap(message).getInt()));
    }
    assertThat(Arrays.equals(arrived.build().toArray(), IntStream.range(0, burst).toArray()))
        .isTrue();
  }

  @Test
  void silenceIsCountedOnlyWhileAnAcknowledgementIsOwed() {
    assertThat(links[0].tick()).isZero();
    links[0].add(new byte[1]);
    links[0].flush();
    links[0].tick();
    assertThat(links[0].tick()).isEqualTo(ReliableLink.TICK.multipliedBy(2));
    links[1].receive(wire.remove(0));
    for (int i = 0; i < ReliableLink.TICKS_TO_LINGER; i++) {
      links[1].tick();
    }
    links[0].receive(wire.remove(0));
    assertThat(links[0].tick()).isZero();
  }
}
